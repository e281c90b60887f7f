namespace QueueLab.Benchmarks.Hunter;

/// <summary>A server who slows down when crowded, and customers whose retries keep it crowded.</summary>
internal sealed class RetryStorms() : Family("richer: retry storms")
{
    public override double ShareAtDefaults => 0.05;

    public override Problem Draw(Dice dice)
    {
        int capacity = dice.Whole(6, 25);
        int knee = dice.Whole(capacity / 2, capacity - 2);
        double rate = dice.Between(0.3, 0.8);
        double slow = Dice.Round(rate * dice.Between(0.4, 1.3));
        double delay = dice.LogBetween(1, 8);
        double chance = dice.Chance(0.2) && slow < rate ? 1 : dice.Between(0.7, 0.95);
        var (measure, value) = dice.Pick<(Code<Measure>, Func<(int Present, int Orbit), double>)>(
            (Shapes.InSystem, s => s.Present + s.Orbit),
            (new(() => Measure.InOrbit), s => s.Orbit));
        return new(
            new(() => Model.Queue().ArrivalRate(rate).ServiceRate(1).Capacity(capacity).Speed(n => n <= knee ? 1 : slow)
                .Retries(Dist.Exponential(mean: delay), probability: chance)),
            measure,
            chance == 1
                ? double.PositiveInfinity
                : Chains.Retrials(rate, capacity, n => n <= knee ? 1 : slow, delay, chance).SteadyMean(value));
    }
}
