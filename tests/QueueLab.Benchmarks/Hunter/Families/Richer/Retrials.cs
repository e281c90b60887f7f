namespace QueueLab.Benchmarks.Hunter;

/// <summary>One server with no room, and customers who try until they get through.</summary>
internal abstract class Retrials(string name, double leastLoad, double mostLoad) : Family(name)
{
    public override Problem Draw(Dice dice)
    {
        var service = KnownLaw.Light(dice, 1);
        double load = dice.Between(leastLoad, mostLoad);
        double delay = dice.LogBetween(0.5, 100);

        // Keilson, Cozzolino and Young (1968).
        double Wait(double x, double mean) => Formulas.Wait(x, service.Moment) + mean * x / (1 - x);
        var (measure, truth) = dice.Pick<(Code<Measure>, Func<double, double, double>)>(
            (Shapes.Wait, Wait),
            (new(() => Measure.InOrbit), (x, mean) => x * Wait(x, mean)),
            (new(() => Measure.Attempts), (x, mean) => 1 + Wait(x, mean) / mean));
        var times = service.Code;
        if (dice.Chance(0.3))
        {
            var pause = new Parameter("pause", delay);
            return new(
                new(() => Model.Queue().ArrivalRate(load).Service(times).WaitingRoom(0)
                    .Retries(Dist.Exponential(mean: pause))),
                measure,
                new Dial(pause, Dice.Round(0.7 * delay), Dice.Round(1.4 * delay), mean => truth(load, mean)));
        }

        var dial = Shapes.RateDial(load, 1, x => truth(x, delay));
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().ArrivalRate(rate).Service(times).WaitingRoom(0)
                .Retries(Dist.Exponential(mean: delay))),
            measure,
            dial);
    }
}

internal sealed class OrdinaryRetrials() : Retrials("richer: retries", 0.1, 0.75)
{
    public override double ShareAtDefaults => 0.2;
}

internal sealed class NearlyFullRetrials() : Retrials("richer: retries near saturation", 0.85, 0.97)
{
    public override double ShareAtDefaults => 0.03;
}
