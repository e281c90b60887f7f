namespace QueueLab;

internal enum DrawKind
{
    Gap,
    Batch,
    Think,
    Service,
    Patience,
    Uptime,
    Repair,
    Route,
    Life,
    Switch,
}

/// <summary>One source of randomness. Its place is the number of a source, a station or a block.</summary>
internal readonly record struct DrawSite(DrawKind Kind, int Place, int Class = 0, int Way = 0);

/// <summary>All the numbers in a model: the laws that it draws from, and the rest, by name. A custom model's show only as it runs.</summary>
internal sealed record Inputs(IReadOnlyDictionary<DrawSite, Law> Laws, (string Name, double[] Values)[] Structure)
{
    public static Inputs Of(Model model) => model switch
    {
        IQueueing { Queues.System: var system } => new(LawsOf(system).ToDictionary(), [.. StructureOf(system)]),
        ReliabilityModel { Diagram.Elements: var elements } => new(
            elements.Index().Where(at => at.Item.Life is not null || at.Item.IsStandby).ToDictionary(
                at => new DrawSite(at.Item.IsStandby ? DrawKind.Switch : DrawKind.Life, at.Index), at => at.Item.Life ?? Coin(at.Item.Number)),
            [("how many parts must work", [.. elements.Where(element => !element.IsStandby).Select(element => element.Number)])]),
        _ => new(new Dictionary<DrawSite, Law>(), []),
    };

    /// <summary>With those that a custom model was seen to draw from.</summary>
    public static IEnumerable<Law> AllLaws(Model model) => model is CustomModel custom ? custom.BindKnownLaws() : Of(model).Laws.Values;

    /// <summary>The name of something that differs in the other and is not a law; null if there is none.</summary>
    public string? StructureChangedIn(Inputs other) =>
        Structure.Zip(other.Structure).FirstOrDefault(pair => !LawProbes.AreClose(pair.First.Values, pair.Second.Values)).First.Name;

    private static Law Coin(double chance) => BinomialLaw.Of(1, chance > 1 - 1e-9 ? 1 : chance);

    private static IEnumerable<(DrawSite, Law)> LawsOf(QueueSystem system)
    {
        List<(DrawSite Site, Law? Law)> laws = [];
        foreach (var (i, source) in system.Sources.Index())
        {
            // A schedule that is scaled as a whole is a change in the gaps.
            var renewals = source.Arrivals as Renewals;
            laws.Add((new(DrawKind.Gap, i), renewals?.Rate is { Peak: > 0 } rate ? new ScaledLaw(renewals.Gaps, 1 / rate.Peak) : renewals?.Gaps));
            laws.Add((new(DrawKind.Batch, i), renewals?.Batch));
            laws.Add((new(DrawKind.Think, i), (source.Arrivals as Population)?.Think));
        }

        foreach (var (i, station) in system.Stations.Index())
        {
            laws.Add((new(DrawKind.Uptime, i), station.Breakdowns?.Up));
            laws.Add((new(DrawKind.Repair, i), station.Breakdowns?.Repair));
            foreach (var (k, hops) in system.Routes[i].Index())
            {
                laws.Add((new(DrawKind.Service, i, k), station.Service[k]));
                laws.Add((new(DrawKind.Patience, i, k), station.Patience[k]));

                // A choice of ways is one coin for each, tossed until one comes up.
                laws.AddRange(hops.Select((hop, way) =>
                    (new DrawSite(DrawKind.Route, i, k, way), (Law?)Coin(hop.Probability / (1 - hops.Take(way).Sum(earlier => earlier.Probability))))));
            }
        }

        return laws.Where(at => at.Law is not null).Select(at => (at.Site, at.Law!));
    }

    private static IEnumerable<(string, double[])> StructureOf(QueueSystem system)
    {
        yield return ("the end of the run", [system.End.Time, system.End.Customers]);
        yield return ("which routes exist", [.. system.Routes.SelectMany(byClass => byClass).Select(hops => (double)hops.Length)]);
        foreach (var station in system.Stations)
        {
            yield return ("the servers", station.Servers is { } servers ? [.. servers.Times, .. servers.Values, servers.Period] : []);
            yield return ("the waiting room", [station.Room ?? -1]);
        }

        foreach (var source in system.Sources)
        {
            yield return ("the number of customers", [source.Initial, (source.Arrivals as Population)?.Size ?? 0]);
            yield return ("the times in the log", (source.Arrivals as ReplayedLog)?.Times ?? []);
            yield return ("the times in the log", (source.Arrivals as ReplayedLog)?.Services ?? []);
            yield return ("the shape of the schedule", source.Arrivals is Renewals { Rate: { } rate }
                ? [.. rate.Times, .. rate.Values.Select(value => value / rate.Peak), rate.Period]
                : []);
        }
    }
}
