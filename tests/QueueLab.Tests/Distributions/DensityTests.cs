using CsCheck;

namespace QueueLab.Tests;

public class DensityTests
{
    private static readonly Dist[] Continuous =
    [
        Dist.Exponential(mean: 2), Dist.Uniform(1, 3), Dist.Triangular(1, 2, 5), Dist.Triangular(1, 1, 5), Dist.Triangular(0, 5, 5),
        Dist.Erlang(3, 2),
        Dist.Gamma(shape: 0.5, scale: 3), Dist.Gamma(shape: 150, scale: 0.1), Dist.Weibull(1.7, 2), Dist.LogNormal(mean: 3, sd: 4),
        Dist.HyperExponential(2, 5), Dist.Pareto(3, 2), Dist.PositiveNormal(1, 2), Dist.Beta(2, 3, 1, 4), Dist.Weibull(2, 1).Shift(3),
        Dist.Mixture((1, Dist.Exponential(mean: 1)), (3, Dist.LogNormal(mean: 9, sd: 2))),
    ];

    private static Law Of(Dist dist) => dist.Bind(ParameterValues.Defaults);

    [Fact]
    public void The_density_is_the_slope_of_the_survival() => Gen.Select(
        Gen.Int[0, Continuous.Length - 1], Property.Between(0.01, 0.99), Gen.Bool).Holds(
        draw =>
        {
            var (dist, tail, scaled) = (Continuous[draw.Item1], draw.Item2, draw.Item3);
            var law = scaled ? new ScaledLaw(Of(dist), 70) : Of(dist);
            double x = law.UpperQuantile(tail), step = 1e-6 * x;
            Assert.True(law.HasDensity);
            Assert.Equal(tail, law.Survival(x), 1e-9);
            Assert.Equal(Math.Log((law.Survival(x - step) - law.Survival(x + step)) / (2 * step)), law.LogDensity(x), 1e-5);
            Assert.Equal(double.NegativeInfinity, law.LogDensity(law.Edges.First() - step));
        },
        cases: 1000);

    [Fact]
    public void The_density_of_a_count_is_its_probability()
    {
        Dist[] counts =
        [
            Dist.Poisson(3), Dist.Binomial(5, 0.3), Dist.Geometric(0.2), Dist.Geometric(1), Dist.Geometric(0.2).Shift(-1),
            Dist.Mixture((1, Dist.Poisson(2)), (2, Dist.Geometric(0.5))),
        ];
        foreach (var law in counts.Select(Of))
        {
            Assert.True(law.HasDensity);
            Assert.Equal(double.NegativeInfinity, law.LogDensity(1.5));
            Assert.All(Enumerable.Range(-1, 12), k => Assert.Equal(law.Survival(k - 1) - law.Survival(k), Math.Exp(law.LogDensity(k)), 1e-12));
        }
    }

    [Fact]
    public void Listed_values_and_mixed_kinds_have_no_density() => Assert.All(
        [
            Dist.Constant(1), Dist.Empirical([1, 2]).Shift(1), Dist.Discrete([1], [1]), Dist.FromQuantile(p => p),
            Dist.Mixture((1, Dist.Poisson(2).Shift(0.5)), (1, Dist.Uniform(0, 1))), Dist.Mixture((1, Dist.Constant(2)), (1, Dist.Poisson(1))),
        ],
        dist => Assert.False(Of(dist).HasDensity));

    [Fact]
    public void Edges_are_the_finite_ends_of_every_part()
    {
        Assert.Equal([0, 2, 3, 5], Of(Dist.Mixture((1, Dist.Uniform(1, 4).Shift(1)), (1, Dist.Pareto(2, 3)), (1, Dist.Erlang(2, 1)))).Edges);
        Assert.Equal([0, 5], Of(Dist.Binomial(5, 0.3)).Edges);
        Assert.Equal([1], Of(Dist.Geometric(0.3)).Edges);
    }
}
