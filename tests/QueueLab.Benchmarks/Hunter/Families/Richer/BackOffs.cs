namespace QueueLab.Benchmarks.Hunter;

/// <summary>Two retries at most, of which the second comes much later.</summary>
internal sealed class BackOffs() : Family("richer: back-off")
{
    public override double ShareAtDefaults => 0.2;

    public override Problem Draw(Dice dice)
    {
        int servers = dice.Whole(1, 2);
        double first = dice.LogBetween(0.1, 1);
        double second = Dice.Round(first * dice.LogBetween(2, 8));

        // Neither orbit is fuller than a Poisson count with a mean of 8, which passes the cut with a chance of 1e-13.
        const int Cut = 36;
        double Truth(double x) => new MarkovChain<(int Busy, int First, int Second)>((0, 0, 0), s => s.Busy < servers
            ?
            [
                ((s.Busy + 1, s.First, s.Second), x),
                ((s.Busy + 1, s.First - 1, s.Second), s.First / first),
                ((s.Busy + 1, s.First, s.Second - 1), s.Second / second),
                ((s.Busy - 1, s.First, s.Second), s.Busy),
            ]
            :
            [
                ((s.Busy, s.First + 1, s.Second), s.First + s.Second < Cut ? x : 0),
                ((s.Busy, s.First - 1, s.Second + 1), s.First / first),
                ((s.Busy, s.First, s.Second - 1), s.Second / second),
                ((s.Busy - 1, s.First, s.Second), s.Busy),
            ]).SteadyMean(s => s.First + s.Second);
        var dial = Shapes.RateDial(dice.Between(0.2, 0.7), 1.2, Truth) with { Studies = Dial.WithWhatIf };
        var rate = dial.Parameter;
        return new(
            new(() => Model.Queue().ArrivalRate(rate).ServiceRate(1).Servers(servers).WaitingRoom(0)
                .Retries(retry => Dist.Exponential(mean: retry == 1 ? first : second), atMost: 2)),
            new(() => Measure.InOrbit),
            dial);
    }
}
