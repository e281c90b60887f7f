using MathNet.Numerics.Distributions;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for the bootstrap. Each seed measures the true system anew, and the interval must hold that system's wait.</summary>
internal static class InputCases
{
    public const int Observations = 500;
    public const double Load = 0.7, TrueWait = Load / (1 - Load);

    public static IEnumerable<CoverageCase> All() =>
    [
        new("Bootstrap, M/M/1 at load 0.7, fitted to 500 gaps and 500 services", () => [TrueWait], seed => [Fitted(seed).Result[Measure.Wait]])
        {
            Seeds = 400,
        },
        new("Bootstrap, M/E4/1 at load 0.7, the empirical law of 110 services", () => [TrueWait * 1.25 / 2], seed =>
        {
            var service = Dist.Empirical(Gamma.Samples(new Random(seed), shape: 4, rate: 4).Take(110));
            return [Study(Model.Queue().ArrivalRate(Load).Service(service), seed, service)[Measure.Wait]];
        })
        {
            Seeds = 400,
        },
    ];

    public static (Dist Gaps, Dist Service, BootstrapResult Result) Fitted(int seed)
    {
        var random = new Random(seed);
        Dist Fit(double rate) => Dist.Fit(Exponential.Samples(random, rate).Take(Observations))["Exponential"].Law;
        var (gaps, service) = (Fit(Load), Fit(1));
        return (gaps, service, Study(Model.Queue().Arrivals(gaps).Service(service), seed, gaps, service));
    }

    private static BootstrapResult Study(Model model, int seed, params Dist[] laws) =>
        model.WithInputUncertainty(laws).Simulate(Measure.Wait).Seed(seed).Threads(1).Run();
}
