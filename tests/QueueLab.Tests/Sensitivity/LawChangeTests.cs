using CsCheck;
using MathNet.Numerics;

namespace QueueLab.Tests;

public class LawChangeTests
{
    /// <summary>Every argument of every law, at a value near 2. The flags say whether it has a score, and a pathwise derivative.</summary>
    private static readonly Dictionary<string, (Func<Quantity, Dist> Law, bool Scored, bool Traced)> Arguments = new()
    {
        ["exponential rate"] = (x => Dist.Exponential(rate: x), true, true),
        ["exponential mean"] = (x => Dist.Exponential(mean: x), true, true),
        ["erlang mean"] = (x => Dist.Erlang(phases: 3, mean: x), true, true),
        ["gamma scale"] = (x => Dist.Gamma(shape: 0.7, scale: x), true, true),
        ["gamma shape"] = (x => Dist.Gamma(shape: x, scale: 3), true, true),
        ["weibull scale"] = (x => Dist.Weibull(shape: 1.7, scale: x), true, true),
        ["weibull shape"] = (x => Dist.Weibull(shape: x, scale: 3), true, true),
        ["lognormal mean"] = (x => Dist.LogNormal(mean: x, sd: 1), true, true),
        ["lognormal sd"] = (x => Dist.LogNormal(mean: 1, sd: x), true, true),
        ["lognormal logMean"] = (x => Dist.LogNormal(logMean: x, logSd: 0.5), true, true),
        ["lognormal logSd"] = (x => Dist.LogNormal(logMean: 1, logSd: x / 3), true, true),
        ["hyperexponential mean"] = (x => Dist.HyperExponential(mean: x, scv: 4), true, true),
        ["hyperexponential scv"] = (x => Dist.HyperExponential(mean: 1, scv: x), true, true),
        ["pareto shape"] = (x => Dist.Pareto(shape: 2 + x, minimum: 3), true, true),
        ["pareto minimum"] = (x => Dist.Pareto(shape: 5, minimum: x), false, true),
        ["normal mean"] = (x => Dist.PositiveNormal(mean: x, sd: 2), true, true),
        ["normal sd"] = (x => Dist.PositiveNormal(mean: 1, sd: x), true, true),
        ["beta alpha"] = (x => Dist.Beta(alpha: x, beta: 3, minimum: 1, maximum: 6), true, true),
        ["beta beta"] = (x => Dist.Beta(alpha: 2, beta: x, minimum: 0, maximum: 1), true, true),
        ["beta maximum"] = (x => Dist.Beta(alpha: 2, beta: 3, minimum: 1, maximum: x), false, true),
        ["uniform minimum"] = (x => Dist.Uniform(x, 5), false, true),
        ["uniform maximum"] = (x => Dist.Uniform(1, x), false, true),
        ["triangular maximum"] = (x => Dist.Triangular(0, 1, x), false, true),
        ["constant"] = (Dist.Constant, false, true),
        ["shift"] = (x => Dist.Exponential(mean: 1).Shift(x), false, true),
        ["shift of data"] = (x => Dist.Empirical([4, 0, 1, 9]).Shift(x), false, true),
        ["shifted law's mean"] = (x => Dist.Erlang(phases: 2, mean: x).Shift(1), true, true),
        ["mixture weight"] = (x => Dist.Mixture((x, Dist.Exponential(mean: 1)), (1, Dist.Erlang(phases: 2, mean: 5))), true, true),
        ["weight across a gap"] = (x => Dist.Mixture((x, Dist.Uniform(0, 1)), (1, Dist.Uniform(2, 3))), true, false),
        ["binomial"] = (x => Dist.Binomial(trials: 10, probability: x / 4), true, false),
        ["coin"] = (x => Dist.Binomial(trials: 1, probability: x / 4000), true, false),
        ["geometric"] = (x => Dist.Geometric(probability: x / 4), true, false),
        ["poisson"] = (Dist.Poisson, true, false),
    };

    public static TheoryData<string> Names => [.. Arguments.Keys];

    /// <summary>The densities here come from differences of the distribution function, and the paths from the quantile function.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Scores_and_pathwise_derivatives_agree_with_numerical_differentiation(string name) =>
        Gen.Select(Property.Between(1.5, 3), Property.Between(0.01, 0.99)).Holds(
            at =>
            {
                var ((value, tail), (family, scored, traced)) = (at, Arguments[name]);
                var varied = Vary(family, value);
                double x = varied.Law.UpperQuantile(tail), h = 0.01 * value, width = varied.Law.IsWhole ? 0.5 : 1e-4 * (x - varied.Law.UpperQuantile(1));
                Law At(int steps) => family(value + steps * h).Bind(ParameterValues.Defaults);
                double First(Func<Law, double> f) => (8 * (f(At(1)) - f(At(-1))) - f(At(2)) + f(At(-2))) / (12 * h);
                double Second(Func<Law, double> f) => (16 * (f(At(1)) + f(At(-1))) - f(At(2)) - f(At(-2)) - 30 * f(At(0))) / (12 * h * h);
                double LogChance(Law law) => Math.Log(law.Survival(x - width) - law.Survival(x + width));

                Assert.Equal((scored, traced), (varied.KeepsSupport[0], varied.Tangents[0] is not null));
                if (scored)
                {
                    Assert.Equal(First(LogChance), varied.Scores[0].At(x), 1e-4);
                    Assert.Equal(Second(LogChance), varied.Scores[1].At(x), 1e-3);
                }

                if (traced)
                {
                    Assert.Equal(First(law => law.UpperQuantile(tail)), varied.Tangents[0].At(x), 3e-3 * (1 + x));
                }
            },
            cases: 12);

    [Fact]
    public void They_agree_with_the_closed_forms() => Gen.Select(Property.Between(1.5, 3), Property.Between(0.1, 9)).Holds(
        at =>
        {
            var (k, x) = at;
            double l = Math.Log(x / 3), z = Math.Pow(x / 3, k);
            (string Name, double Score, double Curvature, double? Tangent)[] table =
            [
                ("exponential rate", 1 / k - x, -1 / (k * k), -x / k),
                ("erlang mean", 3 * (x - k) / (k * k), 3 * (k - 2 * x) / (k * k * k), x / k),
                ("weibull shape", 1 / k + l * (1 - z), -1 / (k * k) - z * l * l, -x * l / k),
                ("lognormal logMean", 4 * (Math.Log(x) - k), -4, x),
                ("gamma shape", l - SpecialFunctions.DiGamma(k), (SpecialFunctions.DiGamma(k - 1e-4) - SpecialFunctions.DiGamma(k + 1e-4)) / 2e-4, null),
            ];
            foreach (var (name, score, curvature, tangent) in table)
            {
                var varied = Vary(Arguments[name].Law, k);
                Assert.Equal(score, varied.Scores[0].At(x), 1e-5 * (1 + Math.Abs(score)));
                Assert.Equal(curvature, varied.Scores[1].At(x), 1e-4 * (1 + Math.Abs(curvature)));
                Assert.Equal(tangent, tangent is null ? null : varied.Tangents[0].At(x), (a, b) => a is null || Math.Abs(a.Value - b.Value) < 1e-5 * (1 + x));
            }
        },
        cases: 10);

    [Theory]
    [InlineData("exponential rate", 0)]
    [InlineData("gamma scale", 0)]
    [InlineData("coin", 0)]
    [InlineData("gamma shape", 1)]
    [InlineData("lognormal sd", 1)]
    [InlineData("normal sd", 1)]
    [InlineData("weibull shape", 2)]
    public void A_few_sums_stand_for_the_draws_where_they_can(string name, int detail) => Assert.Equal((Detail)detail, Vary(Arguments[name].Law, 2).Detail);

    private static VariedLaw Vary(Func<Quantity, Dist> family, double value)
    {
        var parameter = new Parameter("x", value);
        return new Variation(Model.Custom(_ => 0.0), [parameter], [value / 2]).LawOf(family(parameter));
    }
}
