namespace QueueLab.Benchmarks.Hunter;

/// <summary>Urgent jobs interrupt the others, whose service restarts, is drawn anew or is dropped.</summary>
internal sealed class Preemptions() : Family("richer: preemption")
{
    public override double ShareAtDefaults => 0.08;

    public override Problem Draw(Dice dice)
    {
        double urgentRate = dice.Between(0.05, 0.6);
        double urgentMean = Dice.Round(dice.Between(0.05, 0.4) / urgentRate);
        var fate = dice.Pick(Preemption.Restart, Preemption.Restart, Preemption.Resample, Preemption.Drop);
        Code<Preemption> rule = fate switch
        {
            Preemption.Restart => new(() => Preemption.Restart),
            Preemption.Resample => new(() => Preemption.Resample),
            _ => new(() => Preemption.Drop),
        };
        double longSize = dice.Between(2, 6);
        bool isExponential = dice.Chance(0.4);
        Code<Dist> times = isExponential
            ? new(() => Dist.Exponential(mean: 1))
            : new(() => Dist.Mixture((0.9, Dist.Constant(0.5)), (0.1, Dist.Constant(longSize))));
        var server = new InterruptedServer(urgentRate, urgentMean, fate, isExponential ? null : longSize);

        // A restart's load is only a bound, so some of these are overloaded and cannot be refused.
        bool isSwamped = fate is Preemption.Restart && dice.Chance(0.2);
        double load = isSwamped ? 1 + dice.LogBetween(0.02, 0.2) : dice.Between(0.2, 0.8);
        var dial = Shapes.RateDial(load, server.Capacity, server.Number);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().Discipline(Discipline.Priority.Preemptive(rule))
                .Class("urgent", c => c.ArrivalRate(urgentRate).Service(Dist.Exponential(mean: urgentMean)))
                .Class("routine", c => c.ArrivalRate(rate).Service(times))),
            new(() => Measure.InSystem.OfClass("routine")),
            dial);
    }
}
