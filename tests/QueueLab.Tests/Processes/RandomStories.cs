using CsCheck;

namespace QueueLab.Tests;

/// <summary>
/// Stories with forks, time-outs, holds and stocks freely nested. Whatever is done while holding something has a time
/// limit, so none can deadlock. Times are multiples of a half or are drawn, so that ties are common.
/// </summary>
internal static class RandomStories
{
    public const int Tokens = 3;

    private static readonly Dist Drawn = Dist.Exponential(mean: 1);
    private static readonly Gen<double> Times = Gen.Int[0, 6].Select(halves => halves / 2.0);
    private static readonly Schedule Shifts = Schedule.Steps((0, 2), (2, 0), (3, 1)).Repeat(5);

    private static readonly Gen<QueueModel> Joinable = Gen.Select(
        Gen.OneOf(Discipline.FirstCome, Discipline.Priority, Discipline.LastCome),
        Gen.OneOf(Model.Queue(), Model.Queue().Servers(2), Model.Queue().Servers(Shifts), Model.Queue().WrapUp(Drawn)),
        (rule, queue) => queue.Discipline(rule));

    private static readonly Gen<QueueModel> Holdable = Gen.OneOf(
        Model.Queue().Patience(Drawn),
        Model.Queue().WaitingRoom(0).Retries(Drawn, atMost: 2),
        Model.Queue().Setup(Drawn),
        Model.Queue().Vacations(Drawn),
        Model.Queue().Servers(2).SeparateLines(Pick.Shortest),
        Model.Queue().Pool("p", p => p).Pool("q", p => p.Speed(2)).Discipline(Discipline.Priority),
        Model.Queue().Class("x", c => c).Class("y", c => c).Changeover(Drawn));

    /// <summary>
    /// Two stations that can be taken together, one more that can be held, and one with any features.
    /// </summary>
    public static Gen<Plot> Plots { get; } = Gen.Select(
        Joinable, Joinable, Holdable, RandomModels.RichStations, Acts(depth: 3).Array[1, 3], Times.Array[2, 7],
        (a, b, c, d, acts, arrivals) => new Plot([a, b, c, d], acts, arrivals));

    private static Gen<Act> Steps => Gen.OneOf<Act>(
        Times.Select(time => new Act($"delay {time}", (me, _) => me.Delay(time))),
        Gen.Select(Gen.Int[0, 3], Times, (at, time) =>
            new Act($"use {at} for {time}", async (me, world) => await me.TryUse(world.Stations[at], time))),
        Gen.Int[0, 3].Select(at =>
            new Act($"use {at}", async (me, world) => await me.TryUse(world.Stations[at], Drawn))),
        Gen.Const(new Act("use 3 for its own time", async (me, world) => await me.TryUse(world.Stations[3]))),
        Times.Select(time => new Act($"use both for {time}", (me, world) => me.Use(world.Stations[..2], time))),
        Gen.Const(new Act("change", async (me, _) => (me.Class, me.Priority) = me.Chance(0.5) ? ("y", 1) : ("x", -1))),
        Gen.Int[0, 2].Select(at => new Act($"wait for {at} to empty", async (me, world) =>
            await me.Within(2, part => part.WaitUntil(() => world.Stations[at].Present == 0)))),
        Gen.Bool.Select(givesUp =>
            new Act($"leave {givesUp}", async (me, world) => world.End(me, givesUp && me.Index % 2 == 1))));

    private static Gen<Act> Acts(int depth)
    {
        if (depth == 0)
        {
            return Steps;
        }

        var inner = Acts(depth - 1);
        var several = inner.Array[1, 3];
        return Gen.OneOf<Act>(
            Steps,
            Gen.Select(inner, inner, (first, second) => new Act($"{first} then {second}", async (me, world) =>
            {
                await world.Play(me, first);
                await world.Play(me, second);
            })),
            several.Select(acts => new Act($"all({Act.List(acts)})", (me, world) => me.All(acts, world.Play))),
            Gen.Select(several, Gen.Int[0, 2], Gen.Bool, (acts, count, cancels) => new Act(
                $"any {count} {cancels}({Act.List(acts)})",
                async (me, world) => await me.Any(Math.Min(count, acts.Length), acts, world.Play, cancels))),
            Gen.Select(inner, Times, Gen.Bool, (act, time, cancels) => new Act(
                $"within {time} {cancels}({act})",
                async (me, world) => await me.Within(time, part => world.Play(part, act), cancels))),
            Gen.Select(inner, Gen.Bool, (act, cancels) => new Act(
                $"while {cancels}({act})",
                async (me, world) =>
                    await me.While(() => world.Stations[0].Waiting < 2, part => world.Play(part, act), cancels))),
            Gen.Select(inner, Gen.Int[0, 3], Gen.Bool, (act, at, disposes) =>
                new Act($"hold {at} {disposes}({act})", (me, world) => Hold(me, world, act, at, disposes))),
            Gen.Select(inner, Gen.Int[1, Tokens], (act, amount) =>
                new Act($"borrow {amount}({act})", (me, world) => Borrow(me, world, act, amount))));
    }

    /// <summary>
    /// In a branch, whose end frees what is not disposed. Station 3 stands for the first two together.
    /// </summary>
    private static Story Hold(Actor me, World world, Act act, int at, bool disposes) => me.All(async holder =>
    {
        var taken = await (at == 3 ? holder.Take(world.Stations[..2]) : holder.TryTake(world.Stations[at]));
        using var held = disposes ? taken : null;
        await holder.Within(2, part => world.Play(part, act));
    });

    private static async Story Borrow(Actor me, World world, Act act, int amount)
    {
        await me.Get(world.Stock, amount);
        try
        {
            await me.Within(2, part => world.Play(part, act));
        }
        finally
        {
            await me.Put(world.Stock, amount);
        }
    }

    internal sealed record Act(string Words, Func<Actor, World, Story> Play)
    {
        public static string List(Act[] acts) => string.Join(", ", acts.AsEnumerable());

        public override string ToString() => Words;
    }

    /// <summary>Customers take the acts in turn.</summary>
    internal sealed record Plot(QueueModel[] Queues, Act[] Acts, double[] Arrivals)
    {
        public ProcessModel ToModel(Action<World> setUp = null) => Model.Process(sim =>
        {
            var world = new World(sim, this);
            setUp?.Invoke(world);
            sim.Source("x", Model.Queue().Replay(Arrivals), async me =>
            {
                world.Run = me.Strand.Run;
                await me.All(part => world.Play(part, Acts[me.Index % Acts.Length]));
                world.End(me, givesUp: false);
            });
        });

        public override string ToString() =>
            $"{Act.List(Acts)} at {string.Join(" ", Arrivals)}\n{string.Join("\n", Queues.AsEnumerable())}";
    }

    /// <summary>One run's stations and stock, and the stories' own accounts.</summary>
    internal sealed class World(ProcessRun sim, Plot plot)
    {
        private double latest;

        public Resource[] Stations { get; } = [.. plot.Queues.Select((queue, i) => sim.Station($"s{i}", queue))];

        public Stock Stock { get; } = sim.Stock("tokens", Tokens, Tokens);

        public HashSet<int> Ended { get; } = [];

        public StoryRun Run { get; set; }

        public async Story Play(Actor me, Act act)
        {
            Tick();
            await act.Play(me, this);
            Tick();
        }

        public void End(Actor me, bool givesUp)
        {
            if (Ended.Add(me.Index))
            {
                double time = sim.Now - plot.Arrivals[me.Index];
                sim.Record("time", time);
                sim.Record("time if served", givesUp ? 0 : time);
                sim.Record("gave up", givesUp ? 1 : 0);
            }

            (givesUp ? me.GiveUp : (Action)me.Leave)();
        }

        private void Tick()
        {
            Assert.True(sim.Now >= latest, $"The time went from {latest:R} to {sim.Now:R}.");
            latest = sim.Now;
        }
    }
}
