namespace QueueLab;

/// <summary>Finds settings that are stable, and so can be simulated, from the loads alone.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class StartingPoints(Problem problem)
{
    // A start is moved until no load is above the first, if one is above the second.
    private const double EasyLoad = 0.8;
    private const double HeavyLoad = 0.95;

    // Each parameter in turn is tried at so many values, so many times over.
    private const int ValuesTried = 9;
    private const int Sweeps = 4;

    // Settings spread over the box: those to simulate for each parameter, and those to look at for each of them.
    private const int SpreadPerParameter = 3;
    private const int LooksPerSpread = 12;

    /// <summary>The model's own values if they will do, and otherwise a stable setting near them. Refuses a box with none.</summary>
    public double[] First()
    {
        int[] axes = [.. Enumerable.Range(0, problem.Ranges.Length)];
        double[] own = [.. problem.Ranges.Zip(problem.Box.Own, (range, value) => range.Nearest(value))];
        double[] middle = [.. problem.Ranges.Select(range => range.At(0.5))];
        return Relieve(own, axes) ?? Relieve(middle, axes)
            ?? Anywhere().Where(setting => problem.LoadsAt(setting) is not null).Take(Sweeps).Select(setting => Relieve(setting, axes))
                .FirstOrDefault(found => found is not null)
            ?? throw problem.Box.NothingValid();
    }

    /// <summary>Easy settings all over the box. Those that meet the conditions on parameters are preferred.</summary>
    public IEnumerable<double[]> Spread() => Anywhere()
        .Where(IsEasy)
        .Take(LooksPerSpread * problem.Ranges.Length)
        .OrderBy(setting => problem.FormulaViolation(setting) > 0)
        .Take(SpreadPerParameter * problem.Ranges.Length);

    /// <summary>The setting, moved along some axes if it is unstable or nearly so; null if that finds nothing stable.</summary>
    public double[]? Relieve(double[] setting, int[] axes)
    {
        for (int sweep = 0; sweep < Sweeps && !IsEasy(setting); sweep++)
        {
            foreach (int axis in axes)
            {
                var range = problem.Ranges[axis];
                double here = range.Position(setting[axis]);
                var values = Grid.Even(0, 1, ValuesTried).OrderBy(position => Math.Abs(position - here)).Select(range.At);
                setting = values.Prepend(setting[axis]).Select(value => setting.With(axis, value)).MinBy(Overload)!;
            }
        }

        return problem.ModelAt(setting) is null ? null : setting;
    }

    private IEnumerable<double[]> Anywhere()
    {
        var random = WordRandom.Of(default(StreamKey).Then("starts"));
        int count = LooksPerSpread * SpreadPerParameter * problem.Ranges.Length;
        return Enumerable.Range(0, count).Select(_ => problem.Ranges.Select(range => range.At(random.NextDouble())).ToArray());
    }

    private bool IsEasy(double[] setting) => problem.ModelAt(setting) is not null && problem.LoadsAt(setting)!.All(load => load <= HeavyLoad);

    /// <summary>Squares, so that work is shared among the stations that are overloaded.</summary>
    private double Overload(double[] setting)
    {
        if (problem.LoadsAt(setting) is not { } loads || (problem.ModelAt(setting) is null && loads.All(load => load < 1)))
        {
            return double.PositiveInfinity;
        }

        return Math.Round(loads.Sum(load => Math.Pow(Math.Max(0, Math.Log(Math.Min(load, 1e100) / EasyLoad)), 2)), 9);
    }
}
