namespace QueueLab;

/// <summary>Simulates at a curve's points, and sends each stage's effort where the measured variances call for it.</summary>
internal sealed class CurveExperiment(CurvePlan plan, Setting[] settled) : Experiment(plan.Settings, settled, plan.RunsFor(settled))
{
    // Scores of the polynomial's top term. The first adds a point; the second, if that cannot be done, a warning.
    private const double SuspectScore = 3;
    private const double FailingScore = 4;

    private readonly List<double> points = [.. plan.Points], values = [.. plan.Values];
    private readonly double[] places = Grid.Chebyshev(plan.Axis.Span.Lowest, plan.Axis.Span.Highest, 121);

    private IEnumerable<int> Measures => Enumerable.Range(0, plan.Axis.Measures.Length);

    public static CurveOutcome Run(CurvePlan plan, StageRunner runner)
    {
        var experiment = new CurveExperiment(plan, [.. plan.Places.Select(place => WarmUpFinder.Settle(place, plan.Settings, runner, plan.Places.Count))]);
        experiment.Run(runner);
        return experiment.Outcome();
    }

    protected override double Precision() => Measures.SelectMany(Errors).Max(error => error.Relative);

    protected override double[] Needs(double precision)
    {
        double[] prices = [.. Sets.Select(Price)];
        if (plan.Method.Design is not null)
        {
            double total = base.Needs(precision).Zip(prices, (steps, price) => steps * price).Sum();
            return [.. Allocation.Spread(total, plan.Shares, [.. Sets.Zip(prices, (set, price) => set.Measured * price)]).Zip(prices, (amount, price) => amount / price)];
        }

        var demands = Measures.SelectMany(measure =>
        {
            double[] variances = Variances(measure);
            return Errors(measure).Select(error =>
            {
                double allowed = error.StandardError * precision / error.Relative;
                return variances.Select((variance, i) => allowed > 0 ? prices[i] * variance * Math.Pow(error.Weights[i] / allowed, 2) : 0).ToArray();
            });
        });
        return [.. Allocation.Meet([.. demands]).Zip(prices, (amount, price) => amount / price)];
    }

    /// <summary>
    /// The average variance Σ Aᵢvᵢ/nᵢ is least with shares in proportion to √(Aᵢvᵢcᵢ), for costs cᵢ (Cheng and Kleijnen 1999).
    /// Several measures each count by their own best average variance.
    /// </summary>
    protected override double[] Priorities()
    {
        double[] sums = new double[Sets.Count];
        foreach (int measure in Measures)
        {
            double[] influence = Influence(Fit(measure), Grid.Even(places[0], places[^1], 101));
            double[] parts = [.. SteadiedVariances(measure).Select((variance, i) => influence[i] * variance * Price(Sets[i]))];
            double best = Math.Pow(parts.Sum(Math.Sqrt), 2);
            sums = best is > 0 and < double.PositiveInfinity ? [.. sums.Zip(parts, (sum, part) => sum + part / best)] : sums;
        }

        return sums.Sum() > 0 ? [.. sums.Select(Math.Sqrt)] : base.Priorities();
    }

    /// <summary>The mean of each point's squared weight over some places: what its variance adds to the fit's average variance.</summary>
    public static double[] Influence(LinearFit fit, double[] places)
    {
        double[][] weights = [.. places.Select(x => fit.At(x).Weights)];
        return [.. fit.Points.Select((_, i) => weights.Average(row => row[i] * row[i]))];
    }

    protected override bool Refine()
    {
        int before = points.Count;
        if (plan.IsAutomatic && (Settings.Ends || Settings.Replications is null) && (plan.Axis.IsUncharted ? Measures.Any(IsCoarse) : TopTermScore() > SuspectScore))
        {
            // Two at a time, since a symmetric curve has no odd terms.
            _ = TryAddPoint() && TryAddPoint();
        }

        return points.Count > before;
    }

    protected override IEnumerable<string> Doubts()
    {
        (bool Applies, string Doubt)[] doubts =
        [
            (!plan.HasOwnForm && !plan.Axis.IsUncharted && TopTermScore() > FailingScore,
                "The curve bends more than its polynomial can follow, so between the simulated points the band may be too narrow. Narrow the range, or use UntilPrecision, which adds points freely."),
            (plan.IsAutomatic && plan.Axis.IsUncharted && Measures.Any(IsCoarse),
                "The curve bends more than its polynomial can follow, so the band has been widened by a rough allowance for that. Narrow the range to sharpen it."),
            (values.Min() > plan.Axis.From + 1e-6 * (plan.Axis.To - plan.Axis.From) || values.Max() < plan.Axis.To - 1e-6 * (plan.Axis.To - plan.Axis.From),
                $"The design's points run only from {Digits.Of(values.Min())} to {Digits.Of(values.Max())}. Beyond them the curve is extrapolated, and only as right as its form."),
            (plan.HasOwnForm && Measures.Any(Misfits), "The simulated points stray from the given form by more than chance allows, so the band does not hold. Raise its degree, or change its factor."),
            (plan.Form(0, points.Count).SelectsDegree, "The degree was selected from the data. The band ignores that choice, and tends to be too narrow."),
        ];
        return Sets.SelectMany(set => plan.Axis.Measures.SelectMany(set.Doubts)).Concat(doubts.Where(entry => entry.Applies).Select(entry => entry.Doubt));
    }

    private CurveOutcome Outcome() => new(
        plan.Axis,
        LazyDesign(plan, [.. points]),
        [.. values.Zip(Sets, (value, set) => new SimulatedPoint(value, set.Setting.Traffic, set.Customers + set.Setting.Spent, set.Replications))],
        [.. Measures.Select(measure => CurveFit.Of(plan, measure, Selected(measure), Means(measure)))],
        Account);

    // Static, so that a result does not keep the runs alive.
    private static Lazy<Design> LazyDesign(CurvePlan plan, double[] points) => new(() => plan.Design(points));

    private SampleMean[] Means(int measure) => [.. Sets.Select(set => set.Mean(plan.Axis.Measures[measure]))];

    /// <summary>Weights come from the effort and the form's variance. Estimated ones would favour a point that has been calm by chance.</summary>
    private LinearFit Fit(int measure)
    {
        var form = plan.Form(measure, points.Count, Means(measure));
        return new(form, points, [.. points.Zip(Sets, (x, set) => Math.Max(set.Measured, 1) / form.Variance(x))]);
    }

    private LinearFit Selected(int measure)
    {
        var (fit, means) = (Fit(measure), Means(measure));
        return fit.Form.SelectsDegree && means.All(mean => mean.StandardError is > 0 and < double.PositiveInfinity)
            ? fit.With(LinearFit.SelectDegree(fit.Form, points, [.. means.Select(mean => Math.Pow(mean.StandardError, -2))], [.. means.Select(mean => mean.Value)]).Form)
            : fit;
    }

    /// <summary>Whether some point is further from the fit than one in a thousand such fits would show.</summary>
    private bool Misfits(int measure)
    {
        var (fit, means) = (Fit(measure), Means(measure));
        return points.Count > fit.Form.Terms && points.Index().Any(at =>
        {
            var residual = fit.At(at.Item).Plus(-1, new(0, [.. points.Select((_, i) => i == at.Index ? 1.0 : 0)])).Of(means);
            return Math.Abs(residual.Value) > 1e-9 * Math.Abs(means[at.Index].Value) && !residual.ToEstimate(1 - 1e-3 / points.Count).Contains(0);
        });
    }

    /// <summary>Whether the polynomial's error is both plain to see and too large to ignore.</summary>
    private bool IsCoarse(int measure)
    {
        var means = Means(measure);
        var band = new CurveBand(plan, Fit(measure), means);
        double floor = CurvePlan.PrecisionFloor * means.Max(mean => Math.Abs(mean.Value)), tolerance = (Settings.Target ?? 1e-3) / 4;
        return places.Any(x => band.TopTerms(x).Any(term => Math.Abs(term.Value) > Math.Max(SuspectScore * term.StandardError, tolerance * Math.Max(Math.Abs(band.At(x).Value), floor))));
    }

    private double TopTermScore() => Measures.Max(measure => new Interpolation(points, plan.Form(measure, points.Count, Means(measure)).Factor).TopTermScore(Means(measure)));

    private bool TryAddPoint()
    {
        double x = new Interpolation(points, _ => 1).WeakestOf(places), value = plan.Axis.ValueAt(x);
        var place = plan.Place(value);

        // Where the data decide the warm-up, the new point takes the longer of its neighbours', which saves a pilot.
        if (place.Start is StartRule.Data)
        {
            var neighbours = new[] { points.Where(point => point < x).Max(), points.Where(point => point > x).Min() }.Select(point => Sets[points.IndexOf(point)].Setting);
            place = place with { Settling = neighbours.Max(near => near.Settling), WarmUp = neighbours.Max(near => Math.Max(near.WarmUp, near.Settling)) };
        }

        var layout = new RunLayout(Sets.Min(set => set.Layout.Runs), Settings.Ends ? 0 : (long)place.WarmUp, Settings.Ends ? 1 : (long)place.SoundLength);
        if (points.Count > Metamodel.HighestDegree || (layout.PilotSteps * Sets.Max(Price) > Unspent / 4 && (place.Traffic.IsRandom || !Settings.Ends)))
        {
            return false;
        }

        points.Add(x);
        values.Add(value);
        Add(place, layout);
        return true;
    }

    /// <summary>The variance of one measured step at each point.</summary>
    private double[] Variances(int measure) => [.. Means(measure).Zip(Sets, (mean, set) => mean.StandardError * mean.StandardError * set.Measured)];

    /// <summary>
    /// A point that has been calm by chance has a low mean and a low variance. Starving it of effort would keep that bias,
    /// so the fewer its runs, the more its variance is drawn towards the shape that the design assumed.
    /// </summary>
    private double[] SteadiedVariances(int measure)
    {
        double[] guesses = [.. points.Select(plan.Form(measure, points.Count).Variance)];
        double[] ratios = [.. Variances(measure).Zip(guesses, (variance, guess) => variance / guess)];
        double typical = Math.Exp(ratios.Where(ratio => ratio > 0).Select(ratio => Math.Log(ratio)).DefaultIfEmpty().Average());
        return [.. ratios.Select((ratio, i) => guesses[i] * typical * Math.Pow(ratio / typical, Math.Max(0, 1 - 12.0 / Sets[i].Layout.Runs)))];
    }

    private IEnumerable<(double[] Weights, double StandardError, double Relative)> Errors(int measure)
    {
        var (fit, means) = (Fit(measure), Means(measure));
        var curve = new CurveBand(plan, fit, means);
        var band = places.Concat(points.Where(x => x > places[0] && x < places[^1])).Select(x => (Sum: fit.At(x), Estimate: curve.At(x).ToEstimate(Settings.Confidence))).ToArray();
        double floor = Math.Max(CurvePlan.PrecisionFloor * band.Max(at => Math.Abs(at.Estimate.Value)), Sets.Min(set => set.PrecisionFloor(plan.Axis.Measures[measure])));
        return band.Select(at => (at.Sum.Weights, at.Sum.Of(means).StandardError, Relative(at.Estimate, floor)));
    }
}
