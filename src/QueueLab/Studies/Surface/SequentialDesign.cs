namespace QueueLab;

/// <summary>Adds points where a surface is least sure, each on random numbers of its own, until its band is narrow enough.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class SequentialDesign(ModelRegion region, Trials trials)
{
    // The points to start with, to have before a fit is believed, and to plan a budget for: each for one parameter.
    private const int FirstPoints = 10;
    private const int FewestPoints = 15;
    private const int PlannedPoints = 60;

    // A round adds a quarter more points, and at least so many. The work of a fit grows as their cube.
    private const int PointsPerNew = 4;
    private const int FewestNew = 5;
    private const int MostPoints = 700;

    // The band must be narrow enough at this share of the settings.
    private const double ShareCovered = 0.95;

    // Where only a budget is given, the first points are taken to this precision.
    private const double FirstPrecision = 0.05;

    // No point is taken to a rougher precision than this.
    private const double RoughestPrecision = 0.2;

    // A round's points may take so much of what is left between them, though most need far less.
    private const double RoundShare = 0.5;

    // These are said of one point's own interval, and the fit allows for them.
    private static readonly WarningId[] AllowedFor =
        [WarningId.PrecisionNotReached, WarningId.RareEvent, WarningId.NoVariation, WarningId.Interrupted, WarningId.BudgetExceeded];

    private readonly List<SiteMean> means = [];
    private readonly List<double[]> gaps = [];
    private readonly List<(double[] Setting, IEnumerable<Warning> Warnings)> doubts = [];

    public static Fact Method { get; } = new("Method", "stochastic kriging with the poles taken out, on a sequential design");

    public ModelRegion Region => region;

    /// <summary>The band's relative half-width that 95% of the settings are within.</summary>
    public double Precision { get; private set; } = double.PositiveInfinity;

    private StudySettings Settings => trials.Settings;

    private int Tried => means.Count + gaps.Count;

    public FittedSurface Run()
    {
        int parameters = region.Ranges.Length;
        var candidates = new Candidates(region, WordRandom.Of(trials.Key("candidates", 0)));
        if (candidates.All is [])
        {
            throw region.Box.NothingValid();
        }

        double each = Settings.Target ?? FirstPrecision;
        var sites = candidates.Farthest(FirstPoints * parameters);
        FittedSurface? surface = null;
        while (true)
        {
            double before = trials.Spent;
            int simulated = Simulate(sites, each);
            surface = new FittedSurface(region, Subject(), [.. means]) { Gaps = [.. gaps] }.Fitted(surface?.Kernel, trials.Token);
            if (!surface.IsKnown)
            {
                return trials.Interrupted ? surface : throw CannotStart(sites.Length);
            }

            Prediction?[] predictions = [.. candidates.All.Select(site => surface.IsInGap(site.Setting) ? null : surface.Predict(site))];
            double[] widths = [.. predictions.Take(candidates.EvenCount).OfType<Prediction>().Select(surface.Precision).Order()];
            Precision = widths.Length == 0 ? double.PositiveInfinity : widths[(int)(ShareCovered * (widths.Length - 1))];
            bool isPrecise = Precision <= Settings.Target && Tried >= FewestPoints * parameters;
            int count = Math.Min(Math.Max(FewestNew, Tried / PointsPerNew), (Settings.Target is null ? PlannedPoints * parameters : MostPoints) - Tried);
            if (isPrecise || count <= 0 || trials.Interrupted || 2 * simulated < sites.Length && trials.Left < RoundShare)
            {
                return surface with { Warnings = [.. Warnings(surface)] };
            }

            each = NextPrecision(each, (trials.Spent - before) / Math.Max(1, simulated), count);
            sites = candidates.LeastCertain(count, surface, predictions, Math.Pow(each / 2, 2));
        }
    }

    private SurfaceSubject Subject() =>
        new(region.Measure.Name, Settings.Confidence) { Floor = region.Floor, Bounds = region.Example.Profile.Bounds(region.Measure) };

    /// <summary>The target, or as near to it as leaves enough for the points that are still planned.</summary>
    /// <param name="last">The last round's precision.</param>
    /// <param name="price">The share of the budget that each of its points took.</param>
    /// <param name="count">The points in the next round.</param>
    private double NextPrecision(double last, double price, int count)
    {
        int ahead = Math.Max(Settings.Target is null ? count : 2 * count, PlannedPoints * region.Ranges.Length - Tried);
        double affordable = last * Math.Sqrt(price * ahead / trials.Left);
        double next = Math.Max(Settings.Target ?? 0, Math.Clamp(affordable, last / 3, RoughestPrecision));
        return Digits.Significant(next, 2);
    }

    /// <summary>Gives how many of them now have a mean.</summary>
    private int Simulate(Site[] sites, double precision)
    {
        bool isLast = Settings.Target is null && Tried + sites.Length >= PlannedPoints * region.Ranges.Length;
        var own = Settings.Share((isLast ? 1 : RoundShare) * trials.Left / sites.Length) with { Precision = precision };
        var valid = sites.Select(site => (Site: site, Model: region.Box.ModelAt(site.Setting))).ToLookup(one => one.Model is not null);
        gaps.AddRange(valid[false].Select(one => one.Site.Setting));

        int first = trials.Count;
        var observed = trials.ToPrecision(
            [.. valid[true].Select((one, i) => (new Scenario(one.Model!, [region.Measure]), own.Part(Tried + first + i)))],
            region.Floor ?? 0,
            experiment => experiment.Estimate(region.Measure),
            part: 1.0 / PointsPerNew);
        int before = means.Count;
        foreach (var (site, estimate) in valid[true].Select(one => one.Site).Zip(observed))
        {
            Note(site, estimate);
        }

        return means.Count - before;
    }

    private void Note(Site site, Estimate? estimate)
    {
        bool drifts = estimate?.CodedWarnings.Any(warning => warning.Id is WarningId.Drift or WarningId.StartRemembered) ?? false;
        if (estimate is { IsKnown: true } && double.IsFinite(estimate.HalfWidth) && !drifts)
        {
            // Runs that have met few waits understate their error, and the longer side of their interval allows for that.
            double longer = Math.Max(estimate.High - estimate.Value, estimate.Value - estimate.Low);
            double error = Math.Max(estimate.StandardError, longer / Quantiles.NormalUpper((1 - Settings.Confidence) / 2));
            means.Add(new(site, estimate.Value, error));
            doubts.Add((site.Setting, estimate.CodedWarnings.Where(warning => !AllowedFor.Contains(warning.Id))));
        }
        else if (!trials.Interrupted)
        {
            gaps.Add(site.Setting);
        }
    }

    private InvalidOperationException CannotStart(int count) => Refusal.Operation(
        $"Only {Digits.Count(means.Count)} of the first {Digits.Count(count)} points gave a result: at the others the " +
        $"queue did not settle, or their share of {Settings.Budget.Name} could not pay for the shortest runs. " +
        $"{Settings.Budget.AllowMore}, or keep the ranges to lighter loads.");

    private IEnumerable<Warning> Warnings(FittedSurface surface)
    {
        var ofPoints = doubts.Select(point => ((Func<string>)(() => region.Ranges.Show(point.Setting, 3)), point.Warnings));
        foreach (var warning in ManyWarnings.Summed(ofPoints, "points").Concat(surface.Misfits()))
        {
            yield return warning;
        }

        if (gaps.Count > 0)
        {
            yield return new(
                WarningId.SkippedSettings,
                $"{Digits.Count(gaps.Count)} of {Digits.Count(Tried)} points gave no result, such as {region.Ranges.Show(gaps[0], 3)}: " +
                "the queue did not settle there, or the runs could not be paid for. The surface is not to be trusted near them.");
        }

        if (Precision > Settings.Target && !trials.Interrupted)
        {
            string spent = Tried >= MostPoints ? $"{MostPoints} points, the most that are fitted" : $"{trials.Effort}, {Settings.Budget.Name}";
            yield return StoppingRule.NotReached(Settings, Precision, spent);
        }
    }
}
