using CsCheck;
using static QueueLab.Tests.SurfaceChecks;

namespace QueueLab.Tests;

public class KrigingTests
{
    private static readonly Parameter X = new("x", 0.5);
    private static readonly Parameter Y = new("y", 1);
    private static readonly KrigingForm Line = Metamodel.Kriging(X);
    private static readonly double[][] Points = [.. Enumerable.Range(0, 12).Select(i => new[] { 0.1 + 0.07 * i })];

    [Fact]
    public void Exact_results_are_followed_up_to_a_declared_pole()
    {
        var fit = Line.WithLoad(X).Fit(Points, Results(x => x / (1 - x)), Results(_ => 0));
        Assert.All([0.1, 0.5, 0.8], x => InBand(x / (1 - x), fit.At((X, x)), 0.002 * x / (1 - x)));

        // Beyond the points the value still follows the pole, but the band allows for a remainder that does not.
        Verify.Close(99, fit.At((X, 0.99)).Value, 0.002);
        Assert.True(fit.At((X, 0.99)).Contains(99));
        Assert.Empty(fit.At().Warnings);
        Assert.Contains("extrapolated", fit.At((X, 0.99)).WarningIds);
        Verify.Refuses<ArgumentException>(() => fit.At((X, 1)), "the load x is 1");
    }

    [Fact]
    public void A_fit_does_not_depend_on_the_units_or_the_sign() =>
        Gen.Select(Gen.Int[-200, 200], Gen.Int[-200, 200], Gen.Bool).Holds(
            (draw, seed) =>
            {
                double across = Math.Pow(10, draw.Item1);
                double up = Math.Pow(10, draw.Item2) * (draw.Item3 ? 1 : -1);
                var random = new Random(seed);
                double[] results = Results(x => 2 + Math.Sin(5 * x) + 0.1 * random.NextDouble());
                var usual = Line.Fit(Points, results).At((X, 0.4));
                var scaled = Line.Fit(Points.Select(point => new[] { across * point[0] }), results.Select(y => up * y))
                    .At((X, 0.4 * across));
                Verify.Close(up * usual.Value, scaled.Value, 1e-6);
                Verify.Close(Math.Abs(up) * usual.HalfWidth, scaled.HalfWidth, 1e-4);
            },
            cases: 10);

    [Fact]
    public void Repeated_points_narrow_the_band_as_their_mean_would()
    {
        var random = new Random(1);
        double[][] points = [.. Enumerable.Repeat(Points, 4).SelectMany(all => all)];
        double[] results = [.. points.Select(point => 10 + point[0] + 0.01 * random.NextDouble())];
        var each = Line.Fit(points, results, results.Select(_ => 0.02)).At();
        double[] means = [.. Points.Select((_, i) => results.Where((_, k) => k % Points.Length == i).Average())];
        var pooled = Line.Fit(Points, means, Results(_ => 0.01)).At();
        Verify.Close(pooled.Value, each.Value, 1e-5);
        Verify.Close(pooled.HalfWidth, each.HalfWidth, 0.02);
    }

    [Fact]
    public void A_result_with_a_vast_error_counts_for_nothing()
    {
        double[] results = [.. Results(x => 5 * x - 2)[..^1], 0];
        double[] errors = [.. Results(_ => 0.001)[..^1], 1e200];
        InBand(1.5, Line.Fit(Points, results, errors).At((X, 0.7)), 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(-7)]
    public void Constant_results_give_that_constant(double value)
    {
        var fit = Line.Fit(Points, Results(_ => value));
        InBand(value, fit.At(), 0.01);
        Assert.Equal(0, fit.Importance(X));
    }

    [Fact]
    public void Results_that_contradict_their_errors_are_warned_of()
    {
        var fit = Line.Fit([.. Points, Points[3]], [.. Results(x => 1 + x), 2], [.. Results(_ => 0), 0]);
        Assert.Equal(["sharp-bend"], fit.WarningIds);
        Assert.Equal(["sharp-bend"], fit.At().WarningIds);
    }

    [Fact]
    public void Importance_is_the_total_Sobol_index()
    {
        // On [-1, 1]², x + 3xy has a variance of 1/3 from x alone and 1 from the two together.
        double[] steps = [-1, -0.6, -0.2, 0.2, 0.6, 1];
        double[][] grid = [.. steps.SelectMany(x => steps.Select(y => new[] { x, y }))];
        var fit = Metamodel.Kriging(X, Y).Fit(grid, grid.Select(at => at[0] + 3 * at[0] * at[1]));

        // From 1,500 sites, an index near 1 has a standard error of about 0.03.
        Assert.Equal(1, fit.Importance(X), 0.12);
        Assert.Equal(0.75, fit.Importance(Y), 0.12);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_sliver_of_a_box_is_sampled_evenly()
    {
        // What is covered is the triangle from (1, 1) and (1, 2) to (2, 2), a 2,000th of the box.
        var box = new ParameterBox(Model.Queue().ArrivalRate(0.95 * X).ServiceRate(Y), [Measure.Wait])
            .With(new(X, 1, 1001), "Over", 2).With(new(Y, 1, 2), "Over", 2);
        Site[] sites = [.. new ModelRegion(box).Spread(400, new Random(1))];

        // Each coordinate has a deviation of 0.24, and the walk triples the variance at most: 0.02 for a mean.
        Assert.Equal(400, sites.Length);
        Assert.Equal(4 / 3.0, sites.Average(site => site.Setting[0]), 0.08);
        Assert.Equal(5 / 3.0, sites.Average(site => site.Setting[1]), 0.08);
    }

    [Fact]
    public void The_factor_inverts_any_positive_definite_matrix() =>
        Gen.Int[1, 20].Holds(
            (size, seed) =>
            {
                var random = new Random(seed);
                double[] Drawn() => [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
                double[][] roots = [.. Enumerable.Range(0, size).Select(_ => Drawn())];
                double Entry(int i, int j) => roots[i].Zip(roots[j], (a, b) => a * b).Sum() + (i == j ? 1 : 0);
                double[] Row(int i, int length) => [.. Enumerable.Range(0, length).Select(j => Entry(i, j))];
                double[][] inverse = new Cholesky([.. roots.Select((_, i) => Row(i, i + 1))]).Inverse();
                Assert.All(inverse, (row, i) => Assert.All(roots, (_, j) =>
                    Assert.Equal(i == j ? 1 : 0, row.Zip(Row(j, size), (a, b) => a * b).Sum(), 1e-10)));
            },
            cases: 10);

    [Fact]
    public void Bad_input_is_refused()
    {
        double[] ones = Results(_ => 1);
        Verify.Refuses<ArgumentException>(() => Metamodel.Kriging(), "from 1 to 6");
        Verify.Refuses<ArgumentException>(() => Metamodel.Kriging(X, X), "\"x\" twice");
        Verify.Refuses<ArgumentException>(() => Line.WithLoad(X / Y), "\"y\"");
        Verify.Refuses<ArgumentException>(() => Line.WithLoad(2 * X).Fit(Points, ones), "points[6]", "1.04");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points[..3], ones[..3]), "at least 4");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Enumerable.Repeat(Points[0], 5000), ones), "over 1,000");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points, [1, 2]), "2 numbers for 12 points");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points, Results(_ => double.NaN)), "results[0]");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points, ones, Results(_ => -1)), "standardErrors[0]");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points, ones, confidence: 95), "confidence is 95");
        Verify.Refuses<ArgumentException>(() => Line.Fit([[1], [1], [1], [1]], ones[..4]), "at every point");
        Verify.Refuses<ArgumentException>(() => Line.Fit([[-1e308], [0], [1], [1e308]], ones[..4]), "larger unit");
        Verify.Refuses<ArgumentException>(() => Metamodel.Kriging(X, Y).Fit(Points, ones), "points[0]", "\"x\", \"y\"");
        Verify.Refuses<ArgumentException>(() => Line.Fit(Points, Results(Math.Exp)).At((X, 1e300)), "too far");
    }

    [Theory]
    [Trait("Category", "Full")]
    [InlineData(true)]
    [InlineData(false)]
    public void The_band_holds_whether_the_noise_is_given_or_estimated(bool isGiven)
    {
        double[] steps = [0.1, 0.25, 0.4, 0.55, 0.7, 0.85];
        double[][] grid = [.. steps.SelectMany(x => steps.Select(y => new[] { x, 1 + y }))];
        static double Exact(double x, double y) => 1 / (y - x);
        bool Holds(int seed)
        {
            var random = new Random(seed);
            double Noise() => MathNet.Numerics.Distributions.Normal.Sample(random, 1, 0.05);
            double[] results = [.. grid.Select(at => Exact(at[0], at[1]) * Noise())];
            var errors = isGiven ? results.Select(y => 0.05 * y) : null;
            var fit = Metamodel.Kriging(X, Y).WithLoad(X / Y).Fit(grid, results, errors);
            double[] at = [double.Lerp(0.1, 0.85, random.NextDouble()), double.Lerp(1.1, 1.85, random.NextDouble())];
            var band = fit.At((X, at[0]), (Y, at[1]));
            return band.Contains(Exact(at[0], at[1])) && band.HalfWidth < 0.2 * band.Value;
        }

        // 95% of 200 is 190, with a standard deviation of 3.1.
        Assert.InRange(Enumerable.Range(1, 200).Count(Holds), 181, 200);
    }

    private static double[] Results(Func<double, double> of) => [.. Points.Select(point => of(point[0]))];
}
