namespace QueueLab.Tests;

public class FitTests
{
    internal static readonly double[] Points = [0.5, 0.7, 0.85, 0.95];
    internal static readonly double[][] Runs =
        [[0.93, 1.08, 0.98, 1.05, 0.97], [2.21, 2.52, 2.28, 2.4, 2.25, 2.31], [5.2, 6.6, 5.4, 5.5, 5.9], [16.1, 17.9, 26.3, 18.2, 17.0, 19.4]];

    private static readonly double[] X = [.. Points.SelectMany((x, i) => Runs[i].Select(_ => x))], Y = [.. Runs.SelectMany(runs => runs)];
    private static readonly SampleMean[] Means = [.. Runs.Select(Observations.MeanOf)];
    private static readonly double[] Values = [.. Means.Select(mean => mean.Value)], Errors = [.. Means.Select(mean => mean.StandardError)];

    [Theory]
    [InlineData(new[] { -0.00150262565, 1.00309026 }, new[] { 1.44646545, 8.50749255, 17.870128 }, new[] { 1.56961724, 9.71859292, 20.6105381 })]
    [InlineData(new[] { 0.407027778, -0.764277778, 2.44888889, -1.08888889 }, new[] { 1.27753691,
        8.20525941, 15.2919857 }, new[] { 1.67526355, 10.6628683, 28.6953789 })]
    public void A_band_matches_an_independent_computation(double[] coefficients, double[] lower, double[] upper)
    {
        // A variance function equal to the measured variances gives the weights m/s².
        var form = Delay(coefficients.Length - 1).WithVariance(x => Array.IndexOf(Points, x) is var i ? Runs[i].Length * Errors[i] * Errors[i] : 0);
        var fit = form.Fit(X, Y, Weighting.PerPoint);
        Estimate[] band = [fit.At(0.6), fit.At(0.9), fit.At(0.95)];
        Assert.Equal(
            [.. coefficients, .. lower, .. upper],
            [.. fit.Coefficients.Select(b => b.Value), .. band.Select(at => at.Low), .. band.Select(at => at.High)],
            Near);
    }

    [Fact]
    public void Backward_selection_stops_at_the_first_term_that_matters()
    {
        double[] weights = [.. Errors.Select(error => 1 / (error * error))];
        Assert.Equal([168.107384, 0.0696778, 0.0120672, 0], Enumerable.Range(0, 4).Select(k => new LinearFit(Delay(k), Points, weights).Misfit(Values)), Near);
        Assert.Equal(1, LinearFit.SelectDegree(Delay(3), Points, weights, Values).Form.Degree);

        var fit = Delay(3).SelectDegree().FitMeans(Points, Values, Errors);
        Assert.Equal(1, fit.Degree);
        Verify.Close(Math.Exp(-0.0696778 / 2), fit.LackOfFit!.PValue, 1e-6);
        Verify.Warns(fit.At(0.8).Warnings, "chosen from the data");
        Assert.Equal(2, Metamodel.Polynomial(6).SelectDegree().Fit(Grid.Even(0, 1, 12), Grid.Even(0, 1, 12).Select(x => 1 + x * x)).Degree);
    }

    /// <summary>The exact waits under shortest first and longest first, whose poles are not of order 1 (Cheng and Kleijnen 1999, section 7.2).</summary>
    [Theory]
    [InlineData(true, 1, 0.239595121, 0.246933084)]
    [InlineData(true, 2, 0.0302582999, 0.20685261)]
    [InlineData(true, 4, 0.00913604192, 0.187893555)]
    [InlineData(false, 1, 1.90266118, 4.9830041)]
    [InlineData(false, 2, 0.476216657, 5.69736076)]
    [InlineData(false, 4, 0.068736093, 6.46695778)]
    public void A_wrong_factor_leaves_the_published_error(bool shortestFirst, int degree, double largestError, double limit)
    {
        double Wait(double x) => x * MathNet.Numerics.Integration.GaussLegendreRule.Integrate(
            t => x * (1 + t) * Math.Exp(-t) is var above ? Math.Exp(-t) / Math.Pow(shortestFirst ? 1 - x + above : 1 - above, 2) : 0, 0, 40, 256);
        double[] points = [0.5, 0.545442, 0.668392, 0.826916, 0.95];
        var fit = Delay(degree).Fit(points, points.Select(Wait));
        Verify.Close(limit, fit.Limit.Value, 0.005);
        Verify.Close(largestError, Grid.Even(0.5, 0.95, 91).Max(x => Math.Abs(fit.At(x).Value / Wait(x) - 1)), 0.005);
    }

    [Fact]
    public void Known_values_are_honoured_exactly()
    {
        var fit = Delay(3).Through(0, 0).Through(0.2, 0.25).WithLimit(1).Fit([0, .. X], [7, .. Y]);
        Assert.Equal([0, 0.25, 1, 0], [fit.At(0).Value, fit.At(0.2).Value, fit.Limit.Value, fit.Limit.StandardError], Near);
        Verify.Close(fit.At(0.6).Value, fit.Coefficients.Select((b, power) => b.Value * Math.Pow(0.6, power)).Sum() / 0.4, 1e-12);
    }

    [Fact]
    public void A_point_of_no_weight_has_no_say() =>
        Verify.Close(
            2, new LinearFit(Metamodel.Polynomial(1), [0, 5, 1], [1, 0, 9]).At(2).Of([new(0, 1, 0, 9), SampleMean.Unknown, new(1, 1, 0, 9)]).Value, 1e-12);

    [Fact]
    public void The_jackknife_is_that_of_refitting_without_each_run()
    {
        double Without(int run) => Delay(1).Fit(X.Where((_, i) => i != run), Y.Where((_, i) => i != run), Weighting.Estimated).Limit.Value;
        double variance =
            Enumerable.Range(0, X.Length).GroupBy(i => X[i], Without).Sum(point => (1 - 1.0 / point.Count()) * Observations.SumOfSquares([.. point]));
        var limit = Delay(1).Fit(X, Y, Weighting.Estimated).Limit;
        Verify.Close(1.00309026 - 0.00150262565, limit.Value, 1e-7);
        Verify.Close(Math.Sqrt(variance), limit.StandardError, 1e-9);
    }

    [Theory]
    [InlineData(Weighting.Pooled)]
    [InlineData(Weighting.PerPoint)]
    public void Cross_validation_is_that_of_refitting_without_each_point(Weighting weighting)
    {
        var form = Delay(1).WithVariance(x => Math.Pow(1 - x, -4));
        var errors = Points.Select((point, i) => Values[i] - form.Fit(X.Where(x => x != point), Y.Where((_, run) => X[run] != point)).At(point).Value);
        Assert.Equal(errors, form.Fit(X, Y, weighting).CrossValidate().Select(error => error.Value), Near);
    }

    [Fact]
    public void For_two_points_and_a_constant_lack_of_fit_is_the_t_test()
    {
        // t² = 13.5 on 4 degrees of freedom, by Student's rule and by Welch's alike.
        double[] x = [0, 0, 0, 1, 1, 1], y = [1, 2, 3, 4, 5, 6];
        Verify.Close(0.02131164, Metamodel.Polynomial(0).Fit(x, y).LackOfFit!.PValue, 1e-6);
        Verify.Close(0.02131164, Metamodel.Polynomial(0).Fit(x, y, Weighting.PerPoint).LackOfFit!.PValue, 1e-6);
        Assert.Null(Metamodel.Polynomial(1).Fit(x, y).LackOfFit);
    }

    [Fact]
    public void Two_roots_or_none_get_a_clear_answer()
    {
        double[] x = [-2, -1, 0, 1, 2];
        var fit = Metamodel.Polynomial(2).FitMeans(x, x.Select(at => at * at), x.Select(_ => 0.05));
        Assert.Equal([-1, 1], fit.Roots(1).Select(root => root.Value), Near);
        Assert.Empty(fit.Roots(-1));
        Verify.Refuses<ArgumentException>(() => fit.Solve(1), "target is 1", "2 times");
        Verify.Refuses<ArgumentException>(() => fit.Solve(9), "target is 9", "to 4");

        var root = fit.Solve(1, from: 0);
        Assert.Equal([1, 1, root.Low], [fit.At(root.Low).High, fit.At(root.High).Low, fit.Roots(1)[1].Low], Near);
        Verify.Warns(fit.Solve(9, 0, 4).Warnings, "Extrapolated");
    }

    [Fact]
    public void A_pole_is_found_with_a_known_value_and_in_any_unit()
    {
        double[] x = [2e5, 4e5, 6e5, 8e5];
        var fit = Metamodel.Polynomial(1).Through(0, 3).WithUnknownPole().Fit(x, x.Select(at => (3e6 + at) / (1e6 - at)));
        Assert.Equal([1e6, 3e6, 1, 39], [fit.Pole.Value, fit.Coefficients[0].Value, fit.Coefficients[1].Value, fit.At(9e5).Value], Near);
    }

    [Fact]
    public void Doubtful_fits_say_so()
    {
        Verify.Warns(Delay(1).Fit(X, Y).Warnings, "variances do not follow");
        Verify.Warns(Delay(0).FitMeans(Points, Values, Errors).Warnings, "does not fit");
        Assert.Empty(Delay(1).WithVariance(x => Math.Pow(1 - x, -4)).Fit(X, Y).Warnings);
        Verify.Warns(Metamodel.Polynomial(1).WithUnknownPole().Fit(Points, Points.Select(x => 2 + x)).Pole.Warnings, "cannot be told");
        Verify.Warns(Metamodel.Polynomial(1).WithUnknownPole().Fit(Points, Points.Select(_ => 0.0)).Pole.Warnings, "cannot be told");

        var exact = Delay(3).Fit(Points, Values);
        Verify.Warns(exact.Warnings, "noise cannot be told");
        Assert.Equal(double.PositiveInfinity, exact.Solve(3).High);
        Assert.DoesNotContain("NaN", exact.ToString(), StringComparison.Ordinal);
        Assert.Empty(exact.Draw().Panels.Single().Series.OfType<BandSeries>());
    }

    [Fact]
    public void The_figure_shows_residuals_in_standard_errors()
    {
        var fit = Metamodel.Polynomial(0).FitMeans([0, 1], [0, 5], [3, 4]);
        Assert.Equal([-1, 1], fit.Draw().Panels[1].Series.OfType<MarkSeries>().Single().Y, Near);
    }

    [Fact]
    public void Bad_data_are_refused_with_the_reason()
    {
        Verify.Refuses<ArgumentException>(() => Delay(4).Fit(X, Y), "4 distinct points", "5 unknowns");
        Verify.Refuses<ArgumentException>(() => Delay(3).WithUnknownPole().Fit(X, Y), "4 distinct points", "5 unknowns");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit(X, Values), "y has 4 numbers for 22 points");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit([0.1, 0.2], [1, double.NaN]), "y[1] is NaN");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit([0.1, 1], [1, 2]), "x[1] is 1", "pole");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit([], []), "x is empty");
        Verify.Refuses<ArgumentException>(() => Delay(1).WithVariance(_ => -1).Fit(X, Y), "variance is -1");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit(X, Y, confidence: 95), "confidence is 95");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit(Points, Values, Weighting.PerPoint), "2 runs", "x = 0.5");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit(X, X, Weighting.Estimated), "x = 0.5", "equal");
        Verify.Refuses<ArgumentException>(() => Delay(1).FitMeans(Points, Values, [1, 0, 1, 1]), "standardErrors[1] is 0");
        Verify.Refuses<ArgumentException>(() => Delay(1).Fit(X, Y).At(1), "x is 1", "pole");
        Verify.Refuses<InvalidOperationException>(() => Delay(1).Fit(X, Y).Pole, "WithUnknownPole");
        Verify.Refuses<InvalidOperationException>(() => Delay(3).Fit(X, Y).CrossValidate(), "Without x = 0.5");
    }

    private static Metamodel Delay(int degree) => Metamodel.Polynomial(degree).WithPole(1);

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) <= Math.Max(1e-7, 1e-5 * Math.Abs(expected));
}
