namespace QueueLab.Benchmarks.Hunter;

/// <summary>What stories record, track and keep in stock.</summary>
internal sealed class StoryOutputs() : Family("processes: outputs")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice) => dice.Chance(0.5) ? Waits(dice) : BaseStock(dice);

    /// <summary>The wait and the line of M/G/1, which the library cannot know for what they are.</summary>
    private static Problem Waits(Dice dice)
    {
        var service = dice.Pick(KnownLaw.Light(dice, 1), KnownLaw.Heavy(dice, 1), KnownLaw.RarelyLong(dice));
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (new(() => Measure.Output.Named("wait")), x => Formulas.Wait(x, service.Moment)),
            (new(() => Measure.Output.Named("line")), x => x * Formulas.Wait(x, service.Moment)));
        var dial = Shapes.RateDial(dice.Between(0.1, 0.85), 1 / service.Mean, truth);
        var rate = dial.Parameter;
        var times = service.Code;
        bool isOwn = dice.Chance(0.5);
        return new(
            new(() => Model.Process(sim =>
            {
                Dist work = times;
                var turn = sim.Station("turn", Model.Queue());
                var desk = sim.Station("desk", Model.Queue().Service(work));
                int line = 0;
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                {
                    double came = me.Now;
                    sim.Track("line", ++line);
                    using var held = await me.Take(turn);
                    sim.Track("line", --line);
                    sim.Record("wait", me.Now - came);
                    await (isOwn ? me.Use(desk) : me.Use(desk, work, line: 1));
                });
            })),
            measure,
            dial);
    }

    /// <summary>Each demand orders one unit from a single machine, so the orders outstanding are as in M/M/1.</summary>
    private static Problem BaseStock(Dice dice)
    {
        int units = dice.Whole(1, 15);
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (new(() => Measure.Output.Named("shelf")), x => units - x * (1 - Math.Pow(x, units)) / (1 - x)),
            (Shapes.Wait, x => Math.Pow(x, units) / (1 - x)),
            (new(() => Measure.Output.Named("short").AsShare()), x => Math.Pow(x, units)));
        var dial = Shapes.RateDial(dice.Between(0.4, 0.9), 1, truth);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var machine = sim.Station("machine", Model.Queue().ServiceRate(1));
                var shelf = sim.Stock("shelf", units);
                sim.Source("demand", Model.Queue().ArrivalRate(rate), async me =>
                {
                    sim.Record("short", shelf.Level == 0 ? 1 : 0);
                    sim.Start(async order =>
                    {
                        await order.Use(machine);
                        await order.Put(shelf, 1);
                    });
                    await me.Get(shelf, 1);
                });
            })),
            measure,
            dial);
    }
}
