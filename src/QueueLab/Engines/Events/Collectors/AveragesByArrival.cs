using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// Averages over customers, found by a customer's arrival. A day may have hundreds of windows, and each customer is in
/// a few.
/// </summary>
internal readonly struct AveragesByArrival
{
    // The ends of all windows, ascending, and the averages that cover the time before each and after the last.
    private readonly double[] edges;
    private readonly CustomerAverage[][] between;

    public AveragesByArrival(CustomerAverage[] averages)
    {
        Count = averages.Length;
        edges = Edges(averages.Select(average => average.Probe));
        var covering = Enumerable.Range(0, edges.Length + 1).Select(_ => new List<CustomerAverage>()).ToArray();
        foreach (var average in averages)
        {
            var (first, end) = Stretches(average.Probe, edges);
            for (int stretch = first; stretch < end; stretch++)
            {
                covering[stretch].Add(average);
            }
        }

        between = Array.ConvertAll(covering, list => list.ToArray());
    }

    public int Count { get; }

    /// <summary>The most of some probes that any one event must be shown to.</summary>
    public static int ObservedAtOnce(IReadOnlyList<Probe> probes)
    {
        Probe[] overCustomers = [.. probes.Where(probe => probe.IsOverCustomers)];
        double[] edges = Edges(overCustomers);
        int[] covering = new int[edges.Length + 1];
        foreach (var (first, end) in overCustomers.Select(probe => Stretches(probe, edges)))
        {
            for (int stretch = first; stretch < end; stretch++)
            {
                covering[stretch]++;
            }
        }

        return probes.Count - overCustomers.Length + covering.Max();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CustomerAverage[] At(double arrived) => between[edges.Length == 0 ? 0 : Grid.CountAtMost(edges, arrived)];

    private static double[] Edges(IEnumerable<Probe> probes)
    {
        static double[] Ends(Probe probe) => probe.Window is var (from, to) ? [from, to] : [];
        return [.. probes.SelectMany(Ends).Distinct().Order()];
    }

    private static (int First, int End) Stretches(Probe probe, double[] edges) => probe.Window is var (from, to)
        ? (Grid.CountAtMost(edges, from), Grid.CountAtMost(edges, to))
        : (0, edges.Length + 1);
}
