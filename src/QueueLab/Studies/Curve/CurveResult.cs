namespace QueueLab;

/// <summary>A measure over a range of one parameter, with a band that holds at each value by itself.</summary>
public sealed class CurveResult : StudyResult
{
    private const int SearchPoints = 401;

    private readonly string title;
    private readonly CurveAxis axis;
    private readonly Interpolation fit;
    private readonly SampleMean[] means;
    private readonly SimulatedPoint[] simulated;
    private readonly (double Least, double Most) bounds;

    internal CurveResult(string title, CurveExperiment experiment)
        : base(experiment)
    {
        (this.title, axis, fit, means) = (title, experiment.Plan.Axis, experiment.Fit, experiment.Means);
        bounds = experiment.Sets[0].Setting.Traffic.Bounds(axis.Measure);
        Design = experiment.Plan.Design(experiment.Points);
        simulated =
        [
            .. experiment.Points.Zip(experiment.Sets, means)
                .Select(at => new SimulatedPoint(axis.ValueAt(at.First), at.Second.Setting.Traffic.Load, Bounded(at.Third), at.Second.Customers + at.Second.Setting.Spent))
                .OrderBy(point => point.Value),
        ];
    }

    /// <summary>The simulated values of the parameter, with the shares planned for them. The stages then followed the measured variances.</summary>
    public Design Design { get; }

    /// <summary>The parameter's value at which the load reaches 1, or null if it has none.</summary>
    public double? Saturation => axis.Saturation;

    /// <summary>The measure at a value of the parameter. Outside the range it is extrapolated, and carries a warning.</summary>
    /// <exception cref="ArgumentException">The model cannot take the value, or has no steady state there.</exception>
    public Estimate At(double value)
    {
        double load = axis.Load(value);
        Require.That(load < 1, value, nameof(value), $"The load there is {Digits.Given(load)}, so there is no steady state. Give a value short of saturation, as in the range {Range}.");

        // A loop that steps through the range may pass its end by a last bit.
        double slack = 1e-9 * (axis.To - axis.From);
        var estimate = Bounded(Mean(value)).Warn(Warnings);
        return value >= axis.From - slack && value <= axis.To + slack
            ? estimate
            : estimate.Warn($"Extrapolated: {Digits.Given(value)} is outside the range {Range}, and the interval leaves out the polynomial's error there.");
    }

    /// <summary>The value of the parameter at which the measure equals a target. Its interval is where the band holds the target.</summary>
    /// <exception cref="ArgumentException">The curve does not meet the target exactly once within its range.</exception>
    public Estimate Solve(double target)
    {
        Require.Finite(target);
        if (!Bounded(Mean(axis.From)).IsKnown)
        {
            return Estimate.Unknown(Settings.Confidence).Warn(Warnings);
        }

        double[] grid = Grid.Chebyshev(axis.From, axis.To, SearchPoints);
        double[] roots = [.. Roots.Along(value => Mean(value).Value - target, grid)];
        if (roots.Length != 1)
        {
            double[] heights = [.. grid.Select(value => Bounded(Mean(value)).Value)];
            throw Require.Refusal(target, nameof(target), roots.Length == 0
                ? $"The curve only runs from {Digits.Of(heights.Min(), 4)} to {Digits.Of(heights.Max(), 4)} over the range {Range}. Give a target between those, or widen the range."
                : $"The curve meets it {roots.Length} times, from {Digits.Of(roots[0])} to {Digits.Of(roots[^1])}. Narrow the range to one crossing, or run to a finer precision.");
        }

        return Cut(roots[0], target, grid).Warn(Warnings);
    }

    private string Range => $"{Digits.Given(axis.From)} to {Digits.Given(axis.To)}";

    internal override View Describe() => new(title)
    {
        Tables =
        [
            Table.Of(
                simulated,
                [
                    (axis.Parameter.Name, point => Cell.Across(point.Value, axis.To - axis.From)),
                    ("Load", point => axis.LoadCell(point.Load)),
                    .. EstimateColumns<SimulatedPoint>(axis.Measure.Name, point => point.Estimate, point => Exact(point.Value)),
                    ("Effort", point => Cell.Share(Share(point))),
                ]),
        ],
        Facts = [.. axis.Facts(simulated.Length - 1), Effort],
        Warnings = Warnings,
    };

    internal override Figure Draw()
    {
        double[] grid = Grid.Chebyshev(axis.From, axis.To, 81);
        var known = simulated.Where(point => point.Estimate.IsKnown).ToArray();
        List<Series> series = [.. Band(grid, "Fitted", [.. grid.Select(value => Bounded(Mean(value)))], [.. grid.Select(Exact)])];
        double[] Column(Func<SimulatedPoint, double> of) => [.. known.Select(of)];
        series.Add(new PointSeries(
            "Simulated", SeriesRole.Observed, Column(at => at.Value), Column(at => at.Estimate.Value), Column(at => at.Estimate.Low), Column(at => at.Estimate.High)));
        var effort = new StemSeries("Effort", SeriesRole.Effort, [.. simulated.Select(point => point.Value)], [.. simulated.Select(point => 100 * Share(point))]);
        return new(title, axis.Parameter.Name, [new(axis.Measure.Name, 0.76, series), new("Effort (%)", 0.24, [effort])]);
    }

    private SampleMean Mean(double value) => fit.At(axis.CoordinateOf(value), means);

    private Estimate Bounded(SampleMean mean) => mean.ToEstimate(Settings.Confidence).Clamp(bounds);

    private double? Exact(double value) => axis.ModelAt(value).ExactOrNull(axis.Measure);

    private double Share(SimulatedPoint point) => point.Customers / Math.Max(1.0, Customers);

    /// <summary>Cuts the band at the target. An end that the range does not hold is infinite.</summary>
    private Estimate Cut(double root, double target, double[] grid)
    {
        double Outside(double value)
        {
            var band = Mean(value).ToEstimate(Settings.Confidence);
            return Math.Max(band.Low - target, target - band.High);
        }

        double[] edges = [.. Roots.Along(Outside, [.. grid.Append(root).Distinct().Order()])];
        double low = Outside(axis.From) < 0 ? double.NegativeInfinity : edges.Append(root).Min();
        double high = Outside(axis.To) < 0 ? double.PositiveInfinity : edges.Append(root).Max();

        double left = Math.Max(axis.From, root - 1e-5 * (axis.To - axis.From)), right = Math.Min(axis.To, root + 1e-5 * (axis.To - axis.From));
        double slope = (Mean(right).Value - Mean(left).Value) / (right - left);
        var estimate = new Estimate(root, Mean(root).StandardError / Math.Abs(slope), low, high, Settings.Confidence);
        return double.IsFinite(high - low) ? estimate : estimate.Warn($"The interval runs past the range {Range}, so that end cannot be told. Widen the range.");
    }

    private sealed record SimulatedPoint(double Value, double? Load, Estimate Estimate, long Customers);
}
