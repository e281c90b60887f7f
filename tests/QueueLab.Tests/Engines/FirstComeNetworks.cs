using CsCheck;
using QueueLab.Benchmarks;

namespace QueueLab.Tests;

/// <summary>Networks that the recursion can run, and the means to run one of its blocks by hand.</summary>
internal static class FirstComeNetworks
{
    public static QueueModel Till { get; } = Model.Queue().ServiceRate(1);

    /// <summary>
    /// Two to five stations, with forks, merges, loops, several servers, and a second class or source. They are light
    /// enough to empty often. In each list the simplest choice comes first.
    /// </summary>
    public static Gen<NetworkModel> Random { get; } = Gen.Select(
            Gen.Select(Station(), Way()).Array[2, 5], Laws(5), Gen.Int[0, 2], Gen.Int[0, 4], Assemble)
        .Where(network => Of(network) is not null);

    public static NetworkModel Line(double rate, params QueueModel[] stations) => NetworkControlCases.Line(rate, stations);

    public static NetworkModel Line(double rate, int stations) => Line(rate, [.. Enumerable.Repeat(Till, stations)]);

    public static FirstComeNetwork Of(Model model) => FirstComeNetwork.Of(((IQueueing)model).Traffic);

    /// <summary>A block of one run.</summary>
    public static (IRunBlock Block, Tally[] Tallies) Start(IEngine engine, Probe[] probes, int seed)
    {
        Tally[] tallies = Array.ConvertAll(probes, probe => new Tally(probe.Statistic, unit: 1));
        return (engine.Start(StreamKey.FromSeed(seed), firstRun: 3, [tallies]), tallies);
    }

    private static Gen<Dist> Laws(double mean) => Gen.OneOf(
        Dist.Exponential(mean: mean),
        Dist.Uniform(0, 2 * mean),
        Dist.Empirical([0, 0.3 * mean, 0.7 * mean, 3 * mean]));

    private static Gen<QueueModel> Station() => Gen.Select(
        Gen.OneOf<Dist>(Laws(0.4), Laws(0.7), Gen.Const(Dist.Constant(0.3))),
        Gen.OneOf(1, 1, 1, 2, 5, 0),
        (law, servers) => (servers == 0 ? Till.InfiniteServers() : Till.Servers(servers)).Service(law));

    private static Gen<int> Way() => Gen.OneOf(0, 0, 0, 1, 2, 3);

    private static NetworkModel Assemble((QueueModel Queue, int Way)[] stations, Dist gaps, int extra, int entrance)
    {
        var network = Model.Network();
        for (int i = 0; i < stations.Length; i++)
        {
            var queue = i == 0 ? stations[i].Queue.Class("x", c => c.Arrivals(gaps)) : stations[i].Queue;
            bool hasExtra = extra > 0 && i == entrance % stations.Length && (i > 0 || extra == 2);
            queue = hasExtra ? queue.Class(extra == 1 ? "x" : "y", c => c.ArrivalRate(0.1)) : queue;
            network = network.Station($"{i}", queue);
        }

        for (int i = 0; i < stations.Length; i++)
        {
            bool isLast = i == stations.Length - 1;
            int way = stations[i].Way;
            network = isLast ? network : network.Route($"{i}", $"{i + 1}", way == 0 ? 1 : 0.6);
            network = way >= 2 ? network.Route($"{i}", $"{i / 2}", 0.15) : network;
            network = way == 3 && i + 2 < stations.Length ? network.Route($"{i}", $"{i + 2}", 0.25) : network;
        }

        return network;
    }
}
