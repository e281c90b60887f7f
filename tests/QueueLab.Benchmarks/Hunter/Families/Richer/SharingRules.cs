namespace QueueLab.Benchmarks.Hunter;

/// <summary>Short and long exponential jobs, which share a server by weight or up to a limit.</summary>
internal sealed class SharingRules() : Family("richer: sharing")
{
    public override double ShareAtDefaults => 0.15;

    public override Problem Draw(Dice dice)
    {
        double longMean = dice.LogBetween(2, 30);
        double longShare = Dice.Round(dice.Between(0.2, 0.7) / longMean);
        double capacity = 1 / (1 - longShare + longShare * longMean);
        double load = dice.Between(0.3, 0.8);
        if (dice.Chance(0.5))
        {
            int limit = dice.Whole(2, 5);
            var limited = Shapes.RateDial(load, capacity, x => NumberUnderLimit(x, longShare, longMean, limit));
            var arrivals = limited.Parameter;
            var times = KnownLaw.Mixture(KnownLaw.Exponential(1), longShare, KnownLaw.Exponential(longMean)).Code;
            return new(
                new(() =>
                    Model.Queue().ArrivalRate(arrivals).Service(times).Discipline(Discipline.Sharing(limit: limit))),
                Shapes.InSystem,
                limited);
        }

        // The short jobs' time in the system, by Fayolle, Mitrani and Iasnogorodski (1980).
        double weight = dice.LogBetween(0.1, 10);
        double Time(double x)
        {
            double shortLoad = x * (1 - longShare);
            double longLoad = x * longShare * longMean;
            double spare = weight * (1 - shortLoad) + (1 - longLoad) / longMean;
            return (1 + longLoad * (1 - weight) / spare) / (1 - shortLoad - longLoad);
        }

        var dial = Shapes.RateDial(load, capacity, Time);
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().Discipline(Discipline.Sharing(weight: job => job.Class == "short" ? weight : 1))
                .Class("short", c => c.ArrivalRate(rate * (1 - longShare)).ServiceRate(1))
                .Class("long", c => c.ArrivalRate(rate * longShare).Service(Dist.Exponential(mean: longMean)))),
            new(() => Measure.TimeInSystem.OfClass("short")),
            dial);
    }

    /// <summary>A job is found to be long or short as it is let in.</summary>
    private static double NumberUnderLimit(double rate, double longShare, double longMean, int limit)
    {
        ((int, int), double)[] To(int present, int longOnes, bool letsIn, double pace) => letsIn
            ? [((present, longOnes + 1), pace * longShare), ((present, longOnes), pace * (1 - longShare))]
            : [((present, longOnes), pace)];

        return new MarkovChain<(int Present, int Long)>((0, 0), s =>
        {
            int sharing = Math.Min(s.Present, limit);
            double each = 1.0 / Math.Max(1, sharing);
            return
            [
                .. To(s.Present + 1, s.Long, s.Present < limit, s.Present < 2500 ? rate : 0),
                .. To(s.Present - 1, s.Long, s.Present > limit, (sharing - s.Long) * each),
                .. To(s.Present - 1, s.Long - 1, s.Present > limit, s.Long * each / longMean),
            ];
        }).SteadyMean(s => s.Present);
    }
}
