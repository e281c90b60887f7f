namespace QueueLab.Benchmarks.Hunter;

/// <summary>Neuts's general bulk service, by its chain.</summary>
internal sealed class BatchServices() : Family("richer: batches")
{
    public override double ShareAtDefaults => 0.15;

    public override Problem Draw(Dice dice)
    {
        int most = dice.Whole(2, 12);
        int least = dice.Whole(1, most);
        var (measure, value) = dice.Pick<(Code<Measure>, Func<(int Waiting, bool IsBusy), double>)>(
            (new(() => Measure.QueueLength), s => s.Waiting),
            (new(() => Measure.Utilization), s => s.IsBusy ? 1 : 0));

        // At a load of 0.93 the line's tail falls by a factor of e^0.13 or more in each batch.
        int cut = 220 * most;
        double Truth(double x) => new MarkovChain<(int Waiting, bool IsBusy)>((0, false), s =>
        [
            (!s.IsBusy && s.Waiting + 1 == least ? (0, true) : (s.Waiting + 1, s.IsBusy), s.Waiting < cut ? x : 0),
            (s.Waiting >= least ? (Math.Max(0, s.Waiting - most), true) : (s.Waiting, false), s.IsBusy ? 1 : 0),
        ]).SteadyMean(value);
        var dial = Shapes.RateDial(dice.Between(0.2, 0.9), most, Truth);
        var rate = dial.Parameter;
        return new(new(() => Model.Queue().ArrivalRate(rate).ServiceRate(1).ServeInBatches(least, most)), measure,
            dial);
    }
}
