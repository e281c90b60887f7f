namespace QueueLab.Benchmarks;

/// <summary>The exact bits of studies that use every sampler, both engines and both stopping rules.</summary>
internal static class Fingerprint
{
    public static string Take(int threads)
    {
        var rate = new Parameter("rate", 0.7);
        var desk = Model.Queue().ArrivalRate(rate).ServiceRate(1);
        QueueModel[] models =
        [
            desk,
            desk.Service(Dist.LogNormal(mean: 3, sd: 2)).Servers(3),
            desk.Arrivals(Dist.Erlang(phases: 2, mean: 1)).ArrivalRate(rate).Service(Dist.Empirical([0.2, 0.9, 1.9])),
        ];
        var estimates = models.SelectMany(model => new[]
        {
            model.Simulate(Measure.Wait).Customers(200_000).Threads(threads).Run()[Measure.Wait],
            model.Simulate(Measure.InSystem).UntilPrecision(0.03).Threads(threads).Run()[Measure.InSystem],
            model.Curve(Measure.Wait).Over(rate, 0.4, 0.8).Customers(300_000).Threads(threads).Run().At(0.7),
            model.Curve(Measure.Wait).Over(rate, 0.4, 0.8).UntilPrecision(0.1).Threads(threads).Run().Solve(1.5),
        });
        var centre = desk.ArrivalRate(2).Servers(2).Patience(Dist.Weibull(2, 1)).Discipline(Discipline.Random);
        var tail = Measure.Wait.Quantile(0.9);
        estimates = estimates.Concat(
        [
            centre.Simulate(tail).Customers(100_000).Threads(threads).Run()[tail],
            centre.Until(10).Simulate(tail).Replications(1001).Threads(threads).Run()[tail],
        ]);
        return string.Join('\n', estimates.Select(estimate => FormattableString.Invariant($"{estimate.Value:R} {estimate.Low:R} {estimate.High:R}")));
    }
}
