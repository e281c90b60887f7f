namespace QueueLab;

/// <summary>λ = γ + λP: the rate into each station, from outside and from other stations (Jackson 1957).</summary>
internal static class TrafficEquations
{
    /// <summary>Solves for one class, by taking the stations out one at a time. Routes are few, so this is far cheaper than a dense solver.</summary>
    /// <param name="system">The stations and routes.</param>
    /// <param name="class">The class's number.</param>
    /// <param name="external">The rate from outside into each station.</param>
    /// <param name="passesOn">Whether a station's output counts; for a lower bound, one that loses customers does not.</param>
    public static double[] Solve(QueueSystem system, int @class, double[] external, Func<int, bool>? passesOn = null)
    {
        int count = external.Length;
        double[] inflow = [.. external], leaving = new double[count];
        var onward = Enumerable.Range(0, count).Select(_ => new SortedDictionary<int, double>()).ToArray();
        var feeders = Enumerable.Range(0, count).Select(_ => new SortedSet<int>()).ToArray();
        void Link(int from, int to, double share)
        {
            onward[from][to] = onward[from].GetValueOrDefault(to) + share;
            feeders[to].Add(from);
        }

        foreach (int from in Enumerable.Range(0, count).Where(station => passesOn?.Invoke(station) ?? true))
        {
            foreach (var (to, share) in Shares(system, from, @class))
            {
                Link(from, to, share);
            }
        }

        for (int station = 0; station < count; station++)
        {
            onward[station].Remove(station, out double returning);
            leaving[station] = Math.Max(1 - returning, 0);
            foreach (var (to, share) in onward[station].Where(link => link.Key > station && leaving[station] > 0))
            {
                inflow[to] += inflow[station] * share / leaving[station];
                foreach (int feeder in feeders[station].Where(feeder => feeder > station))
                {
                    Link(feeder, to, onward[feeder][station] * share / leaving[station]);
                }
            }
        }

        for (int station = count - 1; station >= 0; station--)
        {
            double total = inflow[station] + feeders[station].Where(feeder => feeder > station).Sum(feeder => inflow[feeder] * onward[feeder][station]);
            inflow[station] = total == 0 ? 0 : leaving[station] > 1e-9 ? total / leaving[station] : throw new InvalidOperationException(
                $"Customers who reach the station \"{system.Stations[station].Name}\" can never leave the network. Leave some of the probability unrouted. " +
                "For a closed network, give a station a Population: those who leave then come back to it.");
        }

        return inflow;
    }

    /// <summary>Where a station's output goes. Joining the shortest queue pools the targets, so they share by what they can serve.</summary>
    public static IEnumerable<(int To, double Share)> Shares(QueueSystem system, int from, int @class) => system.Routes[from][@class].SelectMany(hop =>
    {
        double Capacity(int target) => system.Stations[target] is var station && station.Service[@class] is { Mean: > 0 } law
            ? (station.Servers?.Mean(system.End.Time) ?? Limits.Servers) * (station.Breakdowns?.Availability ?? 1) / law.Mean + 1e-200
            : 1e200;
        double total = hop.Targets.Sum(Capacity);
        return hop.Targets.Select(target => (target, hop.Probability * (Capacity(target) / total)));
    });
}
