namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// A server who slows down once the line is long, and is then slow to recover, as in a storm of retries.
/// </summary>
internal sealed class Storms() : Family("processes: storms")
{
    public override double ShareAtDefaults => 0.05;

    public override Problem Draw(Dice dice)
    {
        double rate = dice.Between(0.4, 0.6);
        int edge = dice.Whole(12, 24);
        int most = edge + dice.Whole(15, 25);
        double slow = Dice.Round(rate / dice.Between(1.1, 1.3));
        var chain = new MarkovChain<(int Present, bool IsSlow)>((0, false), s =>
        [
            ((s.Present + 1, s.IsSlow), s.Present < most ? rate : 0),
            ((s.Present - 1, s.Present - 1 > edge), s.Present == 0 ? 0 : s.IsSlow ? slow : 1),
        ]);
        var (measure, value) = dice.Pick<(Code<Measure>, Func<(int Present, bool IsSlow), double>)>(
            (Shapes.InSystem, s => s.Present),
            (new(() => Measure.Blocked), s => s.Present == most ? 1 : 0));
        return new(
            new(() => Model.Process(sim =>
            {
                var desk = sim.Station("desk", Model.Queue().Capacity(most));
                var work = Dist.Exponential(mean: 1);
                sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
                {
                    using var held = await me.TryTake(desk);
                    if (held is not null)
                    {
                        await me.Delay(me.Draw(work, "work") / (desk.Present > edge ? slow : 1));
                    }
                });
            })),
            measure,
            chain.SteadyMean(value));
    }
}
