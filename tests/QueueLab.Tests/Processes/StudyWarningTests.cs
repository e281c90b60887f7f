using static QueueLab.Measure;
using static QueueLab.Tests.StudyModels;

namespace QueueLab.Tests;

/// <summary>What a short trial run cannot show of a process model is allowed for, or warned of.</summary>
public class StudyWarningTests
{
    [Fact]
    public void A_parameter_that_is_never_read_is_warned_of()
    {
        var unread = new Parameter("unread", 1);

        Verify.Warns(OneDesk.With(unread, 2).Simulate(Wait).Customers(3e4).Run().Warnings, "\"unread\" was set");
        Verify.Warns(OneDesk.Sensitivity(Wait).To(unread).Customers(6e4).Run().Warnings, "\"unread\" was set");
        Assert.Empty(OneDesk.With(Pace, 2).Simulate(Wait).Customers(5e4).Run().Warnings);
    }

    [Fact]
    public void A_class_that_is_never_seen_is_warned_of() =>
        Verify.Warns(OneDesk.Simulate(Wait.OfClass("jbo")).Customers(3e4).Run().Warnings, "\"jbo\"");

    // The turn doubles the mean of the squared service, and so the wait, but 100,000 customers will hardly meet it.
    [Theory]
    [InlineData(1e-7)]
    [InlineData(1 - 1e-7)]
    public void A_turn_too_rare_to_be_met_is_warned_of(double chance)
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("job", Arrivals, async me =>
                await (me.Chance(chance) == chance < 0.5 ? me.Use(desk, 4472) : me.Use(desk)));
        });
        var result = model.Simulate(Wait).Customers(1e5).Run();

        Assert.Contains("unseen-tail", result.WarningIds);
        Assert.True(result[Wait].Contains(2), result[Wait].ToString());
    }

    // By time 1, one run in 200 has had the event that adds a server and empties half of the tank.
    [Fact]
    public void A_level_that_code_seldom_moves_is_not_taken_for_certain()
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Servers(3).ServiceRate(1));
            var tank = sim.Stock("tank", level: 40);
            sim.Source("job", Arrivals, me => me.Use(desk));
            sim.Start(async fate =>
            {
                await fate.Delay(Dist.Uniform(0, 200));
                desk.Servers = 4;
                await fate.Get(tank, 20);
            });
        });
        Measure servers = OnDuty.AtTime(1), level = Output.Named("tank").AtTime(1);
        var study = model.Until(2).Simulate(servers, level).Replications(64);
        var results = Enumerable.Range(1, 40).Select(seed => study.Seed(seed).Run()).ToArray();

        Assert.Contains(results, result => result[servers].Value == 3);
        Assert.All(results, result => Assert.True(result[servers].Contains(3.005) && result[level].Contains(39.9)));
    }

    [Fact]
    public void A_rare_turn_counts_in_the_load_by_its_own_chance()
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("job", Arrivals, async me => await (me.Chance(1e-4) ? me.Use(desk, 5000) : me.Use(desk)));
        });

        // The turn brings 0.25, from some 40 tilted turns: an error of 0.25 / √40 = 0.04.
        Assert.InRange(model.Profile.Load.Saturating, 0.75 - 0.16, 0.75 + 0.16);
    }

    [Fact]
    public void A_rare_turn_that_changes_little_is_not_warned_of()
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("job", Arrivals, async me => await (me.Chance(1e-7) ? me.Use(desk, 3) : me.Use(desk)));
        });
        var result = model.Simulate(Wait).Customers(1e5).Run();

        Assert.Empty(result.Warnings);
        Verify.Agrees(1, result[Wait]);
    }

    [Fact]
    public void A_value_that_is_recorded_after_a_rare_turn_is_allowed_for()
    {
        var cost = Output.Named("cost");
        var model = Model.Process(sim => sim.Source("claim", Arrivals, async me =>
        {
            sim.Record("cost", me.Chance(1e-7) ? 1e7 : me.Draw(Work));
            await me.Delay(1);
        }));
        var result = model.Simulate(cost).Customers(5e4).Run();

        Assert.Contains("unseen-tail", result.WarningIds);
        Assert.True(result[cost].Contains(2), result[cost].ToString());
    }

    [Fact]
    public void An_output_feels_the_tail_of_a_stations_own_law()
    {
        var time = Output.Named("time");
        var model = Model.Process(sim =>
        {
            var service = Dist.Mixture((1 - 1e-7, Dist.Exponential(mean: 1)), (1e-7, Dist.Constant(10_000)));
            var desk = sim.Station("desk", Model.Queue().Service(service));
            sim.Source("job", Arrivals, async me =>
            {
                double came = me.Now;
                await me.Use(desk);
                sim.Record("time", me.Now - came);
            });
        });

        Assert.Contains("unseen-tail", model.Simulate(time).Customers(1e5).Run().WarningIds);
    }

    [Fact]
    public void No_load_is_claimed_where_a_story_can_tell_that_it_was_turned_away()
    {
        var model = Model.Process(sim =>
        {
            var near = sim.Station("near", Model.Queue().ServiceRate(1).WaitingRoom(0));
            var far = sim.Station("far", Model.Queue().ServiceRate(1));
            sim.Source("job", Arrivals, async me =>
            {
                if (!await me.TryUse(near))
                {
                    await me.Use(far);
                }
            });
        });

        Assert.Null(model.Profile.Load.IfSaturating);
    }

    /// <summary>Each job needs two of three servers, so they saturate at a measured load of two thirds.</summary>
    [Fact]
    public void An_overload_that_the_work_does_not_show_is_warned_of()
    {
        var model = Model.Process(sim =>
        {
            var crew = sim.Stations("hand", 3, Model.Queue());
            sim.Source("job", Arrivals, async me => await me.Use([crew[me.Index % 3], crew[(me.Index + 1) % 3]], Work));
        });

        Assert.Contains("drift", model.With(Rate, 1.1).Simulate(Wait).Customers(1e5).Run().WarningIds);
        Assert.Contains("or sooner", model.Curve(Wait).Over(Rate, 0.3, 0.6).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_crowd_is_not_multiplied_by_the_stations_that_each_story_visits() =>
        Assert.Equal(CrowdOf(Hedged(2)), CrowdOf(Hedged(16)), tolerance: 16);

    /// <summary>
    /// Beyond 19 present the server is too slow. That seldom comes, and then lasts for thousands of customers.
    /// </summary>
    [Fact]
    public void A_storm_that_only_a_crowded_start_shows_is_allowed_for()
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Capacity(50));
            sim.Source("job", Arrivals, async me =>
            {
                using var held = await me.TryTake(desk);
                if (held is not null)
                {
                    await me.Delay(me.Draw(Work) / (desk.Present > 19 ? 0.43 : 1));
                }
            });
        });
        double truth = new Benchmarks.Hunter.MarkovChain<(int Present, bool IsSlow)>((0, false), state =>
        [
            ((state.Present + 1, state.IsSlow), state.Present < 50 ? 0.5 : 0),
            ((state.Present - 1, state.Present > 20), state.Present == 0 ? 0 : state.IsSlow ? 0.43 : 1),
        ]).SteadyMean(state => state.Present);
        var result = model.Simulate(InSystem).Customers(1.5e6).Run();

        Assert.True(result[InSystem].Contains(truth), $"{result} misses {truth}.");
        Assert.True(result[InSystem].High - result[InSystem].Value > truth - 1, $"{result} leaves no room for storms.");
    }

    [Theory]
    [InlineData(1e6, true)]
    [InlineData(10, false)]
    public void Runs_that_are_short_beside_a_process_are_warned_of(double pause, bool isSlow)
    {
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue());
            double size = 0.5;
            sim.Source("job", Arrivals, async me => await me.Use(desk, size));
            sim.Start(async season =>
            {
                while (true)
                {
                    await season.Delay(Dist.Exponential(mean: pause));
                    size = 1.5 - size;
                }
            });
        });

        Assert.Equal(isSlow, model.Simulate(Wait).Customers(1e5).Run().WarningIds.Contains("short-runs"));
        Assert.Equal(isSlow, model.Profile.Load.IfSaturating is null);
    }

    private static double CrowdOf(ProcessModel model) => Crowds.Of(model.Profile.Traffic).Sum(crowd => crowd.Customers);
}
