using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Sharing, preemption and limits, on logs worked by hand.</summary>
public class OrderRuleTests
{
    private static readonly Discipline Displacing = Discipline.Priority.Preemptive();

    private static readonly QueueModel Interrupted =
        Log("urgent", (2, 1)).And("routine", (0, 5)).Discipline(Displacing);

    [Fact]
    public void Past_the_limit_of_sharing_they_wait_in_order()
    {
        var shared = Log((0, 1), (0, 2), (0, 1), (0, 1)).Discipline(Discipline.Sharing(limit: 2));
        Tells("0-2, 0-4, 2-4, 4-5", shared);
        Gives((15 - 5) / 4.0, Wait, shared);
        Tells("0-2, 0-4, 2-4, blocked 0", shared.WaitingRoom(1));
        Tells("0-2, 0-4, 2-4, abandoned 3", shared.Patience(Fixed(3)));
    }

    [Fact]
    public void Shares_go_by_weight()
    {
        var log = Log("heavy", (0, 3)).And("light", (0, 3));
        Tells("0-4, 0-6", log.Discipline(Discipline.Sharing(weight: job => job.Class == "heavy" ? 3 : 1)));
    }

    // Of 3 servers, weights 100, 10, 1 and 3 get 1, 1, 1/4 and 3/4. From 4 on, each has a whole one.
    [Fact]
    public void Nobody_gets_more_than_one_server_and_the_rest_goes_to_the_others()
    {
        Dictionary<double, double> weights = new() { [4] = 100, [5] = 10, [2] = 1, [6] = 3 };
        var rule = Discipline.Sharing(weight: job => weights[job.Size]);
        var shared = Log((0, 4), (0, 5), (0, 2), (0, 6)).Servers(3).Discipline(rule);
        Tells("0-4, 0-5, 0-5, 0-7", shared);
        Gives(1, Utilization.During(0, 5), shared);
    }

    [Fact]
    public void A_weight_for_a_class_is_divided_among_its_jobs() => Tells(
        "0-2, 0-3, 0-3",
        Log("one", (0, 1)).And("two", (0, 1), (0, 1)).Discipline(Discipline.Sharing(perClass: true)));

    // Each has half of a server that works at speed 2, so a whole one would have taken 1.
    [Fact]
    public void Under_sharing_a_service_is_the_time_that_a_whole_server_would_take()
    {
        var shared = Log((0, 2), (0, 2)).Discipline(Discipline.ProcessorSharing).Speed(_ => 2);
        Tells("0-2, 0-2", shared);
        Gives(1, Wait, shared);
    }

    [Theory]
    [InlineData(Preemption.Resume, "0-6", 1)]
    [InlineData(Preemption.Restart, "0-8", 1)]
    [InlineData(Preemption.Resample, "0-10", 1)]
    [InlineData(Preemption.Drop, "blocked 2", 0)]
    public void An_interrupted_service_has_its_fate(Preemption fate, string story, double waits)
    {
        // The routine job brings a size of 5 to a station whose law gives 7.
        var station = Taking(7).And("urgent", (2, 1)).Discipline(Discipline.Priority.Preemptive(fate));
        var desk = Network(("a", Log("routine", (0, 5)).Speed(_ => 1e15)), ("b", station))
            .Route("a", "b", r => r.KeepSize());
        Tells($"a 0-0 > b {story}, b 2-3", desk);
        Gives(waits / 2, Wait, desk);
        Gives(fate is Preemption.Drop ? 0.5 : 0, Blocked, desk);
    }

    [Fact]
    public void The_worst_ranked_service_is_interrupted_and_among_equals_the_latest()
    {
        var log = Log("high", (2, 1)).And("middle", (1, 5)).And("low", (0, 5), (0.5, 5)).Servers(3);
        Tells("0-5, 0.5-6.5, 1-6, 2-3", log.Discipline(Displacing));
    }

    [Fact]
    public void Any_rule_with_ranks_can_interrupt()
    {
        var log = Log((0, 4), (3, 2));
        Tells("0-6, 3-5", log.Discipline(Discipline.LastCome.Preemptive()));
        Tells("0-6, 3-5", log.Discipline(Discipline.ShortestFirst.Preemptive()));
        Tells("0-6, 3-5", log.Discipline(Discipline.By(job => job.Size).Preemptive()));
        Tells("0-4, 4-6", log.Discipline(Discipline.ShortestRemaining.Preemptive()));
        Tells("0-4, 4-6", log.Discipline(Discipline.FirstCome.Preemptive(Preemption.Drop)));
        Tells("0-4, 4-6", log.Discipline(Discipline.Random.Preemptive(Preemption.Drop)));
    }

    [Fact]
    public void The_two_kinds_of_preemption_differ_at_a_full_station()
    {
        Tells("0-6, 2-3", Interrupted.WaitingRoom(1));
        Tells("blocked 2, 2-3", Interrupted.WaitingRoom(0));
        Tells("blocked 2, 2-3", Interrupted.Capacity(1));
        Tells("blocked 2, 2-3", Interrupted.Class("routine", c => c.WaitingRoom(0)));
        Tells("0-6, 2-3", Interrupted.Class("urgent", c => c.WaitingRoom(0)));

        var classic = Interrupted.WaitingRoom(0).Discipline(Discipline.PreemptivePriority);
        Tells("0-5, blocked 2", classic);
        Assert.Contains("everyone is turned away", classic.ToString(), StringComparison.Ordinal);

        var log = Log((0, 5), (2, 1)).WaitingRoom(0);
        Tells("0-5, blocked 2", log.Discipline(Discipline.ShortestRemaining));
        Tells("blocked 2, 2-3", log.Discipline(Discipline.ShortestRemaining.Preemptive()));
    }

    // Erlang's loss on three lines is 1/16 for the urgent erlang alone, and 32/71 for all four.
    [Fact]
    public void Urgent_calls_see_only_each_other_if_they_displace_routine_ones()
    {
        var lines = Model.Queue().ServiceRate(1).Servers(3).WaitingRoom(0)
            .Class("urgent", c => c.ArrivalRate(1))
            .Class("routine", c => c.ArrivalRate(3));
        var lost = Blocked.OfClass("urgent");
        Estimate Under(Discipline rule) => lines.Discipline(rule).Simulate(lost).Customers(400_000).Run()[lost];
        Verify.Agrees(0.0625, Under(Displacing));
        Verify.Agrees(32 / 71.0, Under(Discipline.PreemptivePriority));
    }

    [Fact]
    public void With_pools_an_arrival_interrupts_in_the_first_unless_one_is_free()
    {
        var desk = Log("urgent", (1, 1)).And("routine", (0, 5), (0.5, 5)).Discipline(Displacing)
            .Pool("p", p => p).Pool("q", p => p);
        Tells("p 0-6, q 0.5-5.5, p 1-2", desk);
        Tells("p 0-5, q 0.5-5.5, r 1-2", desk.Pool("r", p => p));
        Tells("p 0-5, q 0.5-6.5, q 1-2", desk.Pool("p", p => p.Serves("routine").Serves("urgent")));
    }

    [Fact]
    public void One_who_is_displaced_goes_on_in_another_pool_that_is_free() => Tells(
        "q 0-3.5, p 2-3",
        Interrupted.WaitingRoom(0).Pool("p", p => p).Pool("q", p => p.Serves("routine", speed: 2)));

    [Fact]
    public void No_wrap_up_or_changeover_is_interrupted_and_no_wrap_up_follows_an_interruption()
    {
        Tells("0-7, 2-3", Interrupted.WrapUp(Fixed(1)));
        Tells("0-1, 4-5", Interrupted.And("routine", (0, 1)).WrapUp(Fixed(3)));

        // The routine job starts at 4, and is interrupted there and then.
        Tells("0-1, 4-11, 6-7", Interrupted.And("urgent", (0, 1), (3, 1)).And("routine", (2, 2)).Changeover(Fixed(2)));
    }

    [Fact]
    public void One_whose_service_has_started_neither_abandons_nor_changes_class()
    {
        var desk = Interrupted.And("urgent", (2, 9));
        Tells("0-14, 2-11", desk.Patience(Fixed(3)));
        Tells("0-14, 2-11", desk.Class("routine", c => c.Becomes("urgent", Fixed(3))));
    }

    [Fact]
    public void A_failure_keeps_the_work_done_under_any_preemption() => Assert.All(
        Enum.GetValues<Preemption>(),
        fate => Tells(
            "0-7",
            Log((0, 5)).Breakdowns(Fixed(4), Fixed(2)).Discipline(Discipline.LastCome.Preemptive(fate))));

    [Fact]
    public void A_class_at_its_capacity_interrupts_nobody() => Tells(
        "0-5, 1-4, blocked 2",
        Interrupted.And("urgent", (1, 3), (2, 1)).Servers(2).Class("urgent", c => c.Capacity(1)));

    [Fact]
    public void One_who_is_dropped_retries_from_the_start() => Tells(
        "blocked 2 > 4-9, 2-3",
        Interrupted.Discipline(Discipline.Priority.Preemptive(Preemption.Drop)).Retries(Fixed(2)));

    [Fact]
    public void A_capacity_and_a_room_both_hold()
    {
        var log = Log((0, 9), (1, 9), (2, 1), (3, 1)).Servers(2);
        Tells("0-9, 1-10, 9-10, blocked 3", log.Capacity(3).WaitingRoom(5));
        Tells("0-9, 1-10, 9-10, blocked 3", log.Capacity(9).WaitingRoom(1));
        Tells("0-9, blocked 1, blocked 2, blocked 3", log.Capacity(1));
        Tells("0-9, 1-10, blocked 2, blocked 3", log.InfiniteServers().Capacity(2));
    }

    [Fact]
    public void The_limits_of_a_class_hold_beside_those_of_the_station()
    {
        var log = Log("a", (0, 5), (1, 1), (2, 1)).And("b", (3, 1), (4, 1));
        Tells("0-5, 5-6, blocked 2, 6-7, 7-8", log.Class("a", c => c.Capacity(2)));
        Tells("0-5, 5-6, blocked 2, 6-7, 7-8", log.Class("a", c => c.WaitingRoom(1)));
        Tells("0-5, 5-6, blocked 2, 6-7, blocked 4", log.Class("a", c => c.WaitingRoom(1)).WaitingRoom(2));
    }

    [Fact]
    public void The_balking_of_a_class_replaces_that_of_the_queue_and_counts_everyone() => Tells(
        "0-5, 5-6, blocked 2, blocked 3",
        Log("a", (0, 5), (3, 1)).And("b", (1, 1), (2, 1)).Balking(present => present >= 1 ? 1 : 0)
            .Class("b", c => c.Balking(present => present >= 2 ? 1 : 0)));
}
