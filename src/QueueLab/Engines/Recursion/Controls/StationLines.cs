namespace QueueLab;

/// <summary>Cuts a network into lines, in each of which most customers go from one station to the next.</summary>
internal static class StationLines
{
    /// <summary>The lines, with only some of their stations, and without those that then have none.</summary>
    public static int[][] Of(FirstComeNetwork network, int[] kept)
    {
        var next = Successors(network);
        HashSet<int> placed = [];
        List<int[]> lines = [];
        foreach (var leg in network.Legs)
        {
            List<int> line = [];
            for (int station = leg.At.Station; station != Leg.Exit && placed.Add(station); station = next[station])
            {
                line.Add(station);
            }

            lines.Add([.. line.Where(station => kept.Contains(station))]);
        }

        return [.. lines.Where(line => line.Length > 0)];
    }

    /// <summary>For each station, the one that follows it in a line.</summary>
    private static int[] Successors(FirstComeNetwork network)
    {
        var stations = network.Traffic.Stations;
        int[] next = [.. stations.Select(_ => Leg.Exit)];
        double[] flows = new double[stations.Count];
        foreach (var legs in network.Legs.GroupBy(leg => leg.Load, ReferenceEqualityComparer.Instance))
        {
            Array.Clear(flows);
            foreach (var leg in legs)
            {
                foreach (var hop in leg.Hops)
                {
                    int to = hop.Targets[0];
                    flows[to] += leg.Rate * hop.Probability;
                    if (flows[to] > Tune.P[10] * Math.Max(leg.Load.Rate, stations[to].Rate))
                    {
                        next[leg.At.Station] = to;
                    }
                }
            }
        }

        return next;
    }
}
