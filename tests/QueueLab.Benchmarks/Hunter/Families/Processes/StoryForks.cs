namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// Two tasks that join (Nelson and Tantawi 1988), or copies of which the first to end cancels the rest.
/// </summary>
internal sealed class StoryForks() : Family("processes: forks")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice) => dice.Chance(0.5) ? Joined(dice) : Hedged(dice);

    private static Problem Joined(Dice dice)
    {
        var dial = Shapes.RateDial(dice.Between(0.1, 0.92), 1, x => (12 - x) / 8 / (1 - x));
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var shards = sim.Stations("shard", 2, Model.Queue().ServiceRate(1));
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                    await me.All(shards, async (part, shard) => await part.Use(shard)));
            })),
            Shapes.TimeInSystem,
            dial);
    }

    /// <summary>The copies start together, so they are one server with the sum of their rates.</summary>
    private static Problem Hedged(Dice dice)
    {
        int copies = dice.Whole(2, 4);
        double level = dice.Pick(0.5, 0.9, 0.99);
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double>)>(
            (Shapes.TimeInSystem, x => 1 / (copies - x)),
            (new(() => Measure.TimeInSystem.Quantile(level)), x => -Math.Log(1 - level) / (copies - x)));
        var dial = Shapes.RateDial(dice.Between(0.1, 0.92), copies, truth);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Process(sim =>
            {
                var shards = sim.Stations("shard", copies, Model.Queue().ServiceRate(1));
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                    await me.Any(1, shards, async (part, shard) => await part.Use(shard)));
            })),
            measure,
            dial);
    }
}
