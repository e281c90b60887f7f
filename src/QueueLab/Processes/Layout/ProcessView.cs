namespace QueueLab;

/// <summary>How a process model shows itself.</summary>
internal static class ProcessView
{
    public static IEnumerable<Fact> Layout(ProcessModel model, Func<IEnumerable<Fact>, string> list)
    {
        var declared = model.Declared.Declared;
        IEnumerable<Fact> Arrivals(QueueModel queue) =>
            queue.Parts.Flows.SelectMany(named => named.Flow.Facts(model.Values.Over(queue.Values)));

        return
        [
            .. declared.Sources.Select(source => new Fact($"Source {source.Name}", list(Arrivals(source.Arrivals)))),
            .. declared.Stations.DistinctBy(station => station.Group ?? station.Name).Select(station =>
                new Fact($"Station {station.Group ?? station.Name}", list(station.Queue.Parts.Facts(station.Values(model.Values))))),
        ];
    }

    public static View Describe(ProcessModel model) => new(model.Heading)
    {
        Facts =
        [
            .. Layout(model, facts => string.Join("; ", facts.Select(fact => $"{fact.Label}: {fact.Text}"))),
            .. model.Parts.Ending.Facts(model.Values),
        ],
    };
}
