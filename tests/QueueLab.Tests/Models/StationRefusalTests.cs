using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>The arguments, parameters, functions and limits of the richer stations and routes.</summary>
public class StationRefusalTests
{
    private static readonly Dist One = Fixed(1);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.5).ServiceRate(1);

    private static readonly QueueModel Busy =
        Log("a", (0, 4), (1, 2), (2, 1), (3, 1)).And("b", (0.5, 3), (1.5, 1)).Service(One);

    private static readonly NetworkModel Line = Network(("s", Busy), ("t", Taking(3)), ("u", Taking(3)));

    private static readonly Dictionary<string, Func<QueueModel, QueueModel>> Calls = new()
    {
        ["InfiniteServers"] = queue => queue.InfiniteServers(),
        ["sharing"] = queue => queue.Discipline(Discipline.Sharing(weight: _ => 1)),
        ["limit"] = queue => queue.Discipline(Discipline.Sharing(limit: 2)),
        ["WaitingRoom"] = queue => queue.WaitingRoom(3),
        ["a class's room"] = queue => queue.Class("a", c => c.WaitingRoom(3)),
        ["no room"] = queue => queue.WaitingRoom(0),
        ["no room for a class"] = queue => queue.Class("a", c => c.WaitingRoom(0)),
        ["Patience"] = queue => queue.Patience(One),
        ["Becomes"] = queue => queue.Class("a", c => c.Becomes("b", One)),
        ["SeparateLines"] = queue => queue.SeparateLines(Pick.Random),
        ["ServeInBatches"] = queue => queue.ServeInBatches(1, 2),
        ["Pool"] = queue => queue.Pool("p", p => p),
        ["WrapUp"] = queue => queue.WrapUp(One),
        ["Changeover"] = queue => queue.Class("a", c => c.Changeover(One)),
        ["Vacations"] = queue => queue.Vacations(One),
        ["Setup"] = queue => queue.Setup(One),
        ["Breakdowns"] = queue => queue.Breakdowns(One, One),
        ["wear"] = queue => queue.Breakdowns(One, One, onlyWhileBusy: true),
        ["interrupting"] = queue => queue.Discipline(Discipline.LastCome.Preemptive()),
        ["by size"] = queue => queue.Discipline(Discipline.ShortestFirst),
        ["a shift of 0"] = queue => queue.Servers(Schedule.Steps((0, 1), (1, 0), (2, 1))),
    };

    /// <summary>Each new number: a model with it, two values that it may take, and one that it may not.</summary>
    private static readonly Dictionary<string, (Func<Quantity, Model>, double, double, double)> Numbers = new()
    {
        ["a pool's servers"] = (x => Busy.Pool("p", p => p.Servers(x)), 1, 2, 1.5),
        ["a pool's shift"] = (x => Busy.Pool("p", p => p.Servers(Schedule.Steps((0, 1), (1, x)))), 1, 2, -1),
        ["a pool's speed"] = (x => Busy.Pool("p", p => p.Speed(x)), 1, 2, 0),
        ["a skill's speed"] = (x => Busy.Pool("p", p => p.Serves("a", x).Serves("b")), 1, 2, -1),
        ["a wrap-up"] = (x => Busy.WrapUp(Fixed(x)), 0, 2, -1),
        ["a changeover"] = (x => Busy.Changeover(Fixed(x)), 0, 2, -1),
        ["a vacation"] = (x => Busy.And("b", (20.5, 1)).Vacations(Fixed(x)), 1, 7, 0),
        ["least"] = (x => Busy.ServeInBatches(x, 3), 1, 2, 4),
        ["most"] = (x => Busy.ServeInBatches(2, x), 2, 4, 1),
        ["least within a room"] = (x => Busy.ServeInBatches(x, 9).WaitingRoom(2), 1, 3, 4),
        ["sampled"] = (x => Busy.Servers(3).SeparateLines(Pick.ShortestOf(x)), 1, 3, 0),
        ["a limit on sharing"] = (x => Busy.Discipline(Discipline.Sharing(x)), 1, 2, 0),
        ["a capacity"] = (x => Busy.Capacity(x), 1, 2, 0),
        ["a class's capacity"] = (x => Busy.Class("a", c => c.Capacity(x)), 1, 2, 0.5),
        ["a class's room"] = (x => Busy.Class("a", c => c.WaitingRoom(x)), 0, 2, -1),
        ["a retry's delay"] = (x => Busy.Capacity(1).Retries(Fixed(x)), 1, 2, 0),
        ["a back-off"] = (x => Busy.Capacity(1).Retries(retry => Fixed(retry * x)), 1, 2, -1),
        ["atMost"] = (x => Busy.Capacity(1).Retries(retry => Fixed(retry), atMost: x), 0, 3, 1_000_001),
        ["a retry's chance"] = (x => Busy.Capacity(1).Retries(One, probability: x), 0, 1, 1.1),
        ["afterWaiting"] = (x => Busy.Class("a", c => c.Becomes("b", Fixed(x))), 1, 20, 0),
        ["a route's chance"] = (x => Line.Route("s", "t", r => r.Probability(x)), 0, 1, 1.1),
        ["a route's delay"] = (x => Line.Route("s", "t", r => r.After(Fixed(x))), 0, 1, -1),
        ["sampled on a route"] = (x => Line.Route("s", ["t", "u"], Pick.ShortestOf(x)), 1, 2, 1.5),
    };

    public static TheoryData<string> NumberNames => [.. Numbers.Keys];

    [Theory]
    [InlineData("InfiniteServers", "WaitingRoom", "a class's room", "Patience", "Becomes", "SeparateLines")]
    [InlineData("InfiniteServers", "ServeInBatches", "WrapUp", "Changeover", "Vacations", "Setup", "Breakdowns")]
    [InlineData("sharing", "Pool", "ServeInBatches", "WrapUp", "Changeover", "Vacations", "Setup")]
    [InlineData("limit", "Pool", "ServeInBatches", "WrapUp", "Changeover", "Vacations", "Setup")]
    [InlineData("sharing", "Patience", "Becomes", "a class's room", "wear")]
    [InlineData("ServeInBatches", "Pool", "Changeover", "interrupting", "by size")]
    [InlineData("SeparateLines", "Pool", "a shift of 0")]
    [InlineData("Vacations", "Setup", "no room", "no room for a class")]
    public void Pairs_with_no_meaning_are_refused_in_either_order(string first, params string[] others) =>
        Assert.All(others, other =>
        {
            Verify.Refuses<ArgumentException>(() => Calls[other](Calls[first](Busy)), "has no meaning");
            Verify.Refuses<ArgumentException>(() => Calls[first](Calls[other](Busy)), "has no meaning");
        });

    [Theory]
    [MemberData(nameof(NumberNames))]
    public void Every_number_may_be_a_parameter(string name)
    {
        static double[] Path(Model model) =>
            [.. Enumerable.Range(1, 4).SelectMany(seed => model.Trace(seed).Visits).Select(visit => visit.Departure)];

        var (build, first, other, bad) = Numbers[name];
        var x = new Parameter("x", first);
        var model = build(x);
        Assert.Equal(Path(build(first)), Path(model));
        Assert.Equal(Path(build(other)), Path(model.With(x, other)));
        Assert.NotEqual(Path(model), Path(model.With(x, other)));
        Assert.True(Refusal.Is(Assert.ThrowsAny<ArgumentException>(() => model.With(x, bad))));
        Assert.All(
            [bad, double.NaN, double.PositiveInfinity],
            value => Assert.True(Refusal.Is(Assert.ThrowsAny<ArgumentException>(() => build(value)))));
    }

    [Fact]
    public void The_delay_is_a_parameter_even_where_the_limit_on_retries_starts_at_0()
    {
        Parameter delay = new("delay", 1), most = new("most", 0);
        var line = Log((0, 2), (1, 1)).WaitingRoom(0).Retries(Fixed(delay), atMost: most);
        Tells("0-2, blocked 1 > 4-5", line.With(most, 1).With(delay, 3));
    }

    [Fact]
    public void Null_is_refused_by_name()
    {
        (string Name, Func<object> Call)[] calls =
        [
            ("name", () => Desk.Pool(null, p => p)),
            ("describe", () => Desk.Pool("p", null)),
            ("describe", () => Desk.Pool("p", _ => null)),
            ("servers", () => Desk.Pool("p", p => p.Servers((Quantity)null))),
            ("shifts", () => Desk.Pool("p", p => p.Servers((Schedule)null))),
            ("name", () => Desk.Pool("p", p => p.Serves(null))),
            ("speed", () => Desk.Pool("p", p => p.Speed(null))),
            ("times", () => Desk.WrapUp(null)),
            ("times", () => Desk.Changeover(null)),
            ("times", () => Desk.Vacations(null)),
            ("least", () => Desk.ServeInBatches(null, 1)),
            ("most", () => Desk.ServeInBatches(1, null)),
            ("speed", () => Desk.Speed(null)),
            ("pick", () => Desk.SeparateLines(null)),
            ("places", () => Desk.Capacity(null)),
            ("delay", () => Desk.Retries((Dist)null)),
            ("delay", () => Desk.Retries((Func<int, Dist>)null)),
            ("delay", () => Desk.Retries(_ => null)),
            ("name", () => Desk.Class("a", c => c.Becomes(null, One))),
            ("afterWaiting", () => Desk.Class("a", c => c.Becomes("b", null))),
            ("sampled", () => Pick.ShortestOf(null)),
            ("rank", () => Pick.By(null)),
            ("describe", () => Line.Route("s", "t", (Func<Routing, Routing>)null)),
            ("describe", () => Line.Route("s", "t", _ => null)),
            ("to", () => Line.Route("s", null, Pick.Random)),
            ("to", () => Line.Route("s", ["t", null], Pick.Random)),
            ("pick", () => Line.Route("s", ["t"], null)),
            ("probability", () => Line.Route("s", "t", r => r.Probability(null))),
            ("name", () => Line.Route("s", "t", r => r.OfClass(null))),
            ("name", () => Line.Route("s", "t", r => r.Becomes(null))),
            ("delay", () => Line.Route("s", "t", r => r.After(null))),
            ("name", () => Utilization.InPool(null)),
            ("name", () => Wait.ArrivedAs(null)),
        ];
        Assert.All(calls, call => Verify.Refuses<ArgumentException>(call.Call, call.Name));
    }

    [Fact]
    public void Other_bad_arguments_are_refused()
    {
        (string Words, Func<object> Call)[] calls =
        [
            ("when is Served", () => Desk.Retries(One, when: VisitOutcome.Served)),
            ("outcome", () => Line.Route("s", "t", r => r.When((VisitOutcome)9))),
            ("preemption", () => Discipline.Priority.Preemptive((Preemption)9)),
            ("no meaning with sharing", () => Discipline.Sharing(2).Preemptive()),
            ("to is empty", () => Line.Route("s", [], Pick.Random)),
            ("inside Class", () => Desk.Becomes("b", One)),
            ("becomes itself", () => Busy.Class("a", c => c.Becomes("a", One)).Trace()),
            ("all classes share", () => Desk.Class("a", c => c.Pool("p", p => p))),
            ("all classes share", () => Desk.Class("a", c => c.Vacations(One))),
            ("all classes share", () => Desk.Class("a", c => c.Speed(_ => 1))),
            ("no station names", () => Busy.Pool("p", p => p.Serves("c")).Trace()),
            ("no server in any", () => Busy.Pool("p", p => p.Servers(0)).Trace()),
            ("room to gather only 2", () => Busy.ServeInBatches(3, 3).Class("a", c => c.Capacity(2))),
            ("within", () => ServiceLevel(double.NaN)),
            ("shortAbandon", () => ServiceLevel(1, -1)),
            ("same period", () => Desk
                .Pool("p", p => p.Servers(Schedule.Steps((0, 1), (1, 2)).Repeat(2)))
                .Pool("q", p => p.Servers(Schedule.Steps((0, 1), (1, 2)).Repeat(3)))),
        ];
        Assert.All(calls, call => Verify.Refuses<Exception>(call.Call, call.Words));
    }

    [Fact]
    public void A_size_that_must_be_drawn_needs_a_law()
    {
        NetworkModel Before(QueueModel next) =>
            Network(("s", Busy.Servers(9)), ("t", next)).Route("s", "t", r => r.KeepSize());

        var resampling = Model.Queue().Discipline(Discipline.LastCome.Preemptive(Preemption.Resample));
        Verify.Refuses<InvalidOperationException>(() => Before(resampling).Trace(), "\"t\"", "Service");
        var changing = Model.Queue().Class("a", c => c.Becomes("b", Fixed(0.1)));
        Verify.Refuses<InvalidOperationException>(() => Before(changing).Trace(), "\"t\"", "Service");
        Verify.Refuses<InvalidOperationException>(
            () => Log("a", (0, 5), (1, 1)).Class("a", c => c.Becomes("b", One)).Trace(), "Service");
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.PositiveInfinity)]
    public void A_speed_or_a_weight_must_be_finite_and_above_0(double value)
    {
        var shared = Desk.Discipline(Discipline.ProcessorSharing);
        Verify.Refuses<InvalidOperationException>(() => Run(Desk.Speed(n => n > 2 ? value : 1)), "Speed", "3 present");
        Verify.Refuses<InvalidOperationException>(
            () => Run(shared.Speed(n => n > 2 ? value : 1)), "Speed", "3 present");
        Verify.Refuses<InvalidOperationException>(
            () => Run(Desk.Discipline(Discipline.Sharing(weight: _ => value))), "weight");
    }

    [Fact]
    public void A_function_that_gives_NaN_is_named_and_one_that_throws_is_heard()
    {
        (string Name, Func<Func<double>, Model> Build)[] models =
        [
            ("Pick.By", f => Desk.Servers(2).SeparateLines(Pick.By(_ => f()))),
            ("Pick.By", f => Line.Route("s", ["t", "u"], Pick.By(_ => f()))),
            ("Speed", f => Desk.Speed(_ => f())),
            ("weight", f => Desk.Discipline(Discipline.Sharing(weight: _ => f()))),
            ("Balking", f => Busy.Class("a", c => c.Balking(_ => f()))),
            ("rule", f => Desk.WaitingRoom(0).Discipline(Discipline.By(_ => f()).Preemptive())),
            ("rule", f => Desk.Pool("p", p => p).Discipline(Discipline.By(_ => f()))),
        ];
        Assert.All(models, model =>
        {
            Verify.Refuses<InvalidOperationException>(() => Run(model.Build(() => double.NaN)), "NaN", model.Name);
            Verify.Refuses<FormatException>(() => Run(model.Build(() => throw new FormatException("mine"))), "mine");
        });
        Verify.Refuses<FormatException>(() => Desk.Retries(_ => throw new FormatException("mine")), "mine");
    }

    [Fact]
    public void A_speed_may_fail_at_counts_that_no_run_reaches()
    {
        double[] speeds = [double.NaN, 1, 1];
        Verify.Agrees(1 / 3.0, Run(Desk.Capacity(2).Speed(present => speeds[present]))[Wait]);
    }

    [Fact]
    public void A_station_has_up_to_a_hundred_pools()
    {
        var desk = Enumerable.Range(1, 100)
            .Aggregate(Taking(1).Replay(new double[101]), (queue, i) => queue.Pool($"p{i}", p => p));
        Assert.Equal(100, desk.Trace().Visits.Where(visit => visit.Start == 0).DistinctBy(visit => visit.Pool).Count());
        Verify.Refuses<ArgumentException>(() => desk.Pool("more", p => p), "at most 100");
        Verify.Refuses<ArgumentException>(() => desk.Pool("p1", p => p.Servers(100_000)), "sum of the pools' servers");
    }

    [Fact]
    public void A_station_has_up_to_ten_thousand_lines()
    {
        var farm = Taking(1).Replay(new double[10_001]).Servers(10_000).SeparateLines(Pick.Shortest);
        Assert.Equal(10_000, farm.Trace().Visits.Count(visit => visit.Start == 0));
        Verify.Refuses<ArgumentException>(() => farm.Servers(10_001), "at most 10,000");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Changes_of_class_link_up_to_five_thousand_places()
    {
        var ring = Network([.. Enumerable.Range(0, 71).Select(i => ($"s{i}", Taking(1)))])
            .Station("s0", Taking(1).And("c0", (0, 1)));
        for (int i = 0; i < 70; i++)
        {
            ring = ring.Route($"s{i}", $"s{i + 1}").Route("s70", "s0", r => r.OfClass($"c{i}").Becomes($"c{i + 1}"));
        }

        Verify.Refuses<InvalidOperationException>(() => ring.Trace(), "5,041 pairs", "5,000");
    }

    [Fact]
    public void A_load_counts_wrap_up_full_batches_speeds_and_endless_retries()
    {
        (string Load, Model Model)[] overloaded =
        [
            ("1", Desk.WrapUp(One)),
            ("1.25", Desk.ArrivalRate(5).ServeInBatches(1, 4)),
            ("2", Desk.Speed(present => present > 9 ? 0.25 : 1)),
            ("1.25", Desk.ArrivalRate(1.25).WaitingRoom(0).Retries(One)),
            ("1.5", Taking(1).Class("a", c => c.ArrivalRate(1.5)).Class("b", c => c.ArrivalRate(0.1))
                .Pool("p", p => p).Pool("q", p => p.Servers(9).Serves("b"))),
            ("1.5", Network(("s", Desk), ("t", Taking(0.1).Class("slow", c => c.Service(Fixed(3)))))
                .Route("s", "t", r => r.Becomes("slow"))),
            ("2", Network(("s", Desk), ("t", Taking(0.1).Speed(_ => 0.25))).Route("s", "t", r => r.KeepSize())),
        ];
        Assert.All(overloaded, at => Verify.Refuses<Exception>(() => Run(at.Model), $"load of {at.Load}"));
    }

    private static SimulationResult Run(Model model) => model.Simulate(Wait).Run();
}
