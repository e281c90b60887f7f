using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Retries, changes of class, and what measures make of journeys, on logs worked by hand.</summary>
public class CustomerRuleTests
{
    private static readonly QueueModel Engaged = Log((0, 6), (1, 2)).WaitingRoom(0);

    private static readonly QueueModel Ageing = Taking(1).Class("high", c => c.Service(Fixed(2)))
        .And("other", (0, 5), (2, 1)).And("low", (1, 9)).Class("low", c => c.Becomes("high", Fixed(2)));

    [Fact]
    public void A_retry_keeps_its_size_and_its_orbit_is_waiting()
    {
        var line = Engaged.Retries(Fixed(3)).Until(10);
        Tells("0-6, blocked 1 > blocked 4 > 7-9", line);
        Assert.Equal([1, 1, 2, 3], line.Trace().Visits.Select(visit => visit.Attempt));
        Gives(3, Wait, line);
        Gives(7, TimeInSystem, line);
        Gives(0, Blocked, line);
        Gives(2, Attempts, line);
        Gives(0.6, InOrbit, line);
        Gives(0.6, QueueLength, line);
        Gives(1.4, InSystem, line);
        Gives(0.5, Late(5.9), line);
        Gives(0, Late(6), line);
    }

    [Fact]
    public void At_a_station_each_attempt_is_a_visit()
    {
        var line = Network(("a", Engaged.Retries(Fixed(3)))).Until(10);
        Gives(0.5, Blocked.AtStation("a"), line);
        Gives(0, Wait.AtStation("a"), line);
        Gives(0.8, InSystem.AtStation("a"), line);
        Gives(0.6, InOrbit.AtStation("a"), line);
    }

    [Fact]
    public void The_limit_counts_retries_after_either_outcome()
    {
        Tells("0-6, blocked 1", Engaged.Retries(Fixed(1), atMost: 0));
        Tells("0-6, blocked 1", Engaged.Retries(Fixed(1), probability: 0));

        // The third is blocked behind the second, and later gets a place and a new patience.
        var line = Log((0, 20), (1, 1), (2, 1)).WaitingRoom(1).Patience(Fixed(2))
            .Retries(Fixed(2), atMost: 1).Retries(Fixed(9), atMost: 1, when: VisitOutcome.Abandoned);
        Tells("0-20, abandoned 3 > abandoned 14, blocked 2 > abandoned 6", line);
        Gives(0, Blocked, line);
        Gives(2 / 3.0, Abandoned, line);
    }

    [Fact]
    public void Retries_may_be_for_one_outcome_or_one_class_and_follow_balking()
    {
        Tells("0-6, blocked 1", Engaged.Retries(Fixed(9), when: VisitOutcome.Abandoned));
        Tells("0-6, blocked 1 > 10-12", Log((0, 6), (1, 2)).Balking(present => present > 0 ? 1 : 0).Retries(Fixed(9)));
        Tells(
            "0-6, blocked 1, blocked 2 > 7-8",
            Log("a", (0, 6), (1, 1)).And("b", (2, 1)).WaitingRoom(0).Class("b", c => c.Retries(Fixed(5))));
    }

    [Fact]
    public void A_back_off_is_asked_once_for_each_retry_up_to_the_fiftieth()
    {
        Tells("0-6, blocked 1 > blocked 2 > blocked 4 > 7-9", Engaged.Retries(retry => Fixed(retry)));

        // The first 50 delays come to 1,275.
        List<int> asked = [];
        var line = Log((0, 1400), (0, 1)).WaitingRoom(0).Retries(retry =>
        {
            asked.Add(retry);
            return Fixed(retry);
        });
        Assert.Equal(1275 + 3 * 50, line.Trace().Visits[^1].Start);
        Assert.Equal(Enumerable.Range(1, 50), asked);
    }

    [Fact]
    public void One_who_retries_goes_before_an_arrival_at_the_same_instant() => Tells(
        "0-2, blocked 1 > 3-4, blocked 3 > 5-6",
        Log((0, 2), (1, 1), (3, 1)).WaitingRoom(0).Retries(Fixed(2)));

    [Fact]
    public void One_who_changes_class_joins_its_tail_with_a_new_size()
    {
        Tells("0-5, 6-8, 5-6", Ageing);
        Tells("0-5, 5-7, 7-8", Ageing.Discipline(Discipline.Priority));
        Tells("p 0-5, p 5-7, p 7-8", Ageing.Pool("p", p => p));
        Tells("0-7, 3-5, 7-8", Ageing.Discipline(Discipline.Priority.Preemptive()));
    }

    [Fact]
    public void Patience_runs_on_through_a_change_only_under_the_same_law()
    {
        var hasty = Ageing.Class("low", c => c.Patience(Fixed(2.5)));
        Tells("0-5, abandoned 3.5, 5-6", hasty.Class("high", c => c.Patience(Fixed(2.5))));
        Tells("0-5, abandoned 4, 5-6", hasty.Class("high", c => c.Patience(Fixed(1))));
        Tells("0-5, 6-8, 5-6", hasty);
    }

    [Fact]
    public void A_change_while_waiting_passes_the_limits_of_the_new_class() =>
        Tells("0-5, 6-8, 5-6", Ageing.Class("high", c => c.WaitingRoom(0)));

    [Fact]
    public void OfClass_goes_by_the_class_at_the_end_or_at_the_time_and_ArrivedAs_by_the_first()
    {
        var desk = Ageing.Until(10);
        Gives(5, Wait.OfClass("high"), desk);
        Gives(5, Wait.ArrivedAs("low"), desk);
        Gives(0.2, InSystem.OfClass("low"), desk);
        Gives(0.5, InSystem.OfClass("high"), desk);
        Gives(0.7, InSystem.ArrivedAs("low"), desk);
        Gives(0.5, InSystem.ArrivedAs("low").OfClass("high"), desk);
        Gives(1, InSystem.ArrivedAs("low").AtTime(4), desk);
        Gives(3, Wait.ArrivedAs("other").During(1, 3), desk);
        Verify.Refuses<Exception>(() => desk.Simulate(Wait.ArrivedAs("high")).Run(), "none arrive as");
        Verify.Refuses<Exception>(() => desk.Simulate(Wait.ArrivedAs("lo")).Run(), "no class \"lo\"");
    }

    // One starts at once, one after 4, one abandons after 1 and one after 3, and one is blocked.
    [Fact]
    public void A_service_level_leaves_out_only_short_abandons()
    {
        var desk = Log("calm", (0, 5), (1, 1), (1.6, 1)).And("hasty", (1.2, 1)).And("slow", (1.5, 1)).WaitingRoom(3)
            .Class("hasty", c => c.Patience(Fixed(1))).Class("slow", c => c.Patience(Fixed(3)));
        Gives(1 / 5.0, ServiceLevel(3.9), desk);
        Gives(2 / 5.0, ServiceLevel(4), desk);
        Gives(2 / 5.0, 1 - Late(4), desk);
        Gives(2 / 4.0, ServiceLevel(4, shortAbandon: 2), desk);
        Gives(2 / 3.0, ServiceLevel(4, shortAbandon: 3.5), desk);
    }

    // In doubles, 0.7 + 0.1 - 0.7 is just under 0.1.
    [Fact]
    public void An_abandon_at_just_the_limit_is_not_short() =>
        Gives(0.5, ServiceLevel(1, shortAbandon: 0.1), Log((0, 5), (0.7, 1)).Patience(Fixed(0.1)));

    [Fact]
    public void Servers_are_measured_by_pool_and_by_time()
    {
        var desk = Log((0, 4), (5, 2), (6, 1)).Until(10).Pool("day", p => p)
            .Pool("late", p => p.Servers(Schedule.Steps((0, 0), (5, 2))));
        Gives(0.6, Utilization.InPool("day"), desk);
        Gives(0.1, Utilization.InPool("late"), desk);
        Gives(7 / 20.0, Utilization, desk);
        Gives(0.2, Throughput.InPool("day"), desk);
        Gives(2, OnDuty, desk);
        Gives(1, OnDuty.InPool("late"), desk);
        Gives(3, OnDuty.AtTime(5), desk);
        Gives(0, OnDuty.InPool("late").AtTime(4), desk);
        Gives(1.5, OnDuty.During(2, 6), desk);
        Gives(0.25, Utilization.InPool("late").During(5, 7), desk);
        Verify.Refuses<Exception>(() => desk.Simulate(OnDuty.InPool("night")).Run(), "no pool \"night\"", "\"late\"");
        Verify.Refuses<InvalidOperationException>(() => Wait.InPool("day"), "InPool");
        Verify.Refuses<InvalidOperationException>(() => OnDuty.OfClass("a"), "OfClass");
        Verify.Refuses<InvalidOperationException>(() => OnDuty.ArrivedAs("a"), "ArrivedAs");
    }

    [Fact]
    public void A_batch_belongs_to_a_window_by_its_start()
    {
        var oven = Log((0, 4), (1, 1), (2, 1), (3, 1)).ServeInBatches(1, 5).Until(10);
        Gives(2, BatchSize, oven);
        Gives(1, BatchSize.During(0, 4), oven);
        Gives(3, BatchSize.During(4, 10), oven);
        Gives(0.5, BatchSize.Exceeds(2), oven);
        Verify.Refuses<InvalidOperationException>(() => BatchSize.AtTime(4), "AtTime");
        Verify.Refuses<Exception>(() => Engaged.Simulate(BatchSize).Run(), "Batch size");
    }
}
