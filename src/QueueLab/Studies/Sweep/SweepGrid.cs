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
        + (Factors is [] ? "" : $", by {string.Join(" and ", Factors.Select(factor => factor.Name))}");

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
    public int IndexOf(int[] levels) => Factors.Zip(levels).Aggregate(0, (index, at) => index * at.First.Count + at.Second);

    public string Show(int[] levels) => string.Join(", ", Factors.Zip(levels, (factor, level) => factor.Show(level)));

    /// <summary>Every combination of some factors' levels, in the order of the cells.</summary>
    public static IEnumerable<int[]> Combinations(IEnumerable<Factor> factors) => factors.Aggregate(
        (IEnumerable<int[]>)[[]],
        (before, factor) => before.SelectMany(levels => Enumerable.Range(0, factor.Count).Select(level => (int[])[.. levels, level])));

    /// <summary>Refuses a sweep with no factor, a factor that changes nothing, and a measure that no cell has.</summary>
    public GridCell[] Cells()
    {
        if (Factors is [])
        {
            throw Refusal.Operation("Sweep has no factor. Add one with Over(parameter, values).");
        }

        GridCell[] cells = [.. Combinations(Factors).Select(Build)];
        foreach (var measure in Measures.Where(measure => cells.All(cell => cell.Refusals.ContainsKey(measure))))
        {
            throw Refusal.Operation(
                $"No cell has a value of \"{measure.Name}\". At {Show(cells[0].Levels)}: {cells[0].Refusals[measure]}");
        }

        GridCell[] studied = [.. cells.Where(cell => cell.Scenario is not null)];
        foreach (var parameter in Factors.Select(factor => factor.Parameter).OfType<Parameter>())
        {
            var models = studied.Select(cell => cell.Scenario!.Model);
            (models.FirstOrDefault(model => model.Parameters.Contains(parameter)) ?? models.First()).RequireUsesEither(parameter, Measures);
        }

        bool HasEnd(GridCell cell) => cell.Scenario!.Profile.IsTerminating;
        if (Array.Find(studied, cell => HasEnd(cell) != HasEnd(studied[0])) is { } odd)
        {
            throw Refusal.Operation(
                $"Only one of the cells at {Show(studied[0].Levels)} and at {Show(odd.Levels)} has an end, so they " +
                "answer different questions. Give all an end, or none.");
        }

        var alike = new Queue<Scenario>(CommonNumbers.OnOneEngine([.. studied.Select(cell => cell.Scenario!)]));
        return [.. cells.Select(cell => cell.Scenario is null ? cell : cell with { Scenario = alike.Dequeue() })];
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
            return new(levels, possible is [] ? null : new(model, possible), refusals) { IsOverloaded = model.Profile.Load.Saturating >= 1 };
        }
        catch (Exception refusal) when (Refusal.Is(refusal))
        {
            return new(levels, null, Measures.ToDictionary(measure => measure, _ => refusal.Message));
        }
    }

    /// <summary>Values are set last, so that they reach a parameter that a change brings in.</summary>
    private Model ModelAt(int[] levels)
    {
        var chosen = Factors.Zip(levels, (factor, level) => (Factor: factor, Level: level)).ToArray();
        var model = chosen.Where(one => one.Factor.Parameter is null)
            .Aggregate(Model, (changed, one) => one.Factor.Changes[one.Level](changed));
        var values = chosen.Where(one => one.Factor.Parameter is not null)
            .Aggregate(model.Values, (set, one) => set.With(one.Factor.Parameter!, one.Factor.Values![one.Level]));
        return model.WithValues(values);
    }
}
