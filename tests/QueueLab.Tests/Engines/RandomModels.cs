using CsCheck;
using Change = System.Func<QueueLab.QueueModel, QueueLab.QueueModel>;

namespace QueueLab.Tests;

/// <summary>
/// Networks with every feature freely combined. None can deadlock or strand a customer. In each list the simplest choice
/// comes first, so a failure shrinks towards a network with few features.
/// </summary>
/// <param name="unit">The unit of time.</param>
internal sealed partial class RandomModels(double unit)
{
    private static readonly Discipline[] Rules =
    [
        Discipline.FirstCome, Discipline.LastCome, Discipline.Random, Discipline.ShortestFirst, Discipline.LongestFirst,
        Discipline.ShortestRemaining, Discipline.ProcessorSharing, Discipline.Priority, Discipline.PreemptivePriority,
        Discipline.By(job => job.Arrival + job.Size),
    ];

    public static Gen<NetworkModel> Networks { get; } = new RandomModels(1).Network();

    /// <summary>One network twice: with a unit of time of 1, and with the given one.</summary>
    public static Gen<(NetworkModel Plain, NetworkModel Scaled)> NetworksInTwoUnits(double unit) =>
        new InStep(Gen.OneOf(Networks, RichNetworks), Gen.OneOf(new RandomModels(unit).Network(), new RandomModels(unit).RichNetwork()));

    private Gen<NetworkModel> Network() => Gen.Select(
        Gen.Select(Station(), Source(), Source(), Law(1), (station, x, y, service) =>
            station.Class("x", x).Class("y", c => y(c).Service(service))),
        Station(),
        Station(),
        Gen.Bool,
        Gen.Frequency((7, false), (3, true)),
        (a, b, c, joinsShortest, loses) =>
        {
            var network = Model.Network().Station("a", a).Station("b", b).Station("c", c).Until(60 * unit);
            network = joinsShortest
                ? network.RouteToShortest("a", ["b", "c"], 0.9)
                : network.Route("a", "b", 0.5).Route("a", "c", 0.3);
            network = network.Route("b", "b", 0.2).Route("b", "c", 0.5).Route("a", "c", ofClass: "y");
            return loses ? network.LoseWhenFull().Route("c", "a", 0.3) : network;
        });

    private Gen<QueueModel> Station()
    {
        var service = Gen.OneOf<Dist>(Law(0.5), Law(1), Law(1.5));
        var servers = Gen.Frequency((3, (int?)1), (3, 2), (3, 3), (1, null));
        return Gen.Select(service, Gen.OneOf(Rules), servers, Features().Array[0, 4], (law, rule, count, features) =>
        {
            var queue = Model.Queue().Service(law).Discipline(rule);
            if (count is null)
            {
                return queue.InfiniteServers();
            }

            var suitable = features.Where(feature => feature.SuitsSharing || rule != Discipline.ProcessorSharing);
            return queue.Servers(count.Value).After(suitable.Select(feature => feature.Add));
        });
    }

    private Gen<Feature> Features() => Gen.OneOf<Feature>(
        Gen.Int[1, 3].Select(places => new Feature(queue => queue.WaitingRoom(places))),
        Gen.Const(new Feature(queue => queue.Balking(present => present / (present + 3.0)))),
        Law(2).Select(patience => new Feature(queue => queue.Patience(patience), SuitsSharing: false)),
        Gen.Const(new Feature(queue => queue.Servers(Schedule.Steps((0, 3), (5 * unit, 0), (7 * unit, 1)).Repeat(10 * unit)))),
        Law(0.5).Select(setup => new Feature(queue => queue.Setup(setup), SuitsSharing: false)),
        Law(0.5).Select(times => new Feature(queue => queue.WrapUp(times), SuitsSharing: false)),
        Gen.Int[2, 4].Select(places => new Feature(queue => queue.Capacity(places))),
        Gen.Select(Law(5), Law(1), Gen.Bool, (life, repair, onlyWhileBusy) =>
            new Feature(queue => queue.Breakdowns(life, repair, onlyWhileBusy), SuitsSharing: !onlyWhileBusy)));

    private Gen<Change> Source() => Gen.OneOf<Change>(
        Gen.Select(Law(2), Gen.Int[0, 1], Change (gaps, present) => queue => queue.Arrivals(gaps).StartWith(present)),
        Law(4).Select(Change (gaps) => queue => queue.Arrivals(gaps).Batches(Dist.Empirical([0, 1, 3]))),
        Gen.Select(Gen.Int[1, 5], Law(4), Change (size, away) => queue => queue.Population(size, away)),
        Gen.Const<Change>(queue => queue.ArrivalRate(Schedule.Steps((0, 0.8 / unit), (7 * unit, 0)).Repeat(11 * unit))),
        Gen.Select(Law(1), Law(3), Law(2), Gen.Int[1, 2], Change (gaps, calm, burst, batch) => queue =>
            queue.Arrivals(gaps).Batches(Dist.Constant(batch)).ArrivalRate(Schedule.Switching(
                (0.2 / unit, calm), (1 / unit, burst), (0, Dist.Exponential(mean: 2 * unit))))));

    private Gen<Dist> Law(double mean) => Gen.OneOf(
        Dist.Constant(mean * unit),
        Dist.Exponential(mean: mean * unit),
        Dist.Uniform(0, 2 * mean * unit),
        Dist.Empirical([0, mean * unit, 2 * mean * unit]));

    private sealed record Feature(Change Add, bool SuitsSharing = true);

    /// <summary>Has two generators make the same choices.</summary>
    private sealed class InStep(Gen<NetworkModel> first, Gen<NetworkModel> second) : Gen<(NetworkModel, NetworkModel)>
    {
        public override (NetworkModel, NetworkModel) Generate(PCG pcg, Size min, out Size size)
        {
            var copy = PCG.Parse(pcg.ToString());
            return (first.Generate(pcg, min, out size), second.Generate(copy, min, out _));
        }
    }
}
