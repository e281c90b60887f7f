namespace QueueLab;

/// <summary>All that is decided before a curve's first customer: the degree, the points and their runs.</summary>
internal sealed class CurvePlan
{
    public const int HighestDegree = 20;

    /// <summary>A curve's precision is relative to its value or to this share of its largest value, whichever is more.</summary>
    public const double PrecisionFloor = 0.01;

    private readonly StudySettings settings;
    private readonly double expected;

    public CurvePlan(CurveAxis axis, StudySettings settings)
    {
        (Axis, this.settings) = (axis, settings);

        // The busiest point takes about half of the effort.
        var busiest = new Setting(axis.ModelAt(axis.Busiest), [axis.Measure]);
        expected = settings.CustomersExpected(2 * busiest.RelativeVariance);

        var problem = Problem(Degree(expected, busiest.Traffic.Servers));
        var optimal = DesignOptimizer.OptimizePinned(problem);
        Support = new([axis.Lowest, .. optimal.Points[1..^1].Select(Round), axis.Highest], optimal.Shares);
        Places = [.. Support.Points.Select(Place)];
        Runs = RunsFor(Places);
    }

    public CurveAxis Axis { get; }

    public Support Support { get; }

    public IReadOnlyList<Setting> Places { get; }

    public RunPlan Runs { get; }

    public RunPlan RunsFor(IReadOnlyList<Setting> places) => RunPlan.For(settings, places, Support.Shares, expected);

    public Setting Place(double x) => WarmUpFinder.Foresee(new(Axis.ModelAt(Axis.ValueAt(x)), [Axis.Measure]), settings);

    /// <summary>The shape of one customer's variance: load/(1 - load)⁴ for a delay (Cheng and Kleijnen 1999).</summary>
    public double VarianceGuess(double x) => Axis.PoleOrder == 0 ? 1 : Size(x) * Axis.Factor(x) / Math.Pow(1 - Axis.LoadAt(x), 2);

    /// <summary>The design on the points that were simulated, in the user's own variable, with its certificate.</summary>
    public Design Design(IReadOnlyList<double> points)
    {
        // With one point for each term, the best shares are in proportion to pᵢ √φ(xᵢ), whatever the shares pᵢ.
        var problem = Problem(points.Count - 1);
        var even = problem.Assess(Support.Of(points.Select(x => (x, 1.0))));
        var best = Support.Of(points.Select(x => (x, Math.Sqrt(even.Sensitivity(x)))));
        return new(problem, best, Axis.Parameter.Name, Axis.ValueAt);
    }

    /// <summary>
    /// The polynomial's error does not shrink with the budget, so the degree must rise with it. Many servers keep the wait
    /// flat for longer and then turn more sharply, which takes more terms.
    /// </summary>
    private static int Degree(double customers, int servers) =>
        (int)Math.Min(Math.Max(Math.Round(Math.Log10(customers)) - 1, 5) + Math.Floor(Math.Sqrt(servers) / 2.5), HighestDegree - 4);

    /// <summary>A budget is spent on the average variance. A precision is relative, so there the variance is weighed by the value.</summary>
    private DesignProblem Problem(int degree)
    {
        double floor = PrecisionFloor * Size(Axis.CoordinateOf(Axis.Busiest));
        var form = Metamodel.Polynomial(degree).Times(Axis.Factor).WithVariance(VarianceGuess);
        var criterion = Criterion.AverageVariance();
        return new(form, Axis.Lowest, Axis.Highest, settings.Target is null ? criterion : criterion.RelativeTo(x => Math.Max(Size(x), floor)));
    }

    private double Size(double x) => Axis.PoleOrder == 0 ? 1 : Math.Max(Axis.LoadAt(x), 1e-9) * Axis.Factor(x);

    // The optimiser's last digits are noise, and must not reach the run lengths.
    private double Round(double x) => Axis.Lowest + (Axis.Highest - Axis.Lowest) * Math.Round((x - Axis.Lowest) / (Axis.Highest - Axis.Lowest), 5);
}
