using static QueueLab.Tests.Plays;

#pragma warning disable CS4014, CA5394 // The mistakes are the point.

namespace QueueLab.Tests;

/// <summary>Each mistake that the first run of a story shows, and its message.</summary>
public class StoryMistakeTests
{
    [Fact]
    public void Awaiting_anything_else_is_refused()
    {
        Refused(async (_, _) => await Task.Delay(60_000), "not part of the simulation", "await me.Delay", "customer 1");
        Refused(async (_, _) => await Task.Yield(), "not part of the simulation");
    }

    [Fact]
    public void A_helper_that_returns_a_task_is_refused()
    {
        static async Task Helper(Actor me) => await me.Delay(1);
        Refused(
            async (me, _) => await Helper(me),
            "Delay was awaited in an async function that returns a Task",
            "Story<T>");
        Refused(async (me, _) => Helper(me), "returns a Task");
    }

    [Fact]
    public void A_call_that_is_never_awaited_is_refused()
    {
        static async Story Helper(Actor me) => await me.Delay(1);
        Refused(async (me, a) => me.Use(a, 1), "A call to Use", "never awaited");
        Refused(async (me, a) => me.Take(a), "A call to Take", "never awaited");
        Refused(async (me, _) => Helper(me), "A call to Delay", "never awaited");
        Refused(
            async (me, a) =>
            {
                me.Delay(1);
                await me.Use(a, 1);
            },
            "A call to Delay");
    }

    [Fact]
    public void A_call_that_is_awaited_twice_is_refused()
    {
        Refused(
            async (me, _) =>
            {
                var delay = me.Delay(1);
                await delay;
                await delay;
            },
            "taken twice");
        Refused(
            At([0, 1], _ =>
            {
                Story? shared = null;
                return async me => await (shared ??= me.Delay(5));
            }),
            "taken twice");
    }

    [Fact]
    public void An_actor_is_refused_in_its_own_branch_and_after_its_end()
    {
        Refused((me, a) => me.All(_ => me.Use(a, 1)), "Use was called on another actor", "not me");
        Refused(
            async (me, _) =>
            {
                Actor kept = null;
                await me.All(part => (kept = part).Delay(1));
                await kept.Delay(1);
            },
            "after its actor's function had ended");
    }

    [Fact]
    public void A_mistake_ends_the_run_even_if_the_story_catches_it() => Refused(
        (me, _) => me.All(async _ =>
        {
            try
            {
                await me.Delay(1);
            }
            catch (InvalidOperationException)
            {
            }
        }),
        "another actor");

    [Fact]
    public void A_branch_that_will_not_be_cancelled_is_refused() => Refused(
        async (me, _) => await me.Within(1, async part =>
        {
            while (true)
            {
                try
                {
                    await part.Delay(5);
                }
                catch (OperationCanceledException)
                {
                }
            }
        }),
        "keeps catching the cancellation");

    [Fact]
    public void A_hold_cannot_be_carried_out_of_its_branch() => Refused(
        async (me, a) =>
        {
            Hold held = null;
            await me.Within(2, async part =>
            {
                held = await part.Take(a);
                await part.Delay(1);
            });
            held.Dispose();
        },
        "had freed its server already");

    [Fact]
    public void A_branch_that_only_takes_a_server_would_hold_nothing() => Refused(
        async (me, a) =>
        {
            await me.Within(1, async part => await part.Take(a));
            await me.Delay(5);
        },
        "would free it again at once");

    [Fact]
    public void A_station_refuses_what_it_cannot_answer()
    {
        var one = Dist.Constant(1);
        QueueModel[] losing =
        [
            Plain.WaitingRoom(1), Plain.Patience(one), Plain.Balking(_ => 0.5),
            Plain.Discipline(Discipline.Priority.Preemptive(Preemption.Drop)),
        ];
        Assert.All(losing, queue => Refused(At([0], queue, (me, a) => me.Use(a, 1)), "\"a\"", "Call TryUse"));
        Refused(At([0], Plain.Patience(one), async (me, a) => await me.Take(a)), "Call TryTake");
        Refused(
            At([0], Plain.Breakdowns(one, one), async (me, a) => await me.Take(a)),
            "no meaning for a server that is held");
        Refused(At([0], Plain, Plain.Setup(one), (me, a, b) => me.Use([a, b], 1)), "\"b\"", "cannot be taken together");
        Refused((me, a) => me.Use(a), "has no service");
        Refused((me, a) => me.Use([a, a], 1), "twice");
        Refused((me, _) => me.Delay(-1), "time", "-1");
        Refused((me, _) => me.Delay(double.NaN), "time", "NaN");
    }

    [Fact]
    public void Stocks_and_outputs_refuse_what_has_no_meaning()
    {
        Refused(At([0], sim => sim.Stock("tank", capacity: 5) is var tank ? me => me.Get(tank, 6) : null), "at most 5");
        Refused(At([0], sim => async _ => sim.Record("x", double.NaN)), "\"x\"", "finite");
        Refused(
            At([0, 1], sim => async me => ((Action<string, double>)(me.Index == 0 ? sim.Record : sim.Track))("x", 1)),
            "one kind");
    }

    [Fact]
    public void Runs_that_share_a_variable_or_use_Random_are_refused()
    {
        int shared = 0;
        var random = new Random(1);
        Refused((me, a) => me.Use(a, ++shared), "does not repeat itself", "declared outside the set-up function");
        Refused((me, _) => me.Delay(random.NextDouble()), "does not repeat itself", "Random");
        Refused(
            At([0], sim => sim.Station($"a{shared++}", Plain) is var a ? me => me.Use(a, 1) : null),
            "does not repeat itself");
    }

    [Fact]
    public void An_exception_comes_with_its_stack_its_time_and_the_seed()
    {
        static async Story Faulty(Actor me)
        {
            await me.Delay(0.5);
            _ = me.Index == 3000 ? throw new FormatException("Oh no.") : 0;
        }

        // The trial run stops at 2,000 customers, so it is the study that meets it.
        var model =
            Model.Process(sim => sim.Source("c", Plain.Arrivals(Dist.Constant(1)), me => me.All(Faulty))).Until(4000);
        Action[] studies =
            [() => model.Trace(seed: 7), () => model.Simulate(Measure.TimeInSystem).Seed(7).Threads(2).Run()];
        Assert.All(studies, study =>
        {
            var thrown = Assert.Throws<StoryException>(study);
            Assert.Equal((3001.5, 7), (thrown.Time, thrown.Seed));
            Assert.Contains(nameof(Faulty), Assert.IsType<FormatException>(thrown.InnerException).StackTrace);
            Assert.Contains("customer 3,001 (c) threw FormatException", thrown.Message);
            Assert.EndsWith("with seed 7: Oh no.", thrown.Message);
        });
    }

    private static void Refused(Func<Actor, Resource, Story> story, params string[] parts) =>
        Refused(At([0], Plain, story), parts);

    private static void Refused(ProcessModel model, params string[] parts) =>
        Verify.Refuses<InvalidOperationException>(() => model.Simulate(Measure.TimeInSystem).Run(), parts);
}
