using static QueueLab.Measure;
using static QueueLab.Tests.Stories;

namespace QueueLab.Tests;

/// <summary>Pools, wrap-up, changeovers, vacations, batches and speeds, on logs worked by hand.</summary>
public class ServerRuleTests
{
    private static readonly Schedule BreakFrom2To6 = Schedule.Steps((0, 1), (2, 0), (6, 1));

    [Fact]
    public void The_size_of_batches_that_nobody_comes_for_is_refused()
    {
        var desk = Model.Queue().ServiceRate(1);
        var network = Model.Network().Station("a", desk.ArrivalRate(0.5)).Station("b", desk.ServeInBatches(1, 3));
        Verify.Refuses<InvalidOperationException>(() => network.Simulate(Measure.BatchSize), "nobody ever comes there");
    }

    [Fact]
    public void An_arrival_tries_the_pools_in_order_and_a_service_lasts_as_long_as_it_took()
    {
        var desk = Log((0, 4), (1, 4), (2, 4)).Pool("slow", p => p.Speed(0.5)).Pool("fast", p => p.Speed(2));
        Tells("slow 0-8, fast 1-3, fast 3-5", desk);
        Gives(1 / 3.0, Wait, desk);
        Gives(13 / 3.0, TimeInSystem, desk);
    }

    [Fact]
    public void A_freed_server_takes_the_longest_waiting_or_under_priority_their_first_skill()
    {
        var log = Log("b", (1, 1)).And("a", (0, 3), (2, 1));
        var skilled = log.Pool("p", p => p.Serves("a").Serves("b"));
        Tells("p 0-3, p 3-4, p 4-5", skilled);
        Tells("p 0-3, p 4-5, p 3-4", skilled.Discipline(Discipline.Priority));
        Tells("p 0-3, p 3-4, p 4-5", log.Pool("p", p => p).Discipline(Discipline.Priority));
    }

    [Fact]
    public void Pools_and_servers_replace_each_other()
    {
        var log = Log((0, 2), (0, 2));
        Tells("p 0-2, p 2-4", log.Servers(2).Pool("p", p => p));
        Tells("0-2, 0-2", log.Pool("p", p => p).Servers(2));
        Tells("p 0-2, p 0-2", log.Pool("p", p => p).Pool("p", p => p.Servers(2)));
    }

    [Fact]
    public void A_pool_may_be_empty_or_work_in_shifts() => Tells(
        "day 0-3, late 2-5",
        Log((0, 3), (1, 3)).Pool("none", p => p.Servers(0)).Pool("day", p => p)
            .Pool("late", p => p.Servers(Schedule.Steps((0, 0), (2, 1)))));

    [Fact]
    public void A_shift_with_a_pool_of_its_own_starts_beside_the_work_of_the_last() => Tells(
        "early 0-5, late 2-3",
        Log((0, 5), (1, 1)).Pool("early", p => p.Servers(Schedule.Steps((0, 1), (2, 0))))
            .Pool("late", p => p.Servers(Schedule.Steps((0, 0), (2, 1)))));

    [Fact]
    public void One_who_finds_their_pool_free_is_served_though_the_room_is_full() => Tells(
        "x 0-5, x 5-6, blocked 2, y 3-4, blocked 3.5",
        Log("a", (0, 5), (1, 1), (2, 1)).And("b", (3, 1), (3.5, 1)).WaitingRoom(1)
            .Pool("x", p => p.Serves("a")).Pool("y", p => p.Serves("b")));

    [Fact]
    public void Each_pool_sets_up_for_all_whom_it_can_serve()
    {
        var desk = Log("a", (0, 1)).And("b", (20, 1)).Setup(Fixed(2)).Until(10)
            .Pool("x", p => p).Pool("y", p => p.Serves("a")).Pool("z", p => p.Serves("b"));
        Gives(0.2, SettingUp.InPool("x"), desk);
        Gives(0.2, SettingUp.InPool("y"), desk);
        Gives(0, SettingUp.InPool("z"), desk);
    }

    [Fact]
    public void Speeds_multiply_and_change_no_wrap_up_changeover_or_set_up()
    {
        var desk = Log("a", (0, 12)).And("b", (0.5, 4)).Speed(_ => 2)
            .Pool("p", p => p.Speed(2).Serves("a", speed: 3).Serves("b"));
        Tells("p 0-1, p 1-2", desk);
        Tells("p 0-1, p 3-4", desk.WrapUp(Fixed(2)));
        Tells("p 0-1, p 3-4", desk.Changeover(Fixed(2)));
        Tells("p 2-3, p 3-4", desk.Setup(Fixed(2)));
    }

    // The first does 2 alone, and its other 2 at half speed. By then the second has done 2 of its 3.
    [Fact]
    public void A_speed_changes_within_a_service()
    {
        var desk = Log((0, 4), (2, 3)).Servers(2).Speed(present => 1.0 / present);
        Tells("0-6, 2-7", desk);
        Gives(0, Wait, desk);
    }

    [Fact]
    public void A_speed_counts_those_who_wait() => Tells("0-1, 1-3", Log((0, 2), (0, 2)).Speed(present => present));

    [Fact]
    public void A_wrap_up_keeps_the_server_and_not_the_customer()
    {
        var desk = Log((0, 1), (2, 1)).WrapUp(Fixed(2)).Until(10);
        Tells("0-1, 3-4", desk);
        Gives(0.2, Utilization, desk);
        Gives(0.4, WrappingUp, desk);
        Gives(0.3, InSystem, desk);
        Tells("0-1, blocked 2", desk.WaitingRoom(0));
    }

    [Fact]
    public void A_class_may_have_its_own_wrap_up_and_changeover()
    {
        var log = Log("a", (0, 1), (0.2, 1)).And("b", (0.1, 1));
        Tells("0-1, 2-3, 6-7", log.WrapUp(Fixed(1)).Class("b", c => c.WrapUp(Fixed(3))));
        Tells("0-1, 4-5, 5-6", log.Class("b", c => c.Changeover(Fixed(3))));
    }

    [Fact]
    public void A_wrap_up_starts_once_a_customer_who_is_held_back_has_left() => Tells(
        "a 0-1 > b 1-5, a 2-5 > b 5-9, a 6-9 > b 9-13",
        Network(("a", Log((0, 1), (0, 1), (0, 1)).WrapUp(Fixed(1))), ("b", Taking(4).WaitingRoom(0))).Route("a", "b"));

    [Fact]
    public void A_changeover_comes_between_classes_and_is_waiting()
    {
        var desk = Log("a", (0, 1), (7, 1)).And("b", (2, 1), (5.5, 1)).Changeover(Fixed(2)).Until(20);
        Tells("0-1, 4-5, 5.5-6.5, 9-10", desk);
        Tells("0-1, 4-5, 5.5-6.5, 9-10", desk.Patience(Fixed(1)));
        Gives(1, Wait, desk);
        Gives(0.2, SettingUp, desk);
    }

    [Fact]
    public void An_idle_server_who_needs_no_changeover_is_taken_first() => Tells(
        "0-1, 0.5-1.5, 3-4, 5-6",
        Log("a", (0, 1), (3, 1)).And("b", (0.5, 1), (5, 1)).Servers(2).Changeover(Fixed(9)));

    [Fact]
    public void A_set_up_comes_before_a_changeover()
    {
        var desk = Log("a", (0, 1)).And("b", (4, 1)).Setup(Fixed(1)).Changeover(Fixed(2)).Until(10);
        Tells("1-2, 7-8", desk);
        Gives(0.4, SettingUp, desk);
    }

    [Fact]
    public void A_server_takes_vacations_until_there_is_work()
    {
        var desk = Log((0, 1), (5, 1)).Vacations(Fixed(3)).Until(10);
        Tells("0-1, 7-8", desk);
        Gives(0.8, OnVacation, desk);
        Tells("0-1, 7-8, blocked 6", Log((0, 1), (5, 1), (6, 1)).Vacations(Fixed(3)).WaitingRoom(1));
    }

    [Fact]
    public void The_end_of_a_shift_stops_no_wrap_up_vacation_or_changeover()
    {
        var log = Log("a", (0, 1)).And("b", (1.5, 1)).Servers(BreakFrom2To6);
        Tells("0-1, 8-9", log.WrapUp(Fixed(7)));
        Tells("0-1, 8-9", log.Vacations(Fixed(7)));
        Tells("0-1, 3.5-4.5", log.Changeover(Fixed(2)));
    }

    // The server is down from 4 to 6.
    [Theory]
    [InlineData(4, "0-1, 6-7")]
    [InlineData(6, "0-1, 7-8")]
    public void A_repair_goes_on_beside_a_wrap_up_or_a_vacation(double time, string story)
    {
        var log = Log((0, 1), (2, 1)).Breakdowns(up: Fixed(4), repair: Fixed(2));
        Tells(story, log.WrapUp(Fixed(time)));
        Tells(story, log.Vacations(Fixed(time)));
    }

    [Fact]
    public void Only_service_is_wear()
    {
        var log = Log("a", (0, 1)).And("b", (2, 1)).Breakdowns(Fixed(1.5), repair: Fixed(10), onlyWhileBusy: true);
        Tells("0-1, 5-16", log.WrapUp(Fixed(4)));
        Tells("0-1, 5-16", log.Vacations(Fixed(4)));
        Tells("0-1, 5-16", log.Changeover(Fixed(3)));
    }

    // The changeover from 3 is lost at 5, and done again from 6.
    [Fact]
    public void A_failure_loses_a_changeover_and_its_customer_goes_first() => Tells(
        "0-1, 9-10, 10-10.5",
        Log("a", (0, 1)).And("b", (3, 1), (4, 0.5)).Changeover(Fixed(3)).Breakdowns(Fixed(5), repair: Fixed(1))
            .Discipline(Discipline.LastCome));

    [Fact]
    public void A_batch_waits_for_the_least_takes_the_most_and_lasts_as_its_first_member()
    {
        var oven = Log("a", (0, 4), (2, 2), (4, 9)).And("b", (1, 9), (3, 9), (4.5, 1)).ServeInBatches(2, 3);
        Tells("1-5, 1-5, 5-7, 5-7, 5-7, 7-8", oven);
        Gives(2, BatchSize, oven);
        Gives((1 + 0 + 3 + 2 + 1 + 2.5) / 6, Wait, oven);
    }

    [Fact]
    public void The_last_batch_starts_short_once_the_doors_have_closed_and_nobody_else_can_come()
    {
        Tells("10-11", Log((0, 1)).ServeInBatches(2, 2).Until(10));
        Tells(
            "a 0-1 > b 6-7, a 1-6 > b 6-7",
            Network(("a", Log((0, 1), (0, 5))), ("b", Taking(1).ServeInBatches(3, 3))).Route("a", "b").Until(2));
    }

    [Fact]
    public void The_one_who_fills_a_batch_needs_no_place_to_wait() => Tells(
        "1-4, 1-4, 4-7, blocked 3",
        Log((0, 3), (1, 3), (2, 3), (3, 3)).ServeInBatches(2, 2).WaitingRoom(1));

    [Fact]
    public void Those_who_wait_for_a_batch_abandon_and_a_rule_picks_its_members()
    {
        Tells("abandoned 2, 4-5, 4-5", Log((0, 1), (3, 1), (4, 1)).ServeInBatches(2, 2).Patience(Fixed(2)));
        Tells(
            "0-5, 6-7, 5-6, 5-6",
            Log((0, 5), (1, 1), (2, 1), (3, 1)).ServeInBatches(1, 2).Discipline(Discipline.LastCome));
    }

    [Fact]
    public void A_batch_stays_together_through_a_failure() => Tells(
        "0-8, 0-8, 8-9",
        Log((0, 6), (0, 6), (1, 1)).ServeInBatches(2, 3).Breakdowns(Fixed(5), repair: Fixed(2)));

    [Fact]
    public void As_many_set_up_as_batches_could_start() => Gives(
        2 * 2 / 40.0,
        SettingUp,
        Log((0, 9), (0, 9), (0, 9), (0, 9), (0, 9)).Servers(4).ServeInBatches(2, 2).Setup(Fixed(2)).Until(10));

    [Fact]
    public void A_batch_has_one_wrap_up_by_its_first_member() => Tells(
        "1-2, 1-2, 5-6, 5-6",
        Log("a", (0, 1)).And("b", (1, 1), (1.1, 1), (1.2, 1)).ServeInBatches(2, 2)
            .WrapUp(Fixed(9)).Class("a", c => c.WrapUp(Fixed(3))));

    [Fact]
    public void A_server_who_has_too_few_for_a_batch_takes_a_vacation() =>
        Tells("3-4, 3-4", Log((0, 1), (1, 1)).ServeInBatches(2, 2).Vacations(Fixed(3)));
}
