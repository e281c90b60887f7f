using MathNet.Numerics.Distributions;

namespace QueueLab.Tests;

public class LawTests
{
    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void Moments_match_their_formulas(string name)
    {
        var (dist, mean, variance) = Queues.Laws[name];
        Verify.Close(mean, dist.Mean, 1e-12);
        Verify.Close(variance, dist.Variance, 1e-12);
        Verify.Close(1 + variance / (mean * mean), Bound(dist).RelativeMoment(2), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void Draws_have_the_laws_moments_and_transform(string name)
    {
        var (dist, mean, variance) = Queues.Laws[name];
        var law = Bound(dist);
        double[] draws = Queues.Draw<Lanes256>(law.Sampler(), 100_000);
        void Expect(double exact, Func<double, double> function)
        {
            double average = draws.Average(function), spread = Math.Sqrt(draws.Average(x => Math.Pow(function(x) - average, 2)) / draws.Length);
            Assert.InRange(average, exact - 4 * spread - 1e-9, exact + 4 * spread + 1e-9);
        }

        Expect(mean, x => x);
        Expect(variance, x => (x - mean) * (x - mean));
        Expect(Math.Exp(law.LogLaplace(1 / mean)), x => Math.Exp(-x / mean));
        Assert.True(draws.Min() >= 0);
    }

    [Fact]
    public void Draws_follow_the_distribution_function()
    {
        double slow = (1 - Math.Sqrt(0.6)) / 2;
        (string Name, Func<double, double> Cdf)[] cases =
        [
            ("exponential", x => Exponential.CDF(2, x)),
            ("triangular", x => Triangular.CDF(0.5, 1.7, 0.8, x)),
            ("erlang", x => Gamma.CDF(3, 0.5, x)),
            ("gamma, large shape", x => Gamma.CDF(400, 100, x)),
            ("weibull", x => Weibull.CDF(2, 2, x)),
            ("lognormal, by its logarithm", x => LogNormal.CDF(0, 0.5, x)),
            ("pareto", x => Pareto.CDF(4, 5, x)),
            ("hyperexponential", x => 1 - slow * Math.Exp(-slow * x) - (1 - slow) * Math.Exp(-(1 - slow) * x)),
        ];
        Assert.All(cases, test =>
        {
            double[] sorted = [.. Queues.Draw<Lanes256>(Bound(Queues.Laws[test.Name].Law).Sampler(), 20_000).Order()];
            double distance = sorted.Select((x, i) => Math.Abs(test.Cdf(x) - (i + 0.5) / sorted.Length)).Max();

            // Kolmogorov's statistic passes 2.2 by chance once in 8,000 samples.
            Assert.InRange(distance * Math.Sqrt(sorted.Length), 0, 2.2);
        });
    }

    [Fact]
    public void A_lognormals_mean_and_sd_are_those_of_the_time_itself()
    {
        var law = (LogNormalLaw)Bound(Dist.LogNormal(mean: 10, sd: 5));
        Assert.Equal(2.191013, Math.Log(law.Scale), 6);
        Assert.Equal(0.472381, law.LogSd, 6);
        Assert.Equal(8.944272, law.UpperQuantile(0.5), 6);
    }

    [Fact]
    public void Measured_times_are_copied_and_their_order_does_not_matter()
    {
        double[] times = [3, 1, 2];
        var law = Dist.Empirical(times);
        times[0] = 100;
        Assert.Equal(Queues.Draw<Lanes64>(Bound(Dist.Empirical([1, 2, 3])).Sampler(), 10), Queues.Draw<Lanes64>(Bound(law).Sampler(), 10));
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name_and_value()
    {
        Verify.Refuses<ArgumentException>(() => Dist.Exponential(mean: double.NaN), "mean is NaN", "above 0");
        Verify.Refuses<ArgumentException>(() => Dist.Exponential(rate: 0), "rate is 0");
        Verify.Refuses<ArgumentException>(() => Dist.Exponential(mean: 1, rate: 1), "both");
        Verify.Refuses<ArgumentException>(() => Dist.Constant(-1), "value is -1", "0 or more");
        Verify.Refuses<ArgumentException>(() => Dist.Uniform(2, 1), "maximum is 1", "minimum, 2");
        Verify.Refuses<ArgumentException>(() => Dist.Uniform(-1, 1), "minimum is -1");
        Verify.Refuses<ArgumentException>(() => Dist.Triangular(1, 5, 3), "mode is 5");
        Verify.Refuses<ArgumentException>(() => Dist.Erlang(2.5, 1), "phases is 2.5", "whole");
        Verify.Refuses<ArgumentException>(() => Dist.Gamma(shape: 0, scale: 1), "shape is 0");
        Verify.Refuses<ArgumentException>(() => Dist.Weibull(1, double.PositiveInfinity), "scale is ∞");
        Verify.Refuses<ArgumentException>(() => Dist.LogNormal(mean: 1, sd: -2), "sd is -2");
        Verify.Refuses<ArgumentException>(() => Dist.LogNormal(mean: 1, logSd: 2), "pair");
        Verify.Refuses<ArgumentException>(() => Dist.HyperExponential(1, 0.5), "scv is 0.5", "Dist.Erlang");
        Verify.Refuses<ArgumentException>(() => Dist.Pareto(3, 0), "minimum is 0");
        Verify.Refuses<ArgumentException>(() => Dist.Empirical([]), "empty");
        Verify.Refuses<ArgumentException>(() => Dist.Empirical([1, 2, double.NaN]), "values[2] is NaN");
        Verify.Refuses<ArgumentException>(() => Dist.Empirical([-0.5]), "values[0] is -0.5");
    }

    private static Law Bound(Dist dist) => dist.Bind(ParameterValues.Defaults);
}
