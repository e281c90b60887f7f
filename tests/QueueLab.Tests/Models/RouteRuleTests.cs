using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Routes, picks and separate lines, on logs worked by hand.</summary>
public class RouteRuleTests
{
    private static readonly QueueModel Four = Log((0, 9), (1, 1), (3, 9), (4, 1));

    [Fact]
    public void Separate_lines_are_picked_in_turn_or_by_rank_and_nobody_changes_line()
    {
        var pair = Four.Servers(2);
        Tells("#0 0-9, #1 1-2, #0 9-18, #1 4-5", pair.SeparateLines(Pick.RoundRobin));
        Tells("#0 0-9, #1 1-2, #1 3-12, #0 9-10", pair.SeparateLines(Pick.By(line => line.Present)));
        Tells("#0 0-9, #0 9-10, #1 3-12, #1 12-13", pair.SeparateLines(Pick.By(line => line.Waiting)));
        Tells("#1 0-9, #1 9-10, #1 10-19, #1 19-20", pair.SeparateLines(Pick.By(line => -line.Index)));
    }

    [Fact]
    public void A_rank_sees_which_servers_are_up() => Tells(
        "#0 0-12, #1 2-3",
        Log((0, 2), (2, 1)).Servers(2).Breakdowns(Fixed(1.5), repair: Fixed(10), onlyWhileBusy: true)
            .SeparateLines(Pick.By(line => -line.Servers)));

    // The second of two arrivals waits only if they are given the line of the first.
    [Fact]
    public void Picks_by_lot_have_their_chances()
    {
        var log = Log((0, 1), (0, 1)).Servers(4);
        Estimate Under(Pick pick) => log.SeparateLines(pick).Simulate(Wait).Replications(20_000).Run()[Wait];
        Verify.Agrees(1 / 8.0, Under(Pick.Random));
        Verify.Agrees(1 / 8.0, Under(Pick.ShortestOf(1)));
        Assert.All([Pick.Shortest, Pick.ShortestOf(2), Pick.ShortestOf(9)], pick => Assert.Equal(0, Under(pick).Value));

        // The third of three waits only if the two that are drawn are both busy.
        log = Log((0, 1), (0, 1), (0, 1)).Servers(4);
        Verify.Agrees(1 / 6.0 / 3, Under(Pick.ShortestOf(2)));
    }

    [Fact]
    public void A_route_draws_ties_by_lot_and_gives_a_station_that_is_named_twice_two_shares()
    {
        var network = Network(("in", Log((0, 0))), ("a", Taking(1)), ("b", Taking(0)));
        Estimate ShareOfA(Pick pick) =>
            network.Route("in", ["a", "a", "b"], pick).Simulate(TimeInSystem).Replications(4_000).Run()[TimeInSystem];
        Verify.Agrees(2 / 3.0, ShareOfA(Pick.Random));
        Verify.Agrees(0.5, ShareOfA(Pick.Shortest));
        Verify.Agrees(0.5, ShareOfA(Pick.ShortestOf(2)));
    }

    [Fact]
    public void All_classes_share_the_turns_of_a_route() => Tells(
        "in 0-0 > a 0-1, in 1-1 > a 1-2, in 2-2 > b 2-3, in 3-3 > a 3-4",
        Network(("in", Log("x", (0, 0), (2, 0)).And("y", (1, 0), (3, 0))), ("a", Taking(1)), ("b", Taking(1)))
            .Route("in", ["a", "a", "b"], Pick.RoundRobin));

    [Fact]
    public void A_station_with_room_goes_before_a_shorter_one_that_is_full()
    {
        var network = Network(
            ("in", Log((1, 0))), ("a", Taking(9).Replay([0]).WaitingRoom(0)), ("b", Taking(2).Replay([0, 0])));
        Tells("a 0-9, b 0-2, b 2-4, in 1-1 > b 4-6", network.Route("in", ["a", "b"], Pick.Shortest));
        Tells("a 0-9, b 0-2, b 2-4, in 1-1 > b 4-6", network.Route("in", ["a", "b"], Pick.ShortestOf(2)));
        Tells("a 0-9, b 0-2, b 2-4, in 1-9 > a 9-18", network.Route("in", ["a", "b"], Pick.By(line => line.Present)));
    }

    [Fact]
    public void A_closed_line_takes_nobody_new_and_works_until_it_is_empty()
    {
        var tills = Log((0, 1), (0, 3), (0, 1), (0, 3), (3, 1), (3, 1)).Servers(Schedule.Steps((0, 2), (2, 1)))
            .SeparateLines(Pick.RoundRobin).Until(10);
        Tells("#0 0-1, #1 0-3, #0 1-2, #1 3-6, #0 3-4, #0 4-5", tills);
        Gives(1.6, OnDuty, tills);
    }

    [Fact]
    public void Each_line_has_its_own_room_balking_rule_and_speed_and_only_capacities_are_for_the_whole()
    {
        var tills = Log((0, 4), (0, 4), (1, 2), (1, 2), (2, 1)).Servers(2).SeparateLines(Pick.RoundRobin);
        const string LastLost = "#0 0-4, #1 0-4, #0 4-6, #1 4-6, #0 blocked 2";
        Tells(LastLost, tills.WaitingRoom(1));
        Tells(LastLost, tills.Balking(present => present >= 2 ? 1 : 0));
        Tells(LastLost, tills.Capacity(4));
        Tells("#0 0-4, #1 0-4, #0 5-7, #1 4-6, #0 4-5", tills.Discipline(Discipline.LastCome));
        Tells("#0 0-3, #1 0-4, #0 3-5, #1 4-6, #0 5-6", tills.Speed(present => present == 3 ? 2 : 1));
    }

    [Fact]
    public void One_who_is_given_a_full_line_is_blocked_but_a_capacity_holds_them_back()
    {
        var tills = Taking(5).SeparateLines(Pick.RoundRobin);
        NetworkModel Before(QueueModel next) => Network(("a", Log((0, 1), (0, 1))), ("b", next)).Route("a", "b");
        Tells("a 0-1 > b #0 1-6, a 1-2 > b #0 blocked 2", Before(tills.WaitingRoom(0)));
        Tells("a 0-1 > b #0 1-6, a 1-6 > b #0 6-11", Before(tills.Capacity(1)));
    }

    [Fact]
    public void A_route_that_takes_time_is_waiting_at_no_station()
    {
        var network = Network(("a", Log((0, 1))), ("b", Taking(2))).Route("a", "b", r => r.After(Fixed(3))).Until(10);
        Tells("a 0-1 > b 4-6", network);
        Gives(3, Wait, network);
        Gives(0.3, QueueLength, network);
        Gives(0.6, InSystem, network);
        Gives(0.2, InSystem.AtStation("b"), network);
        Gives(1, Late(2.9), network);
        Gives(0, Late(3), network);
    }

    [Fact]
    public void One_who_comes_from_a_route_goes_before_an_arrival_at_the_same_instant() => Tells(
        "a 0-1 > b 4-6, b 6-8",
        Network(("b", Taking(2).Replay([4])), ("a", Log((0, 1)))).Route("a", "b", r => r.After(Fixed(3))));

    [Fact]
    public void A_full_station_holds_the_served_back_unless_they_have_another_way()
    {
        var full = Taking(5).WaitingRoom(0);
        var network = Network(("a", Log((0, 1), (0, 1))), ("b", full), ("c", Taking(1))).Route("a", "b");
        Tells("a 0-1 > b 1-6, a 1-6 > b 6-11", network);
        Tells("a 0-1 > b 1-6, a 1-2 > b blocked 2", network.LoseWhenFull());
        Tells("a 0-1 > b 2-7, a 1-2 > b blocked 3", network.Route("a", "b", r => r.After(Fixed(1))));
        Tells("a 0-1 > b 1-6, a 1-2 > b blocked 2 > b 7-12", network.Station("b", full.Retries(Fixed(5))));
        Tells("a 0-1 > b 1-6, a 1-2 > b blocked 2 > c 2-3", network.Route("b", "c", r => r.When(VisitOutcome.Blocked)));
        Tells("a 0-1 > b 1-6, a 1-6 > b 6-11", network.Route("b", "c", r => r.When(VisitOutcome.Abandoned)));
    }

    [Fact]
    public void The_first_who_is_held_back_and_fits_goes_in() => Tells(
        "a 0-1 > b 1-10, a 1-10 > b 10-19, a 2-3 > b 3-5, a 3-5 > b 5-7",
        Network(
            ("a", Log("x", (0, 1), (1, 1)).And("y", (2, 1), (3, 1)).Servers(2)),
            ("b", Taking(9).Servers(2).Class("x", c => c.Capacity(1)).Class("y", c => c.Capacity(1).Service(Fixed(2)))))
            .Route("a", "b"));

    [Fact]
    public void One_who_is_routed_to_a_full_station_and_can_interrupt_is_not_held_back() => Tells(
        "b blocked 2, a 1-2 > b 2-3",
        Network(
            ("a", Log("urgent", (1, 1))),
            ("b", Taking(1).Class("urgent", c => c).And("routine", (0, 9)).WaitingRoom(0)
                .Discipline(Discipline.Priority.Preemptive())))
            .Route("a", "b"));

    [Fact]
    public void A_route_for_the_unserved_is_taken_once_retries_are_over()
    {
        var desk = Log((0, 9), (1, 3)).Patience(Fixed(1)).Retries(Fixed(2), atMost: 1);
        var network = Network(("a", desk), ("b", Taking(1))).Route("a", "b", r => r.When(VisitOutcome.Abandoned));
        Tells("a 0-9, a abandoned 2 > a abandoned 5 > b 5-6", network);
        Gives(0, Abandoned, network);
        Gives(2, Wait, network);
        Tells(
            "a 0-9, a abandoned 2 > a abandoned 5 > b 5-8",
            network.Route("a", "b", r => r.When(VisitOutcome.Abandoned).KeepSize()));
    }

    [Fact]
    public void Stations_may_overflow_to_each_other() => Tells(
        "a 0-9, a blocked 1 > b 1-10, a blocked 2 > b blocked 2",
        Network(("a", Log((0, 9), (1, 9), (2, 9)).WaitingRoom(0)), ("b", Taking(9).WaitingRoom(0)))
            .Route("a", "b", r => r.When(VisitOutcome.Blocked))
            .Route("b", "a", r => r.When(VisitOutcome.Blocked)));

    [Fact]
    public void The_routes_of_a_class_hide_only_those_for_the_same_outcome() => Tells(
        "a 0-2 > c 2-3, a blocked 1 > b 1-2, a 5-6 > b 6-7",
        Network(("a", Log("x", (0, 2), (1, 1)).And("y", (5, 1)).WaitingRoom(0)), ("b", Taking(1)), ("c", Taking(1)))
            .Route("a", "b")
            .Route("a", "b", r => r.When(VisitOutcome.Blocked))
            .Route("a", "c", r => r.OfClass("x")));

    [Fact]
    public void A_class_that_no_station_names_gets_its_laws_and_comes_last() => Tells(
        "b 0-3, a 0.5-1 > b 4-6, b 3-4",
        Network(
            ("a", Log("x", (0.5, 0.5))), ("b", Taking(2).And("y", (0, 3), (2, 1)).Discipline(Discipline.Priority)))
            .Route("a", "b", r => r.Becomes("new")));

    [Fact]
    public void A_kept_size_needs_no_law_and_overrides_any()
    {
        var network = Network(("a", Log((0, 3))), ("b", Model.Queue())).Route("a", "b", r => r.KeepSize());
        Tells("a 0-3 > b 3-6", network);
        Tells("a 0-3 > b 3-6", network.Station("b", Taking(9)));
        Tells("a 0-3 > b p 3-4.5", network.Station("b", Model.Queue().Pool("p", p => p.Speed(2))));
    }

    [Fact]
    public void A_route_back_to_its_own_station_passes_every_limit() => Tells(
        "a 0-1 > a 5-9, a 1-5",
        Network(("a", Log("x", (0, 1)).And("y", (0.5, 4)).Class("y", c => c.Capacity(1))))
            .Route("a", "a", r => r.OfClass("x").Becomes("y")));

    [Fact]
    public void A_route_replaces_one_with_the_same_ends_class_outcome_and_new_class()
    {
        var network = Network(("a", Log("x", (0, 1))), ("b", Taking(1))).Route("a", "b", r => r.After(Fixed(5)));
        Tells("a 0-1 > b 1-2", network.Route("a", "b"));
        Tells("a 0-1", network.Route("a", "b", 0));
        Tells("a 0-1 > b 6-7", network.Route("a", "b", r => r.When(VisitOutcome.Blocked)));
        Verify.Refuses<ArgumentException>(
            () => network.Route("a", "b", r => r.Becomes("y")), "sum of the probabilities");
    }

    [Fact]
    public void A_null_third_argument_is_still_the_probability()
    {
        var network = Network(("a", Log("x", (0, 1))), ("b", Taking(1)));
        Tells("a 0-1 > b 1-2", network.Route("a", "b", null));
        Tells("a 0-1 > b 1-2", network.Route("a", "b", default));
        Tells("a 0-1 > b 1-2", network.Route("a", "b", null, "x"));
    }
}
