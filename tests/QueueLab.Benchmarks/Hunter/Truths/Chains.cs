namespace QueueLab.Benchmarks.Hunter;

/// <summary>The chains of queues. Service has rate 1 unless it is given.</summary>
internal static class Chains
{
    public static MarkovChain<int> BirthDeath(int most, Func<int, double> birth, Func<int, double> death, int start = 0) =>
        new(start, n => [(n + 1, n < most ? birth(n) : 0), (n - 1, n > 0 ? death(n) : 0)]);

    /// <summary>The number in M/M/c. With no room given, it is cut where a load of 0.95 has a chance of 1e-13.</summary>
    public static MarkovChain<int> Servers(double rate, int servers, int room = 600, int start = 0) =>
        BirthDeath(servers + room, _ => rate, n => Math.Min(n, servers), start);

    /// <summary>The least whole number that is not exceeded with the given chance.</summary>
    public static int Quantile(MarkovChain<int> chain, double probability)
    {
        double[] chances = chain.Steady();
        return Enumerable.Range(0, int.MaxValue).First(limit => chain.Mean(chances, n => n <= limit ? 1 : 0) >= probability);
    }

    /// <summary>The mean number in M(t)/M/1 with a room, over some periods of a stepped rate, after leaving some out.</summary>
    public static double PeriodicMean(int room, (double Length, double Rate)[] steps, int leftOut, int periods)
    {
        var chains = steps.Select(step => Servers(step.Rate, 1, room)).ToArray();
        double[] chances = chains[0].Start;
        double area = 0;
        for (int period = -leftOut; period < periods; period++)
        {
            foreach (var (step, chain) in steps.Zip(chains))
            {
                (chances, double[] average) = chain.Advance(chances, step.Length);
                area += period < 0 ? 0 : step.Length * chain.Mean(average, n => n);
            }
        }

        return area / (periods * steps.Sum(step => step.Length));
    }

    /// <summary>The most that two servers in a line can pass, when the second has a room and blocks the first.</summary>
    public static double BlockingCapacity(double secondRate, int room) =>
        BirthDeath(room + 2, _ => 1, _ => secondRate).SteadyMean(n => n > 0 ? secondRate : 0);

    /// <summary>The mean number in that line, at up to 0.99 of its capacity. A blocked customer counts with the second server's.</summary>
    public static double BlockingMean(double rate, double secondRate, int room) =>
        new MarkovChain<(int First, int Second)>((0, 0), s =>
        [
            ((s.First + 1, s.Second), s.First < 3000 ? rate : 0),
            ((s.First - 1, s.Second + 1), s.First > 0 && s.Second < room + 2 ? 1 : 0),
            ((s.First, s.Second - 1), s.Second > 0 ? secondRate : 0),
        ]).SteadyMean(s => s.First + s.Second);

    /// <summary>The flow through a server of rate 1, when arrivals join the shorter of it and a fast one, and break ties at random.</summary>
    public static double FlowToSlower(double rate, double fastRate) =>
        new MarkovChain<(int Slow, int Fast)>((0, 0), s =>
        {
            double toSlow = (1 + Math.Sign(s.Fast - s.Slow)) / 2.0;
            double arriving = s.Slow + s.Fast < 40 ? rate : 0;
            return
            [
                ((s.Slow + 1, s.Fast), arriving * toSlow),
                ((s.Slow, s.Fast + 1), arriving * (1 - toSlow)),
                ((s.Slow - 1, s.Fast), s.Slow > 0 ? 1 : 0),
                ((s.Slow, s.Fast - 1), s.Fast > 0 ? fastRate : 0),
            ];
        }).SteadyMean(s => s.Slow > 0 ? 1 : 0);

    /// <summary>
    /// One server with a speed and a capacity, whose blocked customers try again by a chance below 1. The orbit is
    /// never fuller than the Poisson count that it would be if all were blocked, and is cut far beyond that.
    /// </summary>
    public static MarkovChain<(int Present, int Orbit)> Retrials(
        double rate, int capacity, Func<int, double> speed, double meanDelay, double chance)
    {
        double fullest = rate * meanDelay * chance / (1 - chance);
        double cut = fullest + 8 * Math.Sqrt(fullest) + 20;
        return new((0, 0), s =>
        [
            ((s.Present - 1, s.Orbit), s.Present > 0 ? speed(s.Present) : 0),
            s.Present < capacity
                ? ((s.Present + 1, s.Orbit), rate)
                : ((s.Present, s.Orbit + 1), s.Orbit < cut ? rate * chance : 0),
            s.Present < capacity
                ? ((s.Present + 1, s.Orbit - 1), s.Orbit / meanDelay)
                : ((s.Present, s.Orbit - 1), s.Orbit / meanDelay * (1 - chance)),
        ]);
    }

    /// <summary>Lindley's recursion for the wait, with a constant gap and a service of 1 or, by chance, a longer whole time.</summary>
    public static MarkovChain<int> LatticeWait(int gap, int longService, double chance) =>
        new(0, wait => [(Math.Max(0, wait + 1 - gap), 1 - chance), (Math.Min(1500, wait + longService - gap), chance)]);
}
