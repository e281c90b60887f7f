namespace QueueLab;

/// <summary>Simulates at a curve's points, and sends each stage's effort where the measured variances call for it.</summary>
internal sealed class CurveExperiment(StudySettings settings, CurvePlan plan, Setting[] settled) : Experiment(settings, settled, plan.RunsFor(settled))
{
    // Scores of the polynomial's top term. The first adds a point; the second, if that cannot be done, a warning.
    private const double SuspectScore = 3;
    private const double FailingScore = 4;

    private readonly List<double> points = [.. plan.Support.Points];
    private readonly double[] places = Grid.Chebyshev(plan.Axis.Lowest, plan.Axis.Highest, 121);

    public CurvePlan Plan => plan;

    public IReadOnlyList<double> Points => points;

    public Interpolation Fit => new(points, plan.Axis.Factor);

    public SampleMean[] Means => [.. Sets.Select(set => set.Read(plan.Axis.Measure).ToMean())];

    protected override double Precision() => Means.Any(mean => double.IsNaN(mean.Value)) ? double.PositiveInfinity : Errors().Max(error => error.Relative);

    protected override double[] Needs(double precision)
    {
        double[] variances = Variances();
        var demands = Errors().Select(error =>
        {
            double allowed = error.StandardError * precision / error.Relative;
            return error.Weights.Zip(variances, (weight, variance) => allowed > 0 ? variance * Math.Pow(weight / allowed, 2) : 0).ToArray();
        });
        return Allocation.Meet([.. demands]);
    }

    /// <summary>The average variance Σ Aᵢvᵢ/nᵢ is least with nᵢ in proportion to √(Aᵢvᵢ) (Cheng and Kleijnen 1999).</summary>
    protected override double[] Priorities()
    {
        double[] variances = SteadiedVariances(), influence = Fit.Influence(Grid.Even(plan.Axis.Lowest, plan.Axis.Highest, 201));
        return variances.Sum() is > 0 and < double.PositiveInfinity ? [.. influence.Zip(variances, (a, v) => Math.Sqrt(a * v))] : [.. variances.Select(_ => 1.0)];
    }

    protected override bool Refine()
    {
        int before = points.Count;
        if ((Settings.Ends || Settings.Replications is null) && Fit.TopTermScore(Means) > SuspectScore)
        {
            // Two at a time, since a symmetric curve has no odd terms.
            _ = TryAddPoint() && TryAddPoint();
        }

        return points.Count > before;
    }

    protected override IEnumerable<string> Doubts() => Sets.SelectMany(set => set.Doubts(plan.Axis.Measure)).Concat(Fit.TopTermScore(Means) > FailingScore
        ? ["The curve bends more than its polynomial can follow, so between the simulated points the band may be too narrow. Narrow the range, or use UntilPrecision, which adds points freely."]
        : []);

    private bool TryAddPoint()
    {
        // Where the data decide the warm-up, the new point takes the longer of its neighbours', which saves a pilot.
        double x = Fit.WeakestOf(places);
        var place = plan.Place(x);
        if (place.Start is StartRule.Data)
        {
            double settling = Math.Max(place.Settling, Sets.Where((_, i) => i == Nearest(point => point < x) || i == Nearest(point => point > x)).Max(set => set.Setting.Settling));
            place = place with { Settling = settling, WarmUp = settling };
        }

        var layout = new RunLayout(Sets.Min(set => set.Layout.Runs), (long)place.WarmUp, Settings.Ends ? 1 : (long)place.SoundLength);
        if (points.Count > CurvePlan.HighestDegree || layout.PilotSteps > Unspent / 4)
        {
            return false;
        }

        points.Add(x);
        Add(place, layout);
        return true;

        int Nearest(Func<double, bool> side) => points.Index().Where(at => side(at.Item)).MinBy(at => Math.Abs(at.Item - x)).Index;
    }

    /// <summary>The variance of one measured customer at each point.</summary>
    private double[] Variances() => [.. Means.Zip(Sets, (mean, set) => mean.StandardError * mean.StandardError * set.Measured)];

    /// <summary>
    /// A point that has been calm by chance has a low mean and a low variance. Starving it of effort would keep that bias,
    /// so the fewer its runs, the more its variance is drawn towards the shape that the design assumed.
    /// </summary>
    private double[] SteadiedVariances()
    {
        double[] guesses = [.. points.Select(plan.VarianceGuess)];
        double[] ratios = [.. Variances().Zip(guesses, (variance, guess) => variance / guess)];
        double typical = Math.Exp(ratios.Where(ratio => ratio > 0).Select(ratio => Math.Log(ratio)).DefaultIfEmpty().Average());
        return [.. ratios.Select((ratio, i) => guesses[i] * typical * Math.Pow(ratio / typical, Math.Max(0, 1 - 12.0 / Sets[i].Layout.Runs)))];
    }

    private IEnumerable<(double[] Weights, double StandardError, double Relative)> Errors()
    {
        var (fit, means) = (Fit, Means);
        var band = places.Concat(points).Select(fit.Weights).Select(weights => (weights, estimate: SampleMean.Combine(weights, means).ToEstimate(Settings.Confidence))).ToArray();
        double floor = Math.Max(CurvePlan.PrecisionFloor * band.Max(at => Math.Abs(at.estimate.Value)), Sets.Min(set => set.PrecisionFloor(plan.Axis.Measure)));
        return band.Select(at => (at.weights, at.estimate.StandardError, Relative(at.estimate, floor)));
    }
}
