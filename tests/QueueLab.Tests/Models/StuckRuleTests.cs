using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Deadlocks end in an error, nothing else is called one, and no instant lasts for ever.</summary>
public class StuckRuleTests
{
    private static readonly QueueModel Pooled = Taking(1).WaitingRoom(0)
        .Pool("p", p => p.Serves("x")).Pool("q", p => p.Servers(100).Serves("y"));

    private static readonly Dictionary<string, QueueModel> RoomForOneX = new()
    {
        ["pools"] = Pooled,
        ["pools with a room for the class"] = Pooled.WaitingRoom(5).Class("x", c => c.WaitingRoom(0)),
        ["a capacity for the class"] = Taking(1).Servers(100).Class("x", c => c.Capacity(1)),
        ["sharing"] = Taking(1).Servers(100).Discipline(Discipline.ProcessorSharing).Class("x", c => c.Capacity(1)),
        ["batches"] = Taking(1).Servers(100).ServeInBatches(1, 3).Class("x", c => c.Capacity(1)),
        ["separate lines"] = Taking(1).Servers(100).SeparateLines(Pick.Shortest).Class("x", c => c.Capacity(1)),
    };

    public static TheoryData<string> Kinds => [.. RoomForOneX.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Two_who_wait_for_the_place_of_each_other_are_a_deadlock(string kind)
    {
        var station = RoomForOneX[kind].And("x", (0, 1)).And("y", (0.5, 9));
        Verify.Refuses<InvalidOperationException>(() => Swapping(station).Trace(), "deadlocked", "\"a\"", "\"b\"");
    }

    // With 40 erlangs of the other class, neither station is ever empty.
    [Theory]
    [MemberData(nameof(Kinds))]
    public void So_they_are_while_another_class_keeps_passing(string kind)
    {
        var station = RoomForOneX[kind].Class("x", c => c.ArrivalRate(1)).Class("y", c => c.ArrivalRate(40));
        Verify.Refuses<InvalidOperationException>(
            () => Swapping(station).Simulate(Blocked).Customers(100_000).Run(), "deadlocked", "\"a\"", "\"b\"");
    }

    [Fact]
    public void So_they_are_behind_a_line_that_will_never_move()
    {
        var station = Pooled.WaitingRoom(2).Class("x", c => c.ArrivalRate(1)).Class("y", c => c.ArrivalRate(40));
        Verify.Refuses<InvalidOperationException>(
            () => Swapping(station).Simulate(Blocked).Customers(100_000).Run(), "deadlocked");
    }

    [Fact]
    public void So_they_are_where_only_another_class_would_abandon()
    {
        var station = Taking(1).WaitingRoom(2).Class("x", c => c.ArrivalRate(1))
            .Class("y", c => c.ArrivalRate(0.1).Patience(Fixed(1)));
        Verify.Refuses<InvalidOperationException>(
            () => Swapping(station).Simulate(Blocked).Customers(100_000).Run(), "deadlocked");
    }

    [Fact]
    public void So_they_are_where_they_fill_the_room_of_a_shared_server()
    {
        var station = Taking(1).WaitingRoom(2).Discipline(Discipline.ProcessorSharing)
            .Class("x", c => c.ArrivalRate(1));
        Verify.Refuses<InvalidOperationException>(
            () => Swapping(station).Simulate(Blocked).Customers(100_000).Run(), "deadlocked");
    }

    // The one x that b may hold stands behind a customer who waits for a, until they become a y at 6.
    [Fact]
    public void A_change_of_class_in_a_separate_line_can_undo_a_knot() => Tells(
        "a 0-6 > b #0 7-8, b #0 0-6 > a 6-7, b #0 6-7",
        Network(
            ("a", Taking(1).And("x", (0, 3)).WaitingRoom(0)),
            ("b", Taking(1).And("z", (0, 2)).SeparateLines(Pick.RoundRobin)
                .Class("x", c => c.Replay([1]).Capacity(1).Becomes("y", Fixed(5)))))
            .Route("a", "b", ofClass: "x").Route("b", "a", ofClass: "z"));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_long_wait_while_another_class_passes_is_no_deadlock(string kind)
    {
        var network = Network(("a", RoomForOneX[kind].And("x", (0, 1)).Class("y", c => c.ArrivalRate(1))))
            .Station("b", RoomForOneX[kind].And("x", (0, 100)).Class("y", c => c.ArrivalRate(40)))
            .Route("a", "b", ofClass: "x")
            .Until(200);
        Assert.Equal(100, network.Trace().Visits.Last(visit => visit.Class == "x").Arrival, 1e-9);
    }

    [Fact]
    public void Full_batches_that_wait_for_each_other_are_a_deadlock() => Verify.Refuses<InvalidOperationException>(
        () => Swapping(Taking(1).And("x", (0, 1), (0, 1)).ServeInBatches(2, 2).Capacity(2)).Trace(), "deadlocked");

    [Fact]
    public void A_server_who_will_come_back_is_no_deadlock()
    {
        var first = Log("x", (0, 2)).And("y", (0.5, 0.5)).Service(Fixed(1)).WaitingRoom(0).Servers(2);
        var second = Log("z", (0, 3)).Service(Fixed(1)).WaitingRoom(0);
        NetworkModel Crossing(QueueModel a) => Network(("a", a), ("b", second))
            .Route("a", "b", ofClass: "x").Route("b", "a", ofClass: "z");
        Tells("a 0-5 > b 5-6, b 0-5 > a 5-6, a 0.5-1", Crossing(first.Class("y", c => c.WrapUp(Fixed(4)))));
        Tells("a 0-5 > b 5-6, b 0-5 > a 5-6, a blocked 0.5", Crossing(first.Servers(Schedule.Steps((0, 1), (5, 2)))));
    }

    // The second customer comes straight back, and so stands in a room that has no place, behind the first.
    [Fact]
    public void Nor_is_a_pool_that_will_be_free_while_the_room_is_overfull() => Tells(
        "a p 0-5 > b 5-6, b 0-5 > a q 5-6, a q 0.5-1 > a p 5-7 > b 7-8",
        Network(
            ("a", Log("x", (0, 2)).And("y", (0.5, 0.5)).Service(Fixed(1)).WaitingRoom(0)
                .Class("y", c => c.WrapUp(Fixed(4)))
                .Pool("p", p => p.Serves("x")).Pool("q", p => p.Serves("y").Serves("z"))),
            ("b", Log("z", (0, 3)).Service(Fixed(1)).WaitingRoom(0)))
            .Route("a", "b", ofClass: "x").Route("b", "a", ofClass: "z")
            .Route("a", "a", r => r.OfClass("y").Becomes("x")));

    [Fact]
    public void Batches_that_can_never_fill_are_an_error()
    {
        var oven = Model.Queue().ServiceRate(1).ServeInBatches(3, 3);
        Verify.Refuses<Exception>(() => oven.Population(2, Fixed(1)).Simulate(Wait).Run(), "batch");

        // Two lines can hold four between them, with too few in each.
        var ovens = oven.ArrivalRate(1).Servers(2).SeparateLines(Pick.RoundRobin);
        Verify.Refuses<ArgumentException>(() => ovens.Capacity(4), "least is 3", "5");
        Verify.Refuses<ArgumentException>(() => ovens.Class("x", c => c.Capacity(4)), "least is 3", "5");
        Assert.InRange(ovens.Capacity(5).Simulate(Blocked).Customers(10_000).Run()[Blocked].Value, 0.01, 0.9);
    }

    [Fact]
    public void A_class_with_no_server_is_an_error_but_no_deadlock()
    {
        var desk = Log("x", (0, 1)).And("y", (3, 1)).Pool("p", p => p.Serves("x"));
        Verify.Refuses<Exception>(() => desk.Trace(), "\"y\"");
        Verify.Refuses<InvalidOperationException>(
            () => desk.Pool("q", p => p.Serves("y").Servers(Schedule.Steps((0, 1), (2, 0)))).Trace(),
            "no server on duty");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_loop_that_takes_no_time_is_an_error()
    {
        var full = Log((0, 9), (1, 9)).Service(Fixed(9)).WaitingRoom(0);
        var overflowing = Network(("a", full)).Route("a", "a", r => r.When(VisitOutcome.Blocked).After(Fixed(0)));
        Verify.Refuses<InvalidOperationException>(() => overflowing.Simulate(Wait).Run(), "clock stands still");

        var displacing = Network(("a", full.Discipline(Discipline.LastCome.Preemptive())))
            .Route("a", "a", r => r.When(VisitOutcome.Blocked));
        Verify.Refuses<InvalidOperationException>(() => displacing.Simulate(Wait).Run(), "clock stands still");
    }

    [Fact]
    public void Retries_with_no_delay_need_a_limit_and_take_no_stack()
    {
        var line = Log((0, 9), (1, 1)).WaitingRoom(0);
        Verify.Refuses<ArgumentException>(() => line.Retries(Fixed(0)), "retry");
        var visits = OnSmallStack(line.Retries(Fixed(0), atMost: 20_000));
        Assert.Equal(20_001, visits[^1].Attempt);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void An_overflow_may_pass_a_thousand_stations_at_one_instant()
    {
        var full = Taking(9).Replay([0]).WaitingRoom(0);
        var ring = Network([.. Enumerable.Range(0, 1000).Select(i => ($"s{i}", i == 0 ? full.Replay([0, 1]) : full))]);
        for (int i = 0; i < 1000; i++)
        {
            ring = ring.Route($"s{i}", $"s{(i + 1) % 1000}", r => r.When(VisitOutcome.Blocked));
        }

        Assert.Equal(1000, OnSmallStack(ring).Count(visit => visit.Outcome is VisitOutcome.Blocked));
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_longer_overflow_through_changes_of_class_is_refused()
    {
        var chain = Network(("a", Taking(9).Class("c0", c => c.Replay([0, 1])).WaitingRoom(0)));
        for (int i = 0; i < 1100; i++)
        {
            chain = chain.Route("a", "a", r => r.When(VisitOutcome.Blocked).OfClass($"c{i}").Becomes($"c{i + 1}"));
        }

        Verify.Refuses<InvalidOperationException>(() => OnSmallStack(chain), "1,000 times at one instant");
    }

    // When the slow one leaves, each who moves makes room for one who goes the other way.
    [Fact]
    public void Thousands_who_are_held_back_may_all_move_at_one_instant()
    {
        const int Each = 5_000;
        var station = Taking(1).WaitingRoom(0);
        var network = Network(
            ("a", station.Servers(Each + 1).And("slow", (0, 5)).Class("x", c => c.Replay(new double[Each]))),
            ("b", station.Servers(Each).Class("y", c => c.Replay(new double[Each]))))
            .Route("a", "b", ofClass: "x").Route("b", "a", ofClass: "y");
        Assert.Equal(2 * Each, OnSmallStack(network).Count(visit => visit is { Start: 5, Departure: 6 }));
    }

    private static NetworkModel Swapping(QueueModel station) => Network(("a", station), ("b", station))
        .Route("a", "b", probability: 0.99, ofClass: "x").Route("b", "a", probability: 0.99, ofClass: "x");

    /// <summary>A megabyte is the least that a thread gets on any of the platforms.</summary>
    private static IReadOnlyList<Visit> OnSmallStack(Model model)
    {
        var trace = new Task<IReadOnlyList<Visit>>(() => model.Trace().Visits);
        var thread = new Thread(trace.RunSynchronously, maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return trace.GetAwaiter().GetResult();
    }
}
