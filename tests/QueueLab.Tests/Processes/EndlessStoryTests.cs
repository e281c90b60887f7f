using static QueueLab.Tests.Plays;

namespace QueueLab.Tests;

/// <summary>Each way in which stories can go on for ever ends with a message, or at a stop.</summary>
public class EndlessStoryTests
{
    // The trial run has fewer customers, so only the study meets what this one does.
    private const int AfterTheTrial = 3000;

    private static readonly QueueModel Poisson = Model.Queue().ArrivalRate(0.5);

    private static readonly Dictionary<string, Func<Actor, Resource, Story>> Loops = new()
    {
        ["no time"] = (me, _) => Repeat(me, 0),
        ["no end"] = (me, _) => Repeat(me, 1e-6),
        ["no await"] = async (_, a) =>
        {
            while (a.Present >= 0)
            {
            }
        },
        ["no call"] = async (_, _) =>
        {
            while (true)
            {
            }
        },
        ["deadlock"] = async (me, a) =>
        {
            await me.Take(a);
            await me.Take(a);
        },
    };

    [Fact]
    public void A_deadlock_in_a_run_with_an_end_names_who_holds_and_awaits_what() => Refused(
        At([0, 0.5], Plain, Plain, Cross),
        "deadlocked at time 1.5",
        "customer 1 (c) holds \"a\" and waits for \"b\"",
        "customer 2 (c) holds \"b\" and waits for \"a\"");

    [Fact]
    public void A_deadlock_in_steady_state_is_found_while_others_go_on() => Refused(
        Steady((me, a, b) => me.Index % 4 > 1 ? me.Delay(1) : Cross(me, a, b)),
        "holds \"a\" and waits for \"b\"",
        "holds \"b\" and waits for \"a\"");

    [Fact]
    public void A_holder_behind_a_joint_request_for_its_own_server_is_deadlocked() => Refused(
        Steady((me, a, b) =>
            me.Index % 4 > 1 ? me.Delay(1) : me.Index % 2 == 0 ? Cross(me, a, b) : me.Use([a, b], 0.1)),
        "holds \"a\" and waits for \"b\"",
        "together");

    [Fact]
    public void A_deadlock_names_stocks_conditions_and_a_process_that_holds_a_server() => Refused(
        At([0, 1, 2], sim =>
        {
            var a = sim.Station("a", Plain);
            var tank = sim.Stock("tank");
            sim.Start(async hog =>
            {
                await hog.Take(a);
                await hog.Get(tank, 1);
            });
            return me => me.Index == 0 ? me.Use(a, 1) : me.Index == 1 ? me.Get(tank, 2) : me.WaitUntil(() => false);
        }),
        "a process made by Start holds \"a\" and waits for 1 from the stock \"tank\"",
        "customer 1 (c) waits for \"a\"",
        "customer 2 (c) waits for 2 from the stock",
        "customer 3 (c) waits for a condition");

    [Fact]
    public void An_overload_that_the_trial_run_sees_is_refused_at_once() =>
        Refused(Steady((me, a, _) => me.Use(a, 3)), "\"a\"", "no steady state", "Until");

    [Theory]
    [Trait("Category", "Full")]
    [InlineData(false)]
    [InlineData(true)]
    public void An_overload_that_the_trial_run_cannot_foresee_gives_no_clean_answer(bool goesByState)
    {
        var model =
            Steady((me, a, _) => me.Use(a, goesByState ? 3 + Math.Sign(a.Waiting) : me.Index < AfterTheTrial ? 1 : 3));
        var result = model.Simulate(Measure.TimeInSystem).Customers(3e5).Threads(1).Run();
        Verify.Warns(result.Warnings, "steady state");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Customers_who_all_wait_for_a_stock_are_deadlocked_though_a_process_keeps_busy() => Refused(
        Model.Process(sim =>
        {
            var a = sim.Station("a", Plain);
            var tank = sim.Stock("tank");
            sim.Source("c", Poisson, me => me.Get(tank, 1));
            sim.Start(async worker =>
            {
                while (true)
                {
                    await worker.Use(a, 1);
                    sim.Start(errand => errand.Delay(1));
                }
            });
        }),
        "deadlocked",
        "waits for 1 from the stock");

    [Theory]
    [Trait("Category", "Full")]
    [InlineData("no time", "never lets time pass")]
    [InlineData("no await", "never lets time pass")]
    [InlineData("no end", "go on and on")]
    [InlineData("no call", "without awaiting anything")]
    public void A_loop_ends_with_a_message(string loop, string message) =>
        Refused(At([0], Plain, Loops[loop]), message);

    [Fact]
    [Trait("Category", "Full")]
    public void Stories_that_never_end_in_steady_state_are_refused() =>
        Refused(Steady((me, _, _) => Repeat(me, 1)), "go on and on");

    [Fact]
    [Trait("Category", "Full")]
    public void A_loop_that_outlives_its_journey_is_refused() =>
        Refused(
            At([0], _ => async me => await me.Within(1, part => Repeat(part, 1), cancelRest: false)).Until(5),
            "go on and on");

    [Fact]
    [Trait("Category", "Full")]
    public void A_long_time_with_nobody_present_is_no_endless_loop()
    {
        var model = At([0, 6e6], sim =>
        {
            sim.Start(clock => Repeat(clock, 1));
            return me => me.Delay(5000);
        });
        Stories.Gives(5000, Measure.TimeInSystem, model);
    }

    [Theory]
    [InlineData("no time")]
    [InlineData("no end")]
    [InlineData("no await")]
    [InlineData("deadlock")]
    public void A_stop_ends_a_study_that_is_stuck(string loop) => Stop(loop);

    [Fact]
    [Trait("Category", "Full")]
    public void A_loop_that_never_calls_the_library_can_be_stopped_again_and_again()
    {
        for (int time = 0; time < 3; time++)
        {
            Stop("no call");
        }
    }

    [Fact]
    public void A_stop_ends_a_study_that_is_overloaded()
    {
        using var stop = new CancellationTokenSource();
        var model = Steady((me, a, _) =>
        {
            if (a.Waiting > 5000)
            {
                stop.Cancel();
            }

            return me.Use(a, 3);
        });
        Verify.Warns(model.Simulate(Measure.Wait).Customers(1e6).Threads(1).Run(stop.Token).Warnings, "interrupted");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_million_customers_can_be_present_at_once()
    {
        const int Million = 1_000_000;
        var model = Model.Process(sim =>
        {
            var a = sim.Station("a", Plain);
            sim.Source("c", Plain.StartWith(Million), async me => await me.Use(a, 1));
        });
        var atFirst = Measure.InSystem.AtTime(0.5);
        var result = model.Simulate(Measure.Wait, atFirst).Threads(1).Run();
        Assert.Equal(Million, result[atFirst].Value);
        Verify.Close((Million - 1) / 2.0, result[Measure.Wait].Value, 1e-12);
    }

    private static void Stop(string loop)
    {
        using var stop = new CancellationTokenSource();
        var model = Steady((me, a, _) =>
        {
            if (me.Index != AfterTheTrial)
            {
                return me.Use(a, 1);
            }

            stop.Cancel();
            return Loops[loop](me, a);
        });
        Verify.Warns(model.Simulate(Measure.Wait).Customers(1e6).Threads(1).Run(stop.Token).Warnings, "interrupted");
    }

    private static async Story Repeat(Actor me, double time)
    {
        while (true)
        {
            await me.Delay(time);
        }
    }

    /// <summary>Takes two stations, in an order that goes by the customer.</summary>
    private static async Story Cross(Actor me, Resource a, Resource b)
    {
        using var first = await me.Take(me.Index % 2 == 0 ? a : b);
        await me.Delay(1);
        using var second = await me.Take(me.Index % 2 == 0 ? b : a);
    }

    private static ProcessModel Steady(Func<Actor, Resource, Resource, Story> story) => Model.Process(sim =>
    {
        var a = sim.Station("a", Plain);
        var b = sim.Station("b", Plain);
        sim.Source("c", Poisson, me => story(me, a, b));
    });

    private static void Refused(ProcessModel model, params string[] parts) =>
        Verify.Refuses<InvalidOperationException>(() => model.Simulate(Measure.TimeInSystem).Threads(1).Run(), parts);
}
