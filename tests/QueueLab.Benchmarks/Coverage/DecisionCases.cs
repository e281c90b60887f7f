using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for the studies of many settings. The "decisions" command has the larger problems.</summary>
internal static class DecisionCases
{
    private static readonly Parameter Rate = new("rate", 0.6), Speed = new("speed", 1), Servers = new("servers", 1);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(Speed);

    public static IEnumerable<CoverageCase> All()
    {
        int[] counts = [1, 3];
        var sweep = Desk.ArrivalRate(0.6 * Servers).Servers(Servers).Sweep(Wait).Over(Servers, counts)
            .UntilPrecision(0.05);
        yield return new(
            "Sweep, M/M/c wait",
            () => counts.Select(count => Theory.ManyServerWait(count, 0.6)),
            seed => sweep.Seed(seed).Threads(1).Run().Cells.Select(cell => cell[Wait]))
        {
            Quick = true,
        };

        // Its intervals hold at once, and so each more often than its level.
        var screened = Wait.Compare(Enumerable.Range(1, 3)
            .Select(n => ($"{n}", Desk.Service(Dist.Erlang(phases: n, mean: 1))))).Margin(0.1);
        yield return new(
            "Compare with a margin, a value and a difference",
            () => [Theory.PollaczekKhinchine(0.6, 1 / 3.0),
                Theory.PollaczekKhinchine(0.6, 0.5) - Theory.PollaczekKhinchine(0.6, 1 / 3.0)],
            seed => screened.Customers(2e6).Seed(seed).Threads(1).Run() is var choice
                ? [choice["3"], choice.Difference("2", "3")] : [])
        {
            Quick = true,
            IsGenerous = true,
        };

        // A band is built to hold at its worst point.
        double[] rates = [0.2, 0.45, 0.7];
        var surface = Desk.Surface(Wait).Over(Rate, 0.2, 0.7).UntilPrecision(0.1).VarianceReduction(false);
        yield return new(
            "Surface, M/M/1 wait",
            () => rates.Select(rate => rate / (1 - rate)),
            seed => surface.Seed(seed).Threads(1).Run() is var fitted
                ? rates.Select(rate => fitted.At((Rate, rate))) : [])
        {
            Quick = true,
            IsGenerous = true,
        };

        yield return new("Kriging of noisy results", () => rates.Select(rate => rate / (1 - rate) * (1 + rate)), seed =>
            Kriged(seed, rates))
        {
            Quick = true,
            IsGenerous = true,
        };

        // The truth is that at each seed's own answer, so it is taken off the estimate.
        var cheapest = Model.Custom(run => run.Draw(Dist.Exponential(rate: Speed))).Minimize(Output + Speed)
            .By(Speed, 0.3, 3).Replications(2e4);
        yield return new("Minimize, the cost at its answer", () => [0], seed =>
        {
            var best = cheapest.Seed(seed).Threads(1).Run();
            return [Less(best.Value, best[Speed] + 1 / best[Speed])];
        })
        {
            Quick = true,
        };

        var day = new StaffDay("brief", 2, 10, (0.5, 0.5), 3, 3, Least: 0);
        yield return new("Staff, the share late at its answer", () => [0, 0], seed =>
        {
            var needs = day.Study.Replications(4000).Seed(seed).Threads(1).Run();
            return needs.Achieved(Late(StaffDay.Within)).Zip(day.Late([.. needs.Servers]), Less);
        })
        {
            Quick = true,
        };
    }

    private static Estimate Less(Estimate estimate, double truth) =>
        new(estimate.Value - truth, estimate.StandardError, estimate.Low - truth, estimate.High - truth,
            estimate.Confidence);

    /// <summary>Twenty results with 3% of noise, which the fit is not told.</summary>
    private static IEnumerable<Estimate> Kriged(int seed, double[] rates)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(1, 0.03, new Random(seed));
        double[] points = Grid.Even(0.2, 0.7, 20);
        var fit = Metamodel.Kriging(Rate).WithLoad(Rate)
            .Fit(points.Select(rate => new[] { rate }),
                [.. points.Select(rate => rate / (1 - rate) * (1 + rate) * noise.Sample())]);
        return rates.Select(rate => fit.At((Rate, rate)));
    }
}
