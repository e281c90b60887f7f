using CsCheck;

namespace QueueLab.Tests;

/// <summary>Networks with every feature freely combined, made from a seed in any unit of time. None can deadlock or strand a customer.</summary>
internal static class RandomModels
{
    private static readonly Discipline[] Rules =
    [
        Discipline.FirstCome, Discipline.LastCome, Discipline.Random, Discipline.ShortestFirst, Discipline.LongestFirst, Discipline.ShortestRemaining,
        Discipline.ProcessorSharing, Discipline.Priority, Discipline.PreemptivePriority, Discipline.By(job => job.Arrival + job.Size),
    ];

    public static Gen<int> Seeds => Gen.Int[1, int.MaxValue];

    public static NetworkModel Network(int seed, double unit = 1)
    {
        var random = new Random(seed);
        bool Chance(double probability) => random.NextDouble() < probability;
        Dist Law(double mean) => random.Next(4) switch
        {
            0 => Dist.Exponential(mean: mean * unit),
            1 => Dist.Uniform(0, 2 * mean * unit),
            2 => Dist.Constant(mean * unit),
            _ => Dist.Empirical([0, mean * unit, 2 * mean * unit]),
        };

        QueueModel Customers(QueueModel queue) => random.Next(4) switch
        {
            0 => queue.Population(random.Next(1, 6), Law(4)),
            1 => queue.Arrivals(Law(4)).Batches(Dist.Empirical([0, 1, 3])),
            2 => queue.ArrivalRate(Schedule.Steps((0, 0.8 / unit), (7 * unit, 0)).Repeat(11 * unit)),
            _ => queue.Arrivals(Law(2)).StartWith(random.Next(2)),
        };

        QueueModel Station()
        {
            var rule = Rules[random.Next(Rules.Length)];
            var queue = Model.Queue().Service(Law(random.Next(1, 4) / 2.0)).Discipline(rule);
            if (Chance(0.1))
            {
                return queue.InfiniteServers();
            }

            bool shares = rule == Discipline.ProcessorSharing;
            queue = Chance(0.3) ? queue.Servers(Schedule.Steps((0, 3), (5 * unit, 0), (7 * unit, 1)).Repeat(10 * unit)) : queue.Servers(random.Next(1, 4));
            queue = Chance(0.4) ? queue.WaitingRoom(random.Next(1, 4)) : queue;
            queue = Chance(0.3) && !shares ? queue.Patience(Law(2)) : queue;
            queue = Chance(0.2) ? queue.Balking(present => present / (present + 3.0)) : queue;
            return Chance(0.3) ? queue.Breakdowns(Law(5), Law(1), onlyWhileBusy: Chance(0.5) && !shares) : queue;
        }

        var network = Model.Network().Station("a", Station().Class("x", Customers).Class("y", c => Customers(c).Service(Law(1))))
            .Station("b", Station()).Station("c", Station()).Until(60 * unit);
        network = Chance(0.5) ? network.Route("a", "b", 0.5).Route("a", "c", 0.3) : network.RouteToShortest("a", ["b", "c"], 0.9);
        network = network.Route("b", "b", 0.2).Route("b", "c", 0.5).Route("a", "c", ofClass: "y");
        return Chance(0.3) ? network.LoseWhenFull().Route("c", "a", 0.3) : network;
    }
}
