namespace QueueLab;

/// <summary>One combination of levels, before it is simulated.</summary>
/// <param name="Levels">The number of each factor's level.</param>
/// <param name="Scenario">With those of the measures that have a value there; null if none has.</param>
/// <param name="Refusals">Why each of the other measures has none.</param>
internal sealed record GridCell(int[] Levels, Scenario? Scenario, IReadOnlyDictionary<Measure, string> Refusals)
{
    public bool IsOverloaded { get; init; }
}

/// <summary>A model, what to measure, and the factors to vary.</summary>
internal sealed record SweepGrid(Model Model, Measure[] Measures)
{
    private const int MostCells = 10_000;

    public Factor[] Factors { get; private init; } = [];

    public string Title => string.Join("; ", Measures.Select(measure => measure.Name))
        + (Factors is [] ? "" : $", by {string.Join(", ", Factors.Select(factor => factor.Name))}");

    public SweepGrid With(Factor factor)
    {
        if (Factors.Any(other => other.Name == factor.Name))
        {
            throw Refusal.Argument($"\"{factor.Name}\" is a factor already. Call Over once for each.");
        }

        double cells = Factors.Aggregate((double)factor.Count, (product, other) => product * other.Count);
        string wayOut = $"A sweep has at most {Digits.Count(MostCells)}. Give fewer levels, or fit a Surface.";
        Require.That(cells <= MostCells, cells, "the number of cells", wayOut);
        return this with { Factors = [.. Factors, factor] };
    }

    /// <summary>Refuses a measure that is not among those of the sweep.</summary>
    public Measure Asked(Measure measure, string argument) => Measures.Contains(Require.NotNull(measure, argument))
        ? measure
        : throw Refusal.Argument(
            $"\"{measure.Name}\" was not measured, only {Require.Quoted(Measures.Select(known => known.Name))}. " +
            "Add it to the call to Sweep.",
            argument);

    /// <summary>The number of a cell. The last factor's level changes fastest.</summary>
    public int IndexOf(int[] levels) =>
        Factors.Zip(levels).Aggregate(0, (index, at) => index * at.First.Count + at.Second);

    public string Show(int[] levels) => string.Join(", ", Factors.Zip(levels, (factor, level) => factor.Show(level)));

    /// <summary>Every combination of some factors' levels, in the order of the cells.</summary>
    public static IEnumerable<int[]> Combinations(IEnumerable<Factor> factors)
    {
        int[][] all = [[]];
        foreach (var factor in factors)
        {
            var levels = Enumerable.Range(0, factor.Count);
            all = [.. all.SelectMany(before => levels.Select(level => before.Append(level).ToArray()))];
        }

        return all;
    }

    /// <summary>Refuses a sweep with no factor, a parameter that is not used, and a measure that none has.</summary>
    public GridCell[] Cells()
    {
        if (Factors is [])
        {
            throw Refusal.Operation("Sweep has no factor. Add one with Over(parameter, values).");
        }

        GridCell[] cells = [.. Combinations(Factors).Select(Build)];
        if (Array.Find(Measures, measure => cells.All(cell => cell.Refusals.ContainsKey(measure))) is { } lost)
        {
            throw Refusal.Operation(
                $"No cell has a value of \"{lost.Name}\". At {Show(cells[0].Levels)}: {cells[0].Refusals[lost]}");
        }

        GridCell[] studied = [.. cells.Where(cell => cell.Scenario is not null)];
        RequireParametersUsed([.. studied.Select(cell => cell.Scenario!.Model)]);
        RequireOneHorizon(studied);
        var alike = new Queue<Scenario>(CommonNumbers.OnOneEngine([.. studied.Select(cell => cell.Scenario!)]));
        return [.. cells.Select(cell => cell.Scenario is null ? cell : cell with { Scenario = alike.Dequeue() })];
    }

    private void RequireParametersUsed(Model[] models)
    {
        foreach (var parameter in Factors.Select(factor => factor.Parameter).OfType<Parameter>())
        {
            var user = Array.Find(models, model => model.Parameters.Contains(parameter)) ?? models[0];
            user.RequireUsesEither(parameter, Measures);
        }
    }

    /// <summary>The cells share one budget and one meaning of a warm-up.</summary>
    private void RequireOneHorizon(GridCell[] studied)
    {
        Horizon Of(GridCell cell) => cell.Scenario!.Profile.Horizon;
        var first = Of(studied[0]);
        bool IsOdd(GridCell cell) =>
            Of(cell).IsTerminating != first.IsTerminating || Of(cell).TakesWarmUp != first.TakesWarmUp;

        if (Array.Find(studied, IsOdd) is { } odd)
        {
            throw Refusal.Operation(
                $"Only one of the cells at {Show(studied[0].Levels)} and at {Show(odd.Levels)} has an end, so they " +
                "answer different questions. Give all an end, or none.");
        }
    }

    private GridCell Build(int[] levels)
    {
        try
        {
            var model = ModelAt(levels);
            var refusals = Measures.Select(measure => (Measure: measure, Reason: model.Profile.WhyNot(measure)))
                .Where(one => one.Reason is not null)
                .ToDictionary(one => one.Measure, one => one.Reason!);
            Measure[] possible = [.. Measures.Except(refusals.Keys)];
            Scenario? scenario = possible is [] ? null : new(model, possible);
            return new(levels, scenario, refusals) { IsOverloaded = model.Profile.Load.Saturating >= 1 };
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            return new(levels, null, Measures.ToDictionary(measure => measure, _ => refusal.Message));
        }
    }

    /// <summary>Values are set last, so that they reach a parameter that a change brings in.</summary>
    private Model ModelAt(int[] levels)
    {
        var model = Model;
        foreach (var (factor, level) in Factors.Zip(levels).Where(one => one.First.Parameter is null))
        {
            model = factor.Changes[level](model);
        }

        var values = model.Values;
        foreach (var (factor, level) in Factors.Zip(levels).Where(one => one.First.Parameter is not null))
        {
            values = values.With(factor.Parameter!, factor.Values![level]);
        }

        return model.WithValues(values);
    }
}
