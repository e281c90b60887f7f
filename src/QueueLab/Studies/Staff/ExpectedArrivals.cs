namespace QueueLab;

/// <summary>When customers come, as the model's sources say.</summary>
internal static class ExpectedArrivals
{
    /// <summary>The rate in each interval, over its mean for the day.</summary>
    /// <param name="question">The model and its intervals.</param>
    /// <param name="class">Null for all. One that has no source follows all the sources.</param>
    public static double[] Shape(StaffQuestion question, string? @class)
    {
        var system = ((IHasCustomers)question.Model).System;
        Source[] sources = [.. system.Sources.Where(source => system.Classes[source.Class] == @class)];
        if (sources.Length == 0)
        {
            sources = [.. system.Sources];
        }

        double[] edges = question.Edges;
        double[] counts = Array.ConvertAll(edges, time => sources.Sum(source => Before(time, source)));
        double mean = counts[^1] / edges[^1];
        double Relative(int i) => mean > 0 ? (counts[i + 1] - counts[i]) / (edges[i + 1] - edges[i]) / mean : 0;
        return [.. Enumerable.Range(0, edges.Length - 1).Select(Relative)];
    }

    private static double Before(double time, Source source)
    {
        if (time == 0)
        {
            return 0;
        }

        double batch = source.Batch?.Mean ?? 1;
        if (source.Arrivals is ReplayedLog log)
        {
            return batch * log.Times.Count(arrival => arrival < time);
        }

        return batch * (source.Schedule?.Area(time) ?? time * (source.Arrivals?.MeanRate(time, 1) ?? 0));
    }
}
