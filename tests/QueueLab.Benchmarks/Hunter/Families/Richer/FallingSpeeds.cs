namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// A server who thrashes past some count. With a room the chain may have two wells, and without one no bottom.
/// </summary>
internal sealed class FallingSpeeds() : Family("richer: falling speed")
{
    public override double ShareAtDefaults => 0.1;

    public override Problem Draw(Dice dice)
    {
        double rate = dice.Between(0.4, 0.85);
        int knee = dice.Whole(4, 40);
        double slow = Dice.Round(rate * (dice.Chance(0.7) ? dice.Between(0.5, 0.95) : dice.Between(1.05, 1.15)));
        int capacity = knee + dice.Whole(5, 80);
        double Mean(double x, int most) =>
            Chains.BirthDeath(most, _ => x, n => n <= knee ? 1 : slow).SteadyMean(n => n);
        if (dice.Chance(0.25))
        {
            return new(
                new(() => Model.Queue().ArrivalRate(rate).ServiceRate(1).Speed(n => n <= knee ? 1 : slow)),
                Shapes.InSystem,
                slow > rate ? Mean(rate, 1000) : double.PositiveInfinity);
        }

        var arrivals = new Parameter("rate", rate);
        return new(
            new(() => Model.Queue().ArrivalRate(arrivals).ServiceRate(1).Capacity(capacity)
                .Speed(n => n <= knee ? 1 : slow)),
            Shapes.InSystem,
            new Dial(arrivals, Dice.Round(0.85 * rate), Dice.Round(1.1 * rate), x => Mean(x, capacity)));
    }
}
