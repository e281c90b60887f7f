namespace QueueLab.Benchmarks.Hunter;

/// <summary>Routine customers who turn urgent as they wait, or parts that come back as another class.</summary>
internal sealed class ClassChanges() : Family("richer: class change")
{
    public override double ShareAtDefaults => 0.25;

    public override Problem Draw(Dice dice)
    {
        double otherMean = dice.LogBetween(0.3, 3);
        if (dice.Chance(0.5))
        {
            // Product form: sharing is insensitive to the laws, and so is the delay.
            var second = KnownLaw.Light(dice, otherMean).Code;
            var reentrant = Shapes.RateDial(
                dice.Between(0.3, 0.9), 1 / (1 + otherMean), x => otherMean / (1 - x * (1 + otherMean)));
            var rate = reentrant.Parameter;
            return new(
                new(() => Model.Network()
                    .Station("bench", Model.Queue().Discipline(Discipline.ProcessorSharing)
                        .Class("raw", c => c.ArrivalRate(rate).ServiceRate(1))
                        .Class("baked", c => c.Service(second)))
                    .Route("bench", "bench", r => r.OfClass("raw").Becomes("baked").After(Dist.Constant(2)))),
                new(() => Measure.TimeInSystem.AtStation("bench").OfClass("baked")),
                reentrant);
        }

        int room = dice.Whole(3, 15);
        double arrivals = dice.Between(0.4, 1.1);
        double Urgent(double mean) => new MarkovChain<(double Pace, int Urgent, int Routine)>((0, 0, 0), s =>
        [
            (s.Pace == 0 ? (1, 0, 0) : (s.Pace, s.Urgent, s.Routine + 1), s.Urgent + s.Routine < room ? arrivals : 0),
            ((s.Pace, s.Urgent + 1, s.Routine - 1), s.Routine / mean),
            (s.Urgent > 0 ? (1 / otherMean, s.Urgent - 1, s.Routine) : s.Routine > 0
                ? (1, 0, s.Routine - 1) : (0, 0, 0), s.Pace),
        ]).SteadyMean(s => s.Urgent);
        var patience = new Parameter("patience", dice.LogBetween(1, 20));
        return new(
            new(() => Model.Queue().Discipline(Discipline.Priority).WaitingRoom(room)
                .Class("urgent", c => c.Service(Dist.Exponential(mean: otherMean)))
                .Class("routine", c => c.ArrivalRate(arrivals).ServiceRate(1)
                    .Becomes("urgent", Dist.Exponential(mean: patience)))),
            new(() => Measure.QueueLength.OfClass("urgent")),
            new Dial(patience, Dice.Round(0.7 * patience.DefaultValue), Dice.Round(1.4 * patience.DefaultValue), Urgent)
            {
                Studies = Dial.WithWhatIf,
            });
    }
}
