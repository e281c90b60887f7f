namespace QueueLab.Benchmarks.Hunter;

/// <summary>Two stations with a loop back through a delay, by Jackson's product form.</summary>
internal sealed class StoryNetworks() : Family("processes: loops")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice)
    {
        double back = dice.Between(0.05, 0.6);
        double speed = dice.Between(1, 2);
        double pause = dice.LogBetween(0.1, 200);
        double Queues(double x) => 1 / (1 - back - x) + 1 / (speed * (1 - back) - x);
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (Shapes.TimeInSystem, x => Queues(x) + pause * back / (1 - back)),
            (Shapes.Wait, x => Queues(x) - (1 + 1 / speed) / (1 - back)),
            (new(() => Measure.InSystem.AtStation("a").Exceeds(5)), x => Math.Pow(x / (1 - back), 6)));
        var dial = Shapes.RateDial(dice.Between(0.2, 0.92), 1 - back, truth);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var a = sim.Station("a", Model.Queue().ServiceRate(1));
                var b = sim.Station("b", Model.Queue().ServiceRate(speed));
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                {
                    await me.Use(a);
                    await me.Use(b);
                    while (me.Chance(back, 1, "turn"))
                    {
                        await me.Delay(pause);
                        await me.Use(a);
                        await me.Use(b);
                    }
                });
            })),
            measure,
            dial);
    }
}
