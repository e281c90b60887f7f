using CsCheck;
using QueueLab.Benchmarks;

namespace QueueLab.Tests;

public class DesignTests
{
    private static readonly Metamodel Delay = Metamodel.Polynomial(2).WithPole(1).WithVariance(x => Math.Pow(1 - x, -4));
    private static readonly DesignPlan Plan = Design.For(Delay).Over(0.5, 0.95);

    [Fact]
    public void Every_criterion_is_proven_on_random_problems() =>
        Assert.All(Enumerable.Range(1, 45), seed => Assert.InRange(RandomDesigns.Draw(seed).Plan.Optimize().Efficiency, 0.9999, 1));

    [Fact]
    public void A_quadratic_has_its_textbook_designs()
    {
        var plan = Design.For(Metamodel.Polynomial(2)).Over(-1, 1);
        Verify.Close(32 / 15.0, plan.Optimize().Value, 1e-9);
        Verify.Close(1, plan.Minimize(Criterion.VarianceOfSlope(0)).Optimize().Value, 1e-4);
        Verify.Close(16, plan.Minimize(Criterion.VarianceOfSlope(1)).Optimize().Value, 1e-6);
        Verify.Close(49, plan.Minimize(Criterion.VarianceAt(2)).Optimize().Value, 1e-9);
        Assert.Equal([0.25, 0, 0.5, 0, 0.25], plan.WithPoints(-1, -0.5, 0, 0.5, 1).Optimize().Weights, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([25, 0, 50, 0, 25], plan.WithPoints(1, 0.5, 0, -0.5, -1).Optimize().Allocate(100));
    }

    [Fact]
    public void Weights_and_relative_variances_enter_the_average()
    {
        // A line through equal shares at 0 and 1 has the variance 2(x² + (1 - x)²).
        static double Value(Criterion criterion) => Design.For(Metamodel.Polynomial(1)).Minimize(criterion).Evaluate([0, 1], [1, 1]).Value;
        Verify.Close(7 / 5.0, Value(Criterion.AverageVariance().Weighted(x => x * x)), 1e-12);
        Verify.Close(9 - 12 * Math.Log(2), Value(Criterion.AverageVariance().RelativeTo(x => 1 + x)), 1e-12);
    }

    [Fact]
    public void An_average_is_right_very_near_the_pole() =>
        Verify.Close((1e7 - 1) / (1 - 1e-7), Design.For(Metamodel.Polynomial(0).WithPole(1)).Over(0, 1 - 1e-7).Evaluate([0], [1]).Value, 1e-7);

    [Fact]
    public void Many_given_points_do_nearly_as_well_as_free_ones() =>
        Assert.InRange(Plan.WithPoints(Grid.Even(0.5, 0.95, 200)).Optimize().Value / Plan.Optimize().Value, 1, 1.0001);

    [Fact]
    public void An_end_with_a_known_value_is_not_pinned()
    {
        var design = Design.For(Delay.Through(0, 0)).Over(0, 0.9).PinEnds().Optimize();
        Assert.Equal((2, 0.9), (design.Points.Count, design.Points[^1]));
        Assert.InRange(design.Points[0], 0.1, 0.8);
    }

    [Fact]
    public void The_variance_of_a_pole_is_that_of_its_fit()
    {
        var form = Metamodel.Polynomial(1).WithUnknownPole(near: 2, order: 1.5);
        var best = Design.For(form).Over(0, 1.8).Minimize(Criterion.VarianceOfPole).Optimize();
        var fit = form.FitMeans(best.Points, best.Points.Select(x => (1 + x) / Math.Pow(2 - x, 1.5)), best.Weights.Select(share => 1e-3 / Math.Sqrt(share)));
        Verify.Close(1e-3 * Math.Sqrt(best.Value) / 3, fit.Pole.StandardError, 1e-5);
    }

    [Theory]
    [InlineData(3.1)]
    [InlineData(1e3)]
    [InlineData(9e4)]
    public void Whole_runs_spend_the_budget_and_no_more(double budget)
    {
        static double Cost(double x) => x < 0.55 ? 1e-4 : 1.5;
        var design = Plan.Cost(Cost).WithPoints(0.5, 0.7, 0.9).Optimize();
        Assert.InRange(design.Allocate(budget).Zip(design.Points, (runs, x) => runs * Cost(x)).Sum(), budget - 1.01e-4, budget * (1 + 1e-12));
        Assert.DoesNotContain(0, design.Allocate(budget));
    }

    [Fact]
    public void A_design_shows_its_proof_and_its_gain()
    {
        var design = Design.For(Delay.WithVariance(x => x / Math.Pow(1 - x, 4))).Over(0.5, 0.95).Optimize();
        Assert.Contains("need 2.14 times the budget", design.ToString(), StringComparison.Ordinal);
        Verify.Close(1, ((LineSeries)design.Draw().Panels[1].Series[1]).Y.Max(), 1e-5);
        Assert.All(
            Design.For(Delay.Through(0, 0)).Over(0, 0.9).Optimize().Draw().Panels[2].Series, line => Assert.True(((LineSeries)line).Y.All(double.IsFinite)));
    }

    [Fact]
    public void Bad_problems_are_refused_with_the_reason()
    {
        Verify.Refuses<ArgumentException>(() => Metamodel.Polynomial(21), "degree is 21", "0 to 20");
        Verify.Refuses<ArgumentException>(() => Plan.Over(0.5, 1), "to is 1", "pole");
        Verify.Refuses<ArgumentException>(() => Plan.Over(double.NaN, 0.9), "from is NaN");
        Verify.Refuses<ArgumentException>(() => Plan.Minimize(Criterion.AverageVariance(0.5, 1)).Optimize(), "to is 1", "pole");
        Verify.Refuses<ArgumentException>(() => Plan.Minimize(Criterion.VarianceAt(1.2)).Optimize(), "x is 1.2", "pole");
        Verify.Refuses<ArgumentException>(() => Plan.Cost(x => x - 0.5).Optimize(), "cost is 0", "x = 0.5");
        Verify.Refuses<ArgumentException>(() => Design.For(Delay.WithVariance(x => x)).Over(0, 0.9).Optimize(), "variance is 0", "Through");
        Verify.Refuses<ArgumentException>(() => Design.For(Delay.Times(x => 1 / x)).Over(0, 0.9).Optimize(), "factor is ∞", "x = 0");
        Verify.Refuses<ArgumentException>(() => Plan.WithPoints(0.5, 0.5, 0.9).Optimize(), "2 distinct points", "3 unknowns");
        Verify.Refuses<ArgumentException>(() => Plan.Evaluate([0.5, 0.7, 0.9], [1, 1]), "weights has 2 numbers for 3 points");
        Verify.Refuses<ArgumentException>(() => Plan.Evaluate([0.5, 0.7, 0.9], [1, -1, 1]), "weights[1] is -1");
        Verify.Refuses<ArgumentException>(() => Plan.Evaluate([0.4, 0.7, 0.9], [1, 1, 1]), "points[0] is 0.4", "region");
        Verify.Refuses<ArgumentException>(() => Plan.Optimize().Allocate(2), "budget is 2", "at least 3");
        Verify.Refuses<ArgumentException>(() => Plan.Optimize().Allocate(double.NaN), "budget is NaN");
        Verify.Refuses<ArgumentException>(() => Plan.Minimize(Criterion.VarianceOfPole).Optimize(), "WithUnknownPole");
        Verify.Refuses<ArgumentException>(() => Design.For(Delay.WithLimit(1)).Over(0, 0.9).Minimize(Criterion.VarianceAtSaturation).Optimize(), "WithLimit");
        Verify.Refuses<ArgumentException>(() => Design.For(Metamodel.Polynomial(1).WithUnknownPole()).Over(0, 1).Optimize(), "near");
        Verify.Refuses<ArgumentException>(() => Metamodel.Polynomial(0).Through(0, 0), "degree is 0");
        Verify.Refuses<InvalidOperationException>(() => Design.For(Delay).Optimize(), "Over");
        Verify.Refuses<InvalidOperationException>(() => Criterion.Determinant.Weighted(x => x), "AverageVariance");
    }

    [Fact]
    public void Every_optimum_comes_with_its_proof() =>
        Gen.Select(Gen.Int[1, 14], Property.Between(0.02, 0.7), Property.Between(0.75, 0.995), Property.Between(0, 5)).Holds(
            draw =>
            {
                var (degree, from, to, power) = draw;
                var problem = new DesignProblem(
                    Metamodel.Polynomial(degree).WithPole(1).WithVariance(x => x / Math.Pow(1 - x, power)), from, to, Criterion.AverageVariance());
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
}
