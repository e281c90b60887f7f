namespace QueueLab;

/// <summary>The steady-state means that follow from the flows and the numbers waiting, by L = λW (Little 1961).</summary>
internal static class LittlesLaw
{
    /// <param name="traffic">The flows of each class through each station.</param>
    /// <param name="waiting">The mean number present but not in service, given a station and a class that comes there.</param>
    /// <param name="scale">The true flows over those of the traffic.</param>
    public static Formula Means(QueueTraffic traffic, Func<int, int, double> waiting, double scale = 1) => probe =>
    {
        var system = traffic.System;
        int station = system.StationOf(probe), @class = system.ClassOf(probe);
        int[] stations = station < 0 ? [.. Enumerable.Range(0, system.Stations.Length)] : [station];
        int[] classes = @class < 0 ? [.. Enumerable.Range(0, system.Classes.Length)] : [@class];
        double Total(Func<int, int, double> part) => stations.Sum(i => classes.Sum(k => traffic.Stations[i].Rates[k] > 0 ? part(i, k) : 0));
        double Busy(int i, int k) => scale * traffic.Stations[i].WorkOf(k);
        double Present(int i, int k) => waiting(i, k) + Busy(i, k);
        double Leaving(int i, int k) => station >= 0 ? 1 : Math.Max(0, 1 - system.Routes[i][k].Sum(hop => hop.Probability));
        double Flow() => scale * Total((i, k) => traffic.Stations[i].Rates[k] * Leaving(i, k));
        return probe.Statistic != Statistic.Mean ? double.NaN : probe.Subject switch
        {
            Subject.Throughput => Flow(),
            Subject.Utilization => Total((i, k) => system.Stations[i].Servers is null ? 0 : Busy(i, k)) / stations.Sum(i =>
                system.Stations[i].Servers?.Mean(system.End.Time) ?? 0),
            Subject.QueueLength => Total(waiting),
            Subject.InSystem => Total(Present),
            Subject.Wait => Total(waiting) / Flow(),
            Subject.TimeInSystem => Total(Present) / Flow(),
            _ => double.NaN,
        };
    };

    /// <summary>The same, where classes make up each station's queue as they do its work.</summary>
    public static Formula Means(QueueTraffic traffic, double[] waiting, double scale = 1) =>
        Means(traffic, (i, k) => waiting[i] == 0 ? 0 : waiting[i] * traffic.Stations[i].WorkOf(k) / traffic.Stations[i].Work, scale);
}
