namespace QueueLab.Tests;

/// <summary>The designs of Cheng and Kleijnen (1995, 1999) and of Cheng, Kleijnen and Melas, against an independent recomputation.</summary>
public class PublishedDesignTests
{
    [Theory]
    [InlineData("1a", 11552.3336, 22091.5698, 0.0, new[] { 0.5, 0.95 }, new[] { 0.022427, 0.977573 })]
    [InlineData("1a", 9746.47196, 22443.7035, 0.0, new[] { 0.5, 0.756272, 0.95 }, new[] { 0.012973, 0.119144, 0.867883 })]
    [InlineData("1a", 9679.84234, 23900.0767, 0.0, new[] { 0.5, 0.616832, 0.819099, 0.95 }, new[] { 0.009242, 0.038874, 0.190787, 0.761096 })]
    [InlineData("1a", 10382.6139, 25423.7867, 0.0, new[] { 0.5, 0.564107, 0.705447,
        0.859267, 0.95 }, new[] { 0.007438, 0.023784, 0.064122, 0.257645, 0.647012 })]
    [InlineData("1a", 11570.9783, 27716.5906, 0.0, new[] { 0.5, 0.541549, 0.641109, 0.76903,
        0.885174, 0.95 }, new[] { 0.006076, 0.017255, 0.035217, 0.090336, 0.308743, 0.542372 })]
    [InlineData("1a", 11440.1473, 27635.3638, 3828.61393, new[] { 0.5, 0.545442, 0.668392,
        0.826916, 0.95 }, new[] { 0.026485, 0.059222, 0.084794, 0.178212, 0.651287 })]
    [InlineData("1b", 11552.3336, 22091.5698, 0.0, new[] { 0.5, 0.95 }, new[] { 0.022427, 0.977573 })]
    [InlineData("1b", 9807.8248, 23390.7969, 0.0, new[] { 0.5, 0.725, 0.95 }, new[] { 0.013159, 0.101075, 0.885766 })]
    [InlineData("1b", 9928.54706, 24539.3466, 0.0, new[] { 0.5, 0.65, 0.8, 0.95 }, new[] { 0.009078, 0.048024, 0.179062, 0.763837 })]
    [InlineData("1b", 11341.955, 26738.773, 0.0, new[] { 0.5, 0.6125, 0.725, 0.8375, 0.95 }, new[] { 0.006656, 0.031196, 0.083938, 0.241859, 0.636351 })]
    [InlineData("1b", 14280.8388, 30966.4293, 0.0, new[] { 0.5, 0.59, 0.68, 0.77, 0.86,
        0.95 }, new[] { 0.004969, 0.022376, 0.055168, 0.123793, 0.279524, 0.51417 })]
    [InlineData("1c", 207.672447, 415.344894, 0.0, new[] { 0.0, 0.333333 }, new[] { 0.0, 1.0 })]
    [InlineData("1c", 1273.09715, 2792.74122, 0.0, new[] { 0.0, 0.107297, 0.720662 }, new[] { 0.0, 0.159986, 0.840014 })]
    [InlineData("1c", 3246.01702, 9131.38934, 0.0, new[] { 0.0, 0.053471, 0.422651, 0.845506 }, new[] { 0.0, 0.057326, 0.113795, 0.828879 })]
    [InlineData("1c", 5500.31128, 18990.1616, 0.0, new[] { 0.0, 0.032381, 0.270014, 0.628621, 0.896316 }, new[] { 0.0, 0.02493, 0.03636, 0.117233, 0.821477 })]
    [InlineData("1c", 7495.51418, 29081.2447, 0.0, new[] { 0.0, 0.021869, 0.186974, 0.470926,
        0.743908, 0.920467 }, new[] { 0.0, 0.012391, 0.015945, 0.036284, 0.145631, 0.789749 })]
    [InlineData("1c", 6086.91439, 20712.196, 651.309609, new[] { 0.0, 0.031091, 0.257773,
        0.605069, 0.910476 }, new[] { 0.0, 0.052603, 0.06932, 0.134885, 0.743192 })]
    public void Table_1_of_1999(string part, double average, double equalShares, double limit, double[] points, double[] shares)
    {
        // In part c the point 0 stands for the known value there.
        int degree = points.Length - 1, skipped = part == "1c" ? 1 : 0;
        var plan = part == "1c" ? Design.For(Delay(degree).Through(0, 0)).Over(0, 0.999) : Design.For(Delay(degree)).Over(0.5, 0.95);
        plan = plan.Minimize(Criterion.AverageVariance(0.5, 0.95));
        var searched = part switch { "1a" => plan.PinEnds(), "1b" => plan.WithPoints(points), _ => plan };

        var best = (limit > 0 ? searched.Minimize(Criterion.VarianceAtSaturation) : searched).Optimize();
        Matches(best, limit > 0 ? limit : average, points[skipped..], shares[skipped..]);
        Verify.Close(average, plan.Evaluate(best.Points, best.Weights).Value, 0.002);
        Verify.Close(equalShares, plan.Evaluate([.. points[..skipped], .. best.Points], points.Select(_ => 1.0)).Value, 0.002);
    }

    [Theory]
    [InlineData(1508.83978, 2657.7679, 0.541757327, new[] { 0.5, 0.768141 }, new[] { 0.119729, 0.880271 })]
    [InlineData(4581.89831, 9787.71126, 0.365627471, new[] { 0.5, 0.63096, 0.881801 }, new[] { 0.036827, 0.132293, 0.83088 })]
    [InlineData(7611.15718, 20568.5039, 0.246544134, new[] { 0.5, 0.580117, 0.762362, 0.92078 }, new[] { 0.015817, 0.04866, 0.153125, 0.782398 })]
    [InlineData(9866.98866, 30314.3599, 0.178044989, new[] { 0.5, 0.555311, 0.686669,
        0.837667, 0.937835 }, new[] { 0.008975, 0.026154, 0.06154, 0.212113, 0.691217 })]
    [InlineData(11551.8096, 36116.1393, 0.144966934, new[] { 0.5, 0.540618, 0.63884, 0.765667,
        0.881649, 0.947742 }, new[] { 0.006218, 0.017458, 0.035045, 0.088223, 0.293427, 0.55963 })]
    [InlineData(13065.8908, 39800.3487, 0.148072536, new[] { 0.5, 0.529562, 0.603115, 0.705005, 0.812943, 0.90207, 0.95 }, new[] { 0.004963,
        0.013274, 0.023402, 0.047182, 0.115627, 0.340671, 0.45488 })]
    public void Free_ends_and_an_even_grid(double value, double evenValue, double evenBound, double[] points, double[] shares)
    {
        var plan = Design.For(Delay(points.Length - 1)).Over(0.5, 0.95);
        Matches(plan.Optimize(), value, points, shares);
        var even = plan.Evaluate(Grid.Even(0.5, 0.95, 10), Enumerable.Repeat(0.1, 10));
        Verify.Close(evenValue, even.Value, 1e-6);
        Verify.Close(evenBound, even.Efficiency, 1e-3);
    }

    [Theory]
    [InlineData(23.3137085, new[] { 0.0, 0.585786438 }, new[] { 0.146446609, 0.853553391 })]
    [InlineData(125.353829, new[] { 0.0, 0.267949192, 0.803847577 }, new[] { 0.059544265, 0.166666667, 0.773789068 })]
    [InlineData(404.386278, new[] { 0.0, 0.152240935, 0.519783065, 0.887325195 }, new[] { 0.0324864416, 0.077164571, 0.140872817, 0.74947617 })]
    [InlineData(996.586455, new[] { 0.0, 0.0978869674, 0.354158375, 0.670927256, 0.927198664 }, new[] { 0.0205017126,
        0.0455733417, 0.0643403416, 0.130819861, 0.738764744 })]
    public void Chebyshev_by_formula_and_by_search(double value, double[] points, double[] shares)
    {
        Matches(Design.Chebyshev(points.Length - 1), value, points, shares, 1e-7, 1e-7);
        Matches(Limit(Steep(points.Length - 1)).Optimize(), value, points, shares);
    }

    [Theory]
    [InlineData(-4.15888308, new[] { 0.0, 0.5 }, new[] { 0.5, 0.5 })]
    [InlineData(-11.3430264, new[] { 0.0, 0.276393202, 0.723606798 }, new[] { 0.333333333, 0.333333333, 0.333333333 })]
    [InlineData(-21.4158891, new[] { 0.0, 0.172673165, 0.5, 0.827326835 }, new[] { 0.25, 0.25, 0.25, 0.25 })]
    [InlineData(-34.3286599, new[] { 0.0, 0.117472338, 0.357384242, 0.642615758, 0.882527662 }, new[] { 0.2, 0.2, 0.2, 0.2, 0.2 })]
    public void Legendre_by_formula_and_by_search(double logDeterminant, double[] points, double[] shares)
    {
        double value = Math.Exp(-logDeterminant / points.Length);
        Matches(Design.Legendre(points.Length - 1), value, points, shares, 1e-7, 1e-7);
        Matches(Limit(Steep(points.Length - 1)).Minimize(Criterion.Determinant).Optimize(), value, points, shares, relative: 1e-4 / points.Length);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    [InlineData(20)]
    public void The_closed_forms_are_optimal_at_any_degree(int degree)
    {
        Verify.Close(Math.Pow((degree + 1) / Math.Tan(Math.PI / (4 * degree + 4)), 2), Design.Chebyshev(degree).Value, 1e-9);
        Assert.InRange(Math.Min(Design.Chebyshev(degree).Efficiency, Design.Legendre(degree).Efficiency), 1 - 1e-8, 1);
    }

    [Theory]
    [InlineData(246.938272, 0.0649101898, new[] { 0, 0.9 })]
    [InlineData(555.743144, 0.174257375, new[] { 0, 0.45, 0.9 })]
    public void Naive_designs_of_1995(double value, double bound, double[] points)
    {
        var naive = Limit(Steep(points.Length - 1)).Evaluate(points, points.Select(_ => 1.0));
        Verify.Close(value, naive.Value, 1e-7);
        Verify.Close(bound, naive.Efficiency, 1e-3);
    }

    [Theory]
    [InlineData(0.0199048711, new[] { 0.001, 0.45, 0.9 }, new[] { 6666.0, 6667.0, 6667.0 })]
    [InlineData(0.00325983725, new[] { 0.001, 0.268, 0.804 }, new[] { 1190.0, 3333.0, 15476.0 })]
    [InlineData(0.00886641712, new[] { 0.001, 0.9 }, new[] { 10000.0, 10000.0 })]
    [InlineData(0.000438980917, new[] { 0.001, 0.586 }, new[] { 2928.0, 17072.0 })]
    [InlineData(0.0250053498, new[] { 0.5, 0.95 }, new[] { 15000.0, 15000.0 })]
    [InlineData(0.000146626762, new[] { 0.0, 0.333 }, new[] { 0.0, 30000.0 })]
    [InlineData(0.0562130281, new[] { 0.5, 0.725, 0.95 }, new[] { 10000.0, 10000.0, 10000.0 })]
    [InlineData(0.00141781819, new[] { 0.0, 0.107, 0.721 }, new[] { 0.0, 4800.0, 25200.0 })]
    public void The_limit_has_its_theoretical_variance_in_the_simulated_tables(double variance, double[] points, double[] customers)
    {
        var form = Metamodel.Polynomial(points.Length - 1).WithPole(1).WithVariance(x => x * (2 + 5 * x - 4 * x * x + x * x * x) / Math.Pow(1 - x, 4));
        var plan = Design.For(points[0] == 0 ? form.Through(0, 0) : form).Minimize(Criterion.VarianceAtSaturation);
        Verify.Close(variance, plan.Evaluate(points, customers).Value / (5 * customers.Sum()), 1e-6);
    }

    [Fact]
    public void A_known_intercept()
    {
        var plan = Limit(Steep(2).Through(0, 0));
        Matches(plan.Optimize(), 108, [0.211324865, 0.788675135], [0.211324865, 0.788675135]);
        Verify.Close(110.87007, plan.Evaluate(Design.Chebyshev(2).Points.Skip(1), Design.Chebyshev(2).Weights.Skip(1)).Value, 1e-4);
    }

    [Fact]
    public void Table_4a_of_1999()
    {
        static DesignPlan Pad(int degree) =>
            Limit(Metamodel.Polynomial(degree).Times(x => 1 / x).WithPole(1).WithVariance(x => Math.Pow(x * (1 - x), -4))).Over(0.5, 0.95);
        var best = Pad(6).PinEnds().Optimize();
        Matches(
            best,
            72594.5159,
            [0.5, 0.527191, 0.600959, 0.702677, 0.810417, 0.902693, 0.95],
            [0.024544, 0.051475, 0.060045, 0.080168, 0.128999, 0.281997, 0.372771]);

        double[] even = Grid.Even(0.5, 0.95, 7), equal = [.. even.Select(_ => 1.0)];
        Verify.Close(212197.715, Pad(6).Evaluate(even, equal).Value, 1e-4);
        Verify.Close(31617.1648, Pad(5).Evaluate(best.Points, best.Weights).Value, 0.002);
        Verify.Close(46497.3533, Pad(5).Evaluate(even, equal).Value, 0.002);
    }

    [Fact]
    public void All_effort_goes_to_the_one_point_of_interest()
    {
        var best = Design.For(Delay(2)).Over(0.5, 0.95).Minimize(Criterion.VarianceAt(0.6)).Optimize();
        Verify.Close(23.4375, best.Value, 1e-4);
        Assert.InRange(best.Points.Zip(best.Weights).Where(at => Math.Abs(at.First - 0.6) < 1e-3).Sum(at => at.Second), 0.9999, 1);
    }

    [Fact]
    public void Costs_move_the_points_down()
    {
        var plan = Design.For(Steep(2)).Over(0.5, 0.95).Cost(x => 1 / (1 - x));
        var best = plan.Optimize();
        Matches(best, 35073.4319, [0.5, 0.613146, 0.853949], [0.047631, 0.143652, 0.808717]);
        var runs = best.Allocate(1e7);
        Assert.Equal([0.120583, 0.281376, 0.598041], runs.Select(count => count / (double)runs.Sum()), (a, b) => Math.Abs(a - b) <= 0.001);
        Matches(
            plan.Minimize(Criterion.Determinant).Optimize(),
            Math.Exp(23.1555325 / 3),
            [0.5, 0.61327, 0.815301],
            [1 / 3.0, 1 / 3.0, 1 / 3.0],
            relative: 1e-4 / 3);
    }

    [Fact]
    public void Whole_runs_with_costs()
    {
        var plan = Limit(Steep(2)).Cost(x => x < 0.4 ? 1 : x < 0.8 ? 2 : 10);
        var best = plan.WithPoints(0, 0.45, 0.9).Optimize();
        Matches(best, 500 * 3.93386104, [0, 0.45, 0.9], [1.5310281 / 500, 7.15768827 / 250, 48.4153595 / 50], 1e-8, 1e-6);
        Assert.Equal([2, 9, 48], best.Allocate(500));
        Verify.Close(3.94094322, plan.Evaluate(best.Points, [2, 18, 480]).Value / 500, 1e-6);
    }

    [Fact]
    public void A_stage_follows_the_measured_variances()
    {
        double[] points = FitTests.Points, costs = [100, 300, 1000, 8000];
        int Place(double x) => Grid.CountAtMost(points, x) - 1;
        var form =
            Metamodel.Polynomial(3).WithPole(1).WithVariance(x => Observations.SumOfSquares(FitTests.Runs[Place(x)]) / (FitTests.Runs[Place(x)].Length - 1));
        var best = Design.For(form).Cost(x => costs[Place(x)]).WithPoints(points).Optimize();

        static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-6 * a;
        Assert.Equal([0.110104576, 0.461256067, 0.338845778, 0.0322879504], best.Problem.Influence(points), Near);
        Assert.Equal([5.75325993, 12.5939582, 28.8012186, 20.8556585], best.Weights.Zip(costs, (share, cost) => 2e5 * share / cost), Near);
        Assert.Equal([9, 17, 34, 20], best.Allocate(2e5));
    }

    private static Metamodel Delay(int degree) => Metamodel.Polynomial(degree).WithPole(1).WithVariance(x => x / Math.Pow(1 - x, 4));

    private static Metamodel Steep(int degree) => Delay(degree).WithVariance(x => Math.Pow(1 - x, -4));

    private static DesignPlan Limit(Metamodel form) => Design.For(form).Over(0, 0.999).Minimize(Criterion.VarianceAtSaturation);

    private static void Matches(Design found, double value, double[] points, double[] shares, double absolute = 0.001, double relative = 1e-4)
    {
        Assert.Equal(points, found.Points, (a, b) => Math.Abs(a - b) <= absolute);
        Assert.Equal(shares, found.Weights, (a, b) => Math.Abs(a - b) <= absolute);
        Verify.Close(value, found.Value, relative);
    }
}
