using QueueLab.Benchmarks;
using static QueueLab.Tests.StaffDays;

namespace QueueLab.Tests;

public class StaffTests
{
    [Fact]
    public void Each_interval_is_met_and_at_most_one_server_is_spare_by_the_Markov_chain()
    {
        var day = new StaffDay("morning", Intervals: 3, Length: 15, Rate: (1, 1), Service: 3, Patience: 4, Least: 0);

        var result = day.Study.Replications(20_000).Threads(1).Run();

        double[] truth = day.Late([.. result.Servers]);
        Assert.True(result.Feasible);
        Assert.Empty(result.Warnings);
        Assert.All(truth, late => Assert.InRange(late, 0, StaffDay.Limit));
        var achieved = result.Achieved(Measure.Late(StaffDay.Within));
        Assert.All(truth.Zip(achieved), at => Verify.Agrees(at.First, at.Second, 0.1));
        Assert.Equal(15 * result.Servers.Sum(), result.Cost);

        // One may go on the margin of safety, in an interval that would barely pass without it.
        int[] fewer = [.. result.Servers.Select(servers => servers - 2)];
        Assert.All(day.Late(fewer), late => Assert.True(late > StaffDay.Limit));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [Trait("Category", "Full")]
    public void The_benchmark_s_days_are_met_with_at_most_two_percent_more_than_the_least(int number)
    {
        var day = StaffDay.All[number];

        var result = day.Study.Run();

        Assert.True(result.Feasible);
        Assert.InRange(day.Late([.. result.Servers]).Max(), 0, StaffDay.Limit);
        Assert.InRange(result.Servers.Sum(), 0, 1.02 * day.Least);
    }

    [Theory]
    [InlineData(0, 382)]
    [InlineData(1, 716)]
    [InlineData(2, 948)]
    public void Erlang_C_gives_the_totals_that_were_worked_out_apart(int number, int total)
    {
        var day = StaffDay.All[number];
        var question = StaffQuestion.Of(day.Model, [Measure.Late(StaffDay.Within).AtMost(StaffDay.Limit)]);
        var traffic = ((IHasCustomers)day.Model.Servers(99)).Traffic;

        var erlang = new ErlangStaffing(new(question.Every(day.Length)), traffic);

        Assert.Equal(total, Enumerable.Range(0, day.Intervals).Sum(erlang.Total));
    }

    /// <summary>Erlang B for 4 erlangs is 0.117 with 6 servers and 0.063 with 7.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_long_day_with_no_room_needs_what_Erlang_B_says()
    {
        var lines = Model.Queue().ArrivalRate(1).ServiceRate(0.25).WaitingRoom(0).Until(time: 400);

        var result = lines.Staff(Measure.Blocked.AtMost(0.1)).Every(200).Replications(6000).Threads(1).Run();

        Assert.Equal([7, 7], result.Servers);
    }

    [Theory]
    [InlineData("abandoned")]
    [InlineData("service level")]
    [InlineData("quantile")]
    [InlineData("wait and utilization")]
    [InlineData("classes")]
    [InlineData("wrap-up, retries and batches")]
    [Trait("Category", "Full")]
    public void The_schedule_meets_its_conditions_in_a_simulation_of_its_own(string kind)
    {
        var classes = TwoClasses.Discipline(Discipline.Priority);
        (QueueModel Model, Condition[] Conditions) asked = kind switch
        {
            "abandoned" => (Centre, [Measure.Abandoned.AtMost(0.1)]),
            "service level" => (Centre, [Measure.ServiceLevel(0.5).AtLeast(0.8)]),
            "quantile" => (Day(1, 2), [Measure.Wait.Quantile(0.8).AtMost(1)]),
            "wait and utilization" => (Day(1, 2), [Measure.Wait.AtMost(0.5), Measure.Utilization.AtMost(0.65)]),
            "classes" => (classes, [Late.OfClass("a").AtMost(0.1), Measure.Late(2).OfClass("b").AtMost(0.2)]),
            _ => (Day(0.3, 0.5).WrapUp(Dist.Constant(1)).Batches(Dist.Constant(2))
                .Patience(Dist.Exponential(mean: 3)).Retries(Dist.Exponential(mean: 5)), [Goal]),
        };

        var result = Study(asked.Model, asked.Conditions).Run();

        Assert.True(result.Feasible);
        Meets(asked.Model.Servers(result.Schedule), asked.Conditions, result.Servers.Count);
    }

    /// <summary>One comes each 0.25 and stays for 2, so 8 are at work. With 7 the line grows all day.</summary>
    [Fact]
    public void A_day_with_nothing_random_gets_not_a_server_too_many()
    {
        var line = Model.Queue().Arrivals(Dist.Constant(0.25)).Service(Dist.Constant(2)).Until(time: 90);

        Assert.Equal([8, 8, 8], line.Staff(Goal).Every(30).Run().Servers);
    }

    /// <summary>Three of five, and two of two, must start at once. Nobody comes in between.</summary>
    [Fact]
    public void A_log_is_staffed_as_by_hand()
    {
        var log = Model.Queue().Replay([1, 1, 1, 1, 1, 21, 21]).Service(Dist.Constant(2)).Until(time: 25);

        var result = log.Staff(Late.AtMost(0.45)).Every(10).Run();

        Assert.Equal([3, 0, 2], result.Servers);
        Assert.Equal(3 * 10 + 2 * 5, result.Cost);
        Assert.Equal([0.4, double.NaN, 0], result.Achieved(Late).Select(late => late.Value));
        Assert.True(result.Feasible);
    }

    [Fact]
    public void A_night_in_which_the_first_runs_see_nobody_still_has_a_server()
    {
        var result = Study(Day(0.0003, 0, 1)).Run();

        Assert.Equal([1, 0], result.Servers.Take(2));
        Assert.False(result.Feasible);
        Verify.Warns(result.Warnings, "The runs saw too little there to tell");
    }

    [Fact]
    public void An_empty_interval_keeps_only_the_server_that_gives_its_utilization_a_value() =>
        Assert.Equal(1, Study(Day(0, 1), Measure.Utilization.AtMost(0.7)).Run().Servers[0]);

    [Fact]
    public void A_condition_that_any_staff_meets_is_warned_of()
    {
        var result = Study(Day(1, 1), Measure.Abandoned.AtMost(0.2)).Run();

        Assert.Equal([1, 1], result.Servers);
        Verify.Warns(result.Warnings, "cannot keep up with the work");
    }

    /// <summary>The first station has infinitely many servers, so it hands on a Poisson stream.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_station_of_a_network_is_staffed_for_those_who_reach_it()
    {
        var network = Model.Network()
            .Station("door", Model.Queue().ArrivalRate(2).ServiceRate(20).InfiniteServers())
            .Station("lines", Model.Queue().ServiceRate(0.25).WaitingRoom(0))
            .Route("door", "lines", 0.5).LoseWhenFull().Until(time: 200);

        var result = network.Staff(Measure.Blocked.AtStation("lines").AtMost(0.1)).Every(200).Replications(4000).Run();

        // Erlang B, as above.
        Assert.Equal([7], result.Servers);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_process_is_staffed_for_the_time_at_which_it_asks()
    {
        var visit = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Service(Dist.Constant(2)));
            _ = sim.Station("other", Model.Queue().Service(Dist.Constant(2)));
            sim.Source("guest", Model.Queue().Replay([0, 0, 0]), async me =>
            {
                await me.Delay(12);
                await me.Use(desk);
            });
        }).Until(time: 20);

        Assert.Equal([0, 3], visit.Staff(Late.AtStation("desk").AtMost(0.2)).Every(10).Run().Servers);
        Verify.Refuses<InvalidOperationException>(
            () => visit.Staff(Measure.TimeInSystem.AtMost(15)).Every(10).Run(), "AtStation");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Hundreds_of_servers_meet_the_goal()
    {
        var result = Study(Day(50, 100, 70)).Replications(2000).Run();

        Assert.True(result.Feasible);
        Meets(Day(50, 100, 70).Servers(result.Schedule), [Goal], intervals: 3, days: 500);
        Assert.All(result.Achieved(Late), late => Assert.InRange(late.Value, 0.05, 0.2));
    }

    [Theory]
    [InlineData(480)]
    [InlineData(750)]
    public void A_budget_is_never_overspent_even_on_a_goal_that_cannot_be_confirmed(int days)
    {
        var study = Centre.Staff(Measure.Abandoned.AtMost(0.001)).Every(30).Threads(1);

        // Ninety come in a day.
        var byDays = study.Replications(days).Run();
        var byCustomers = study.Customers(90 * days).UntilPrecision(1e-6).Run();

        Assert.InRange(byDays.Replications, days / 2, days);
        Assert.InRange(byCustomers.Customers, 45 * days, 90 * days);
        Assert.False(byDays.Feasible);
        Verify.Warns(byDays.Warnings, "not confirmed");
    }

    [Fact]
    public void A_small_budget_says_what_it_costs_in_staff_and_one_too_small_says_what_will_do()
    {
        var study = Centre.Staff(Goal).Every(30);
        var log = Model.Queue().Replay([1, 2]).Service(Dist.Constant(2)).Until(time: 30).Staff(Goal).Every(30);

        Verify.Warns(study.Replications(480).Run().Warnings, "only so that the limits could be confirmed");
        Verify.Refuses<InvalidOperationException>(() => study.Replications(479).Run(), "Replications at least 480");
        Verify.Refuses<InvalidOperationException>(() => study.Customers(1000).Run(), "Customers at least 43,200");
        Verify.Refuses<InvalidOperationException>(() => log.Replications(1).Run(), "Replications at least 30");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2_000)]
    [InlineData(10_000)]
    public void An_interrupted_study_gives_servers_that_could_do_the_work_and_does_not_confirm_them(int calls)
    {
        using var stop = new CancellationTokenSource();
        int made = 0;
        var centre = Day(1, 2).Discipline(Discipline.By(_ =>
        {
            if (++made == calls)
            {
                stop.Cancel();
            }

            return 0;
        }));

        var result = Study(centre).Run(stop.Token);

        Assert.False(result.Feasible);
        Verify.Warns(result.Warnings, "interrupted");
        Assert.InRange(result.Servers[0], 4, 10);
        Assert.InRange(result.Servers[1], 8, 16);
    }

    [Fact]
    public void A_study_that_is_cancelled_at_once_gives_Erlang_C()
    {
        var result = Study(Day(1, 3)).Run(new CancellationToken(canceled: true));

        Assert.Equal([7, 16], result.Servers);
        Assert.Equal(0, result.Replications);
        Assert.All(result.Achieved(Late), late => Assert.True(double.IsNaN(late.Value)));
    }

    [Fact]
    public void The_answer_is_the_same_on_two_threads_and_in_seconds()
    {
        var seconds = Model.Queue().ArrivalRate(Schedule.Every(1800, [1 / 60.0, 2 / 60.0])).ServiceRate(1 / 240.0)
            .Patience(Dist.Exponential(mean: 180)).Until(time: 3600);

        var one = Study(Centre).Run();
        var two = Study(Centre).Threads(2).Run();
        var other = Study(seconds, Measure.Late(30).AtMost(0.2)).Every(1800).Run();

        Assert.Equal(one.Achieved(Late).Select(late => late.High), two.Achieved(Late).Select(late => late.High));
        Assert.Equal(one.Servers, other.Servers);
        Assert.Equal(one.Customers, other.Customers);
        Assert.Contains("servers: " + one.Servers[0], one.Methods);
    }

    [Fact]
    public void The_plan_gives_the_intervals_or_what_is_missing()
    {
        Assert.Contains("3, each of length 25", Centre.Staff(Goal).Every(25).ToString());
        Assert.Contains("Every(length)", Centre.Staff(Goal).ToString());
    }

    [Fact]
    public void What_cannot_be_staffed_is_refused()
    {
        var steady = Model.Queue().ArrivalRate(1).ServiceRate(2);

        Verify.Refuses<InvalidOperationException>(() => steady.Staff(Goal), "Until(time)");
        Verify.Refuses<InvalidOperationException>(
            () => Model.Custom(_ => 1.0).Staff(Measure.Output.AtMost(1)), "Minimize");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(), "empty");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(Late.AtMost(0)), "between 0 and 1");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(Late.During(0, 5).AtMost(0.2)), "Leave out During");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(new Parameter("x", 1).AtMost(2)), "measures nothing");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(Goal).Every(0.01), "1,000 intervals");
        Verify.Refuses<ArgumentException>(() => Centre.Staff(Goal).AtStation("desk"), "Leave out AtStation");
        Verify.Refuses<InvalidOperationException>(
            () => Study(Day(1, 2), Measure.TimeInSystem.AtMost(1)).Run(), "More servers cannot meet", "from 0 to 30");
    }

    [Fact]
    public void A_result_refuses_what_it_was_not_asked()
    {
        var result = Study(Centre).Replications(480).Run();

        Verify.Refuses<ArgumentException>(() => result.Achieved(Measure.Wait), "in no condition");
        Verify.Refuses<ArgumentException>(() => result["early"], "Add them with Shifts");
        Verify.Refuses<ArgumentException>(() => result.ScheduleOf("sales"), "no pools");
    }
}
