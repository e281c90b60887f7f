namespace QueueLab;

/// <summary>Cuts a network into lines, in each of which most customers go from one station to the next.</summary>
internal static class StationLines
{
    // Of the customers at both ends. It is clear of one half, where rounding would decide.
    private const double Majority = 0.55;

    /// <summary>The lines, without the stations that have no backlog.</summary>
    public static int[][] Of(FirstComeNetwork network)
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

            lines.Add([.. line.Where(station => BacklogPlan.HasBacklog(network.Traffic, station))]);
        }

        return [.. lines.Where(line => line.Length > 0)];
    }

    /// <summary>For each station, the one that follows it in a line.</summary>
    private static int[] Successors(FirstComeNetwork network)
    {
        var stations = network.Traffic.Stations;
        int[] next = [.. stations.Select(_ => Leg.Exit)];
        double[] flows = new double[stations.Count];
        foreach (var legs in network.Legs.GroupBy(leg => leg.Station.Name))
        {
            Array.Clear(flows);
            foreach (var leg in legs)
            {
                foreach (var hop in leg.Hops)
                {
                    int to = hop.Targets[0];
                    flows[to] += leg.Rate * hop.Probability;
                    if (flows[to] > Majority * Math.Max(leg.Load.Rate, stations[to].Rate))
                    {
                        next[leg.At.Station] = to;
                    }
                }
            }
        }

        return next;
    }
}
