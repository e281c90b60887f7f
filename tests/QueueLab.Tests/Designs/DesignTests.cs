using CsCheck;

namespace QueueLab.Tests;

public class DesignTests
{
    /// <summary>Table 1a of Cheng and Kleijnen (1999), recomputed.</summary>
    [Theory]
    [InlineData(11552, new[] { 0.5, 0.95 }, new[] { 0.022, 0.978 })]
    [InlineData(9746, new[] { 0.5, 0.756, 0.95 }, new[] { 0.013, 0.119, 0.868 })]
    [InlineData(9680, new[] { 0.5, 0.617, 0.819, 0.95 }, new[] { 0.009, 0.039, 0.191, 0.761 })]
    [InlineData(10383, new[] { 0.5, 0.564, 0.705, 0.859, 0.95 }, new[] { 0.007, 0.024, 0.064, 0.258, 0.647 })]
    [InlineData(11571, new[] { 0.5, 0.542, 0.641, 0.769, 0.885, 0.95 }, new[] { 0.006, 0.017, 0.035, 0.090, 0.309, 0.542 })]
    public void Designs_with_pinned_ends_match_the_published_table(double value, double[] points, double[] shares)
    {
        var problem = Delay(points.Length - 1);
        AssertDesign(problem, DesignOptimizer.OptimizePinned(problem), value, points, shares);
    }

    [Theory]
    [InlineData(1508.83978, new[] { 0.5, 0.768141 }, new[] { 0.119729, 0.880271 })]
    [InlineData(11551.8096, new[] { 0.5, 0.540618, 0.63884, 0.765667, 0.881649, 0.947742 }, new[] { 0.006218, 0.017458, 0.035045, 0.088223, 0.293427, 0.55963 })]
    public void Designs_with_free_ends_match_an_independent_optimiser(double value, double[] points, double[] shares)
    {
        var problem = Delay(points.Length - 1);
        AssertDesign(problem, DesignOptimizer.Optimize(problem), value, points, shares);
    }

    [Theory]
    [InlineData(1, 2657.7679, 0.541757327)]
    [InlineData(5, 36116.1393, 0.144966934)]
    public void An_even_grid_gets_its_true_value_and_bound(int degree, double value, double bound)
    {
        var assessment = Delay(degree).Assess(Support.Of(Grid.Even(0.5, 0.95, 10).Select(x => (x, 1.0))));
        Verify.Close(value, assessment.Value, 1e-6);
        Verify.Close(bound, assessment.Efficiency(), 1e-3);
    }

    [Fact]
    public void Every_optimum_comes_with_its_proof() =>
        Gen.Select(Gen.Int[1, 14], Property.Between(0.02, 0.7), Property.Between(0.75, 0.995), Property.Between(0, 5)).Holds(
            draw =>
            {
                var (degree, from, to, power) = draw;
                var problem = new DesignProblem(Metamodel.Polynomial(degree).WithPole(1).WithVariance(x => x / Math.Pow(1 - x, power)), from, to, Criterion.AverageVariance());
                Assert.InRange(problem.Assess(DesignOptimizer.Optimize(problem)).Efficiency(), 0.9999, 1);
            },
            cases: 60);

    [Fact]
    public void Effort_follows_the_priorities_but_is_never_taken_back()
    {
        Assert.Equal([10, 30, 60], Allocation.Spread(100, [1, 3, 6], [0, 0, 0]));
        Assert.Equal([40, 20, 40, 5], Allocation.Spread(105, [1, 3, 6, 0], [40, 1, 1, 5]));
    }

    [Fact]
    public void Demands_are_met_at_the_least_cost()
    {
        // One demand has Neyman's solution, nᵢ = √aᵢ Σ√a. A weaker second one changes nothing.
        Assert.Equal([3, 6], Allocation.Meet([[1, 4], [1, 1]]), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal([7, 2], Allocation.Meet([[7, 0], [0, 2]]), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static DesignProblem Delay(int degree) => new(Metamodel.Polynomial(degree).WithPole(1).WithVariance(x => x / Math.Pow(1 - x, 4)), 0.5, 0.95, Criterion.AverageVariance());

    private static void AssertDesign(DesignProblem problem, Support found, double value, double[] points, double[] shares)
    {
        Assert.Equal(points, found.Points, (a, b) => Math.Abs(a - b) <= 0.001);
        Assert.Equal(shares, found.Shares, (a, b) => Math.Abs(a - b) <= 0.001);
        Verify.Close(value, problem.Assess(found).Value, 1e-4);
    }
}
