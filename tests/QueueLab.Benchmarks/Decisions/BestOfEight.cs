namespace QueueLab.Benchmarks;

/// <summary>The hardest case for a choice: all but the best are worse by just over the margin.</summary>
internal static class BestOfEight
{
    public const string Best = "4 servers";

    public static ComparisonStudy Study { get; } =
        Measure.TimeInSystem.Compare(Enumerable.Range(1, 8).Select(Alternative)).Margin(0.01);

    private static (string, QueueModel) Alternative(int servers) =>
        ($"{servers} servers", WithTime(servers, servers == 4 ? 5 : 5.0101));

    /// <summary>M/M/c with one arrival in a unit of time.</summary>
    private static QueueModel WithTime(int servers, double time)
    {
        double load =
            Roots.Between(load => load * servers * (1 + Theory.ManyServerWait(servers, load)) - time, 0.01, 0.99);
        return Model.Queue().ArrivalRate(1).ServiceRate(1 / (load * servers)).Servers(servers);
    }
}
