namespace QueueLab;

/// <summary>Finds a formula that holds for a queue or network.</summary>
internal static class QueueFormulas
{
    public static double? Value(QueueTraffic traffic, Probe probe) =>
        traffic.System.Plain is { } plain && probe.Statistic == Statistic.Mean ? FirstComeFormulas.Value(plain, probe.Subject) : null;
}
