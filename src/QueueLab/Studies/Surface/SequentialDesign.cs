namespace QueueLab;

/// <summary>Adds points where a surface is least sure, until its band is narrow enough.</summary>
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

    // The band is narrowest at the candidates, since the points are among them. So the last word goes to fresh ones,
    // whose figure may be so many times the target, for the luck of their draw.
    private const double FreshSlack = 1.25;

    // Where only a budget is given, the first points are taken to this precision.
    private const double FirstPrecision = 0.05;

    // No point is taken to a rougher precision than this, nor to one so many times finer than the round before had.
    private const double RoughestPrecision = 0.2;
    private const double MostRefinement = 3;

    // A target is out of reach once the budget leaves the points so many times rougher.
    private const double OutOfReach = 2;

    // A round's points may take so much of what is left between them, though most need far less.
    private const double RoundShare = 0.5;

    private readonly DesignPoints points = new(region, trials);
    private int draws;

    public static Fact Method { get; } =
        new("Method", "stochastic kriging with the poles taken out, on a sequential design");

    public ModelRegion Region => region;

    /// <summary>The band's relative half-width that 95% of the settings are within.</summary>
    public double Precision { get; private set; } = double.PositiveInfinity;

    private StudySettings Settings => trials.Settings;

    private int Parameters => region.Ranges.Length;

    private int Planned => PlannedPoints * Parameters;

    public FittedSurface Run()
    {
        RequireSoundRuns();
        var candidates = DrawCandidates();
        double precision = Math.Min(Settings.Target ?? FirstPrecision, RoughestPrecision);
        var round = new DesignRound(candidates.Farthest(FirstPoints * Parameters), precision, RoundShare);
        FittedSurface? surface = null;
        while (true)
        {
            double spentBefore = trials.Spent;
            int unpaidBefore = points.Unpaid;
            double floor = region.Floor ?? surface?.Floor ?? 0;
            double[] reached = points.Simulate(round, floor, part: 1.0 / PointsPerNew);
            surface = Fit(surface?.Kernel);
            if (!surface.IsKnown)
            {
                return trials.Interrupted ? surface : throw points.TooFew(round);
            }

            var predictions = Survey(surface, candidates);
            bool isStarved = 2 * (points.Unpaid - unpaidBefore) > round.Sites.Length && trials.Left < RoundShare;
            bool mustEnd = round.IsLast || isStarved || trials.Interrupted || points.Tried >= MostPoints;
            if (mustEnd || (Precision <= Settings.Target && points.Tried >= FewestPoints * Parameters))
            {
                double slack = Precision <= Settings.Target ? FreshSlack : 1;
                candidates = DrawCandidates();
                predictions = Survey(surface, candidates);
                bool isPrecise = Precision <= slack * Settings.Target;
                if (mustEnd || isPrecise)
                {
                    return surface with { Warnings = [.. Warnings(surface, isPrecise)] };
                }
            }

            double price = (trials.Spent - spentBefore) / Math.Max(1, reached.Length);
            double last = reached is [] ? round.Precision : reached.Order().ElementAt(reached.Length / 2);
            Site[] Choose(int count, double noise) => candidates.LeastCertain(count, surface, predictions, noise);
            round = NextRound(last, price, Choose);
        }
    }

    /// <summary>Refuses a number of runs that no point can have.</summary>
    private void RequireSoundRuns()
    {
        if (Settings.GivenRuns is { } runs)
        {
            RunCount.RequireTwoEach(Settings, [new(region.Example, [region.Measure])]);
            RunCount.RequireRoomFor(runs);
        }
    }

    private Candidates DrawCandidates() => new(region, WordRandom.Of(trials.Key("candidates", draws++)));

    private FittedSurface Fit(CovarianceFunction? start)
    {
        var subject = new SurfaceSubject(region.Measure.Name, Settings.Confidence)
        {
            Floor = region.Floor,
            Bounds = region.Example.Profile.Bounds(region.Measure),
        };
        return new FittedSurface(region, subject, points.Means) { Gaps = points.Gaps }.Fitted(start, trials.Token);
    }

    /// <summary>Sets the precision, and gives the prediction at each candidate that is worth a try.</summary>
    private Prediction?[] Survey(FittedSurface surface, Candidates candidates)
    {
        Prediction?[] all =
            [.. candidates.All.Select(site => surface.IsInGap(site.Setting) ? null : surface.Predict(site))];
        double[] widths = [.. all.Take(candidates.EvenCount).OfType<Prediction>().Select(surface.Precision).Order()];
        Precision = widths is [] ? double.PositiveInfinity : widths[(int)(ShareCovered * (widths.Length - 1))];

        var tried = surface with { Gaps = points.Missed };
        Prediction?[] open = [.. all.Zip(candidates.All, (one, site) => tried.IsInGap(site.Setting) ? null : one)];
        return open.Any(one => one is not null) ? open : [.. candidates.All.Select(surface.Predict)];
    }

    /// <summary>To the target, or as near to it as leaves enough for the points that are still planned.</summary>
    /// <param name="last">The precision that the last round's points had.</param>
    /// <param name="price">The share of the budget that each of them took.</param>
    /// <param name="choose">Picks so many sites, where a new mean will have this variance.</param>
    private DesignRound NextRound(double last, double price, Func<int, double, Site[]> choose)
    {
        double target = Settings.Target ?? 0;
        int most = target > 0 ? MostPoints : Planned;
        int count = Math.Min(Math.Max(FewestNew, points.Tried / PointsPerNew), most - points.Tried);
        int ahead = Math.Max(target > 0 ? 2 * count : count, Planned - points.Tried);
        double Affordable(int sharers) => last * Math.Sqrt(price * sharers / Math.Max(trials.Left, double.Epsilon));
        double affordable = Affordable(ahead);
        double precision = Math.Min(Math.Max(affordable, last / MostRefinement), RoughestPrecision);
        precision = Digits.Significant(Math.Max(target, precision), 2);

        // Rounds that each took half of what is left would end in points too rough to tell anything.
        bool hasPlanned = points.Tried + count >= Planned && affordable >= OutOfReach * target;
        bool isRunningOut = Affordable(2 * count) >= Math.Max(target, RoughestPrecision);
        var sites = choose(count, Math.Pow(precision / 2, 2));
        return hasPlanned || isRunningOut
            ? new(sites, Math.Max(target, precision / MostRefinement), trials.Left) { IsLast = true }
            : new(sites, precision, RoundShare * trials.Left);
    }

    private IEnumerable<Warning> Warnings(FittedSurface surface, bool isPrecise)
    {
        var warnings = points.Warnings().Concat(surface.Misfits());
        if (isPrecise || Settings.Target is null || trials.Interrupted)
        {
            return warnings;
        }

        return warnings.Append(points.Tried < MostPoints
            ? StoppingRule.NotReached(Settings, Precision, $"{trials.Effort}, {Settings.Budget.Name}")
            : new(
                WarningId.PrecisionNotReached,
                $"The precision of {Digits.Percent(Settings.Target.Value)} was not reached. It stands at " +
                $"{Digits.Percent(Precision, 2)} after {MostPoints} points, the most that are fitted. " +
                "Narrow the ranges, or ask for less with UntilPrecision."));
    }
}
