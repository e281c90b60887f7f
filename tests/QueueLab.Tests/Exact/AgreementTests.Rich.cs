using CsCheck;
using static QueueLab.Measure;
using Change = System.Func<QueueLab.QueueModel, QueueLab.QueueModel>;
using Rewiring = System.Func<QueueLab.NetworkModel, QueueLab.NetworkModel>;

namespace QueueLab.Tests;

// The same with the richer stations and routes, most of which a formula must decline.
public partial class AgreementTests
{
    [Fact]
    public void Richer_queues() => Check(24, 120, RichQueues());

    [Fact]
    public void Richer_networks() => Check(12, 100, RichNetworks());

    [Fact]
    [Trait("Category", "Full")]
    public void Many_richer_queues() => Check(600, 3000, RichQueues());

    [Fact]
    [Trait("Category", "Full")]
    public void Many_richer_networks() => Check(150, 1000, RichNetworks());

    private static Measure[] RichMeasures(string station)
    {
        Measure[] ofCustomers =
        [
            .. Measures, ServiceLevel(0), ServiceLevel(0.7, 0.2), InOrbit, InOrbit.Moment(2), InOrbit.Exceeds(0),
            Attempts, Attempts.Is(1), Attempts.Moment(2),
        ];
        Measure[] all =
        [
            .. ofCustomers,
            .. ofCustomers.Select(measure => measure.OfClass("b")),
            .. ofCustomers.Select(measure => measure.ArrivedAs("a")),
            OnDuty, OnDuty.Moment(2), OnDuty.InPool("p"), Utilization.InPool("p"), Throughput.InPool("p"),
            BatchSize, WrappingUp, OnVacation, SettingUp,
        ];
        return [.. all, .. all.Select(measure => measure.AtStation(station))];
    }

    private static Gen<(Model, Measure[])> RichQueues()
    {
        Measure[] steady = RichMeasures("x");
        Measure[] overTime = [.. steady, OnDuty.During(1.3, 5.1), InSystem.AtTime(2.7), Blocked.During(1.3, 5.1)];
        var ends = Gen.Frequency<(Rewiring Apply, Measure[] Measures)>(
            (8, Gen.Const<(Rewiring, Measure[])>((network => network, steady))),
            (1, Gen.Const<(Rewiring, Measure[])>((network => network.Until(8), overTime))),
            (1, Gen.Const<(Rewiring, Measure[])>((network => network.FirstCustomers(12), steady))));
        return
            from station in Stations(Gen.Frequency((3, 1), (2, 2)), percentRuled: 20)
            from source in Sources(station.Servers, 0.45 * station.Servers, ends: false)
            from features in Gen.Select(RichFeatures(station.Servers), Gen.Frequency<Change>(
                (4, Gen.Const<Change>(queue => queue)),
                (2, RichFeatures(station.Servers)),
                (1, Features(station.Servers))))
            from end in ends
            select Example(
                () => end.Apply(Model.Network().Station("x", features.Item2(features.Item1(source(station.Queue))))),
                end.Measures);
    }

    /// <summary>Those that some formula describes come the most often.</summary>
    private static Gen<Change> RichFeatures(int servers)
    {
        var brief = Dist.Uniform(0, 0.6);
        var rota = Schedule.Steps((0, servers), (2, servers + 1)).Repeat(3);
        var retries = Gen.Select(Gen.OneOf(0, 0, 1), Gen.OneOf(1, 1, 0.6), Gen.Bool, Change (room, chance, abandons) =>
            queue => (abandons && room > 0 ? queue.Patience(Memoryless) : queue)
                .WaitingRoom(room).Retries(Dist.Exponential(mean: 0.7), probability: chance));
        var described = Gen.OneOf<Change>(
            queue => queue.WrapUp(brief),
            queue => queue.WrapUp(brief).Setup(Memoryless),
            queue => queue.Vacations(Dist.Uniform(1, 3)),
            queue => queue.Class("b", c => c.WrapUp(brief)).Vacations(Memoryless),
            queue => queue.Speed(present => Math.Min(2, 0.6 + 0.3 * present)),
            queue => queue.Speed(present => 0.5 + 1.0 / present).Capacity(4),
            queue => queue.Capacity(1),
            queue => queue.Capacity(3),
            queue => queue.Discipline(Discipline.LastCome.Preemptive()));
        var others = Gen.OneOf<Change>(
            queue => queue.Changeover(brief),
            queue => queue.ServeInBatches(1, 2),
            queue => queue.SeparateLines(Pick.Random),
            queue => queue.Servers(rota).SeparateLines(Pick.Shortest),
            queue => queue.Pool("p", p => p.Servers(rota)).Pool("q", p => p.Speed(0.5)),
            queue => queue.Discipline(Discipline.Sharing(limit: 2)),
            queue => queue.Discipline(Discipline.Priority.Preemptive(Preemption.Drop)),
            queue => queue.Discipline(Discipline.LastCome.Preemptive(Preemption.Resample)),
            queue => queue.WaitingRoom(0).Retries(Memoryless, atMost: 1),
            queue => queue.Class("b", c => c.Balking(_ => 0.5).Retries(Memoryless)),
            queue => queue.Class("b", c => c.Capacity(1)),
            queue => queue.Class("b", c => c.WaitingRoom(0)),
            queue => queue.Class("b", c => c.Becomes("a", Memoryless)));
        return Gen.Frequency((3, retries), (6, described), (3, others));
    }

    private static Gen<(Model, Measure[])> RichNetworks()
    {
        Measure[] measures = RichMeasures("y");
        var stations = Gen.Frequency<QueueModel>(
            (2, Stations(Gen.Int[1, 2], percentRuled: 30).Select(station => station.Queue)),
            (1, Gen.Const(Model.Queue().Service(Memoryless).Discipline(Discipline.ProcessorSharing)
                .Class("b", c => c.Service(Dist.Constant(0.5))))));
        var sources = Gen.OneOf<Change>(
            queue => queue.Class("a", c => c.ArrivalRate(0.3)),
            queue => queue.Class("a", c => c.ArrivalRate(0.2)).Class("b", c => c.ArrivalRate(0.1)),
            queue => queue.Class("a", c => c.Arrivals(Dist.Uniform(2, 4))),
            queue => queue.Class("a", c => c.Population(3, Dist.Exponential(mean: 2))));
        var desk = Model.Queue().Service(Memoryless);
        var routes = Gen.OneOf<Rewiring>(
            network => network,
            network => network.Route("y", "x", r => r.Probability(0.3).Becomes("a")),
            network => network.Route("y", "y", r => r.OfClass("b").Probability(0.4).Becomes("a")),
            network => network.Route("y", "x", r => r.Probability(0.3).After(Memoryless)),
            network => network.Route("y", "y", r => r.Probability(0.3).KeepSize()),
            network => network.Station("u", desk).Station("v", desk.ServiceRate(3))
                .Route("y", ["u", "v"], Pick.Shortest).Route("u", "u", r => r.Probability(0.4).Becomes("a")));
        return Gen.Select(sources, stations, stations, routes, (source, x, y, route) => Example(
            () => route(Model.Network().Station("x", source(x)).Station("y", y)
                .Route("x", "y", r => r.Probability(0.5).Becomes("b"))
                .Route("x", "y", r => r.Probability(0.2))),
            measures));
    }
}
