namespace QueueLab;

/// <summary>A setting that may be the answer.</summary>
/// <param name="Setting">Where.</param>
/// <param name="VouchingSteps">The length of the runs that showed it to be safely within its limits; null if none did.</param>
internal sealed record Finalist(double[] Setting, double? VouchingSteps = null);

/// <summary>
/// Searches for finalists, screens them on longer runs, and confirms the winner. Only the last part's runs are in the
/// answer's intervals, so the luck that made it win is not.
/// </summary>
/// <remarks>The constants are judgements. The optima in the benchmark's "decisions" test them.</remarks>
internal sealed class Optimizer(Landscape landscape)
{
    // The share of the budget that the first runs at one setting take. A mixed search needs many more settings.
    private const double FirstShare = 1 / 2500.0;
    private const double FirstMixedShare = 1 / 4000.0;

    // The shares of the budget that are left after the search, after making its answers safe, and after the screening.
    private const double AfterSearch = 0.6;
    private const double AfterSafety = 0.4;
    private const double AfterScreening = 0.25;
    private const double SafetyShare = 0.12;

    // A search over whole numbers is made again on runs that are twice as long, until it has stood still so many times.
    private const int StillLevels = 2;
    private const int MostLevels = 6;

    // The screening may find a better setting than the search did, whose own neighbours must then be tried.
    private const int MostScreenings = 3;

    // So many settings of the whole numbers have their continuous ones refined, if their costs are within this share.
    private const int MostRefined = 3;
    private const double NearCost = 0.02;

    // The answer is held against settings this far along each continuous range.
    private const double Nudge = 0.02;

    private readonly Problem problem = landscape.Problem;
    private readonly Trials trials = landscape.Trials;
    private readonly StartingPoints starts = new(landscape.Problem);
    private double steps;
    private bool hasConverged;
    private double priceOfSafety;

    public Optimum Run()
    {
        landscape.Keep = AfterSearch;
        double[] start = Start();
        var finalists = (problem.Wholes, problem.Continuous) switch
        {
            ([], _) => Refined([new(landscape, start, landscape.Fresh(steps))]),
            (_, []) => Whole(start, isFar: true),
            _ => Mixed(start),
        };
        finalists = finalists is [] ? [new(start)] : finalists;
        var final = new FinalRound(landscape, finalists, steps, AfterScreening);
        for (int round = 1; round < MostScreenings && problem.Continuous is [] && final.IsUpset && hasConverged; round++)
        {
            landscape.Keep = AfterSafety;
            finalists = [.. final.Survivors.Concat(Whole(final.Survivors[0].Setting, isFar: false)).DistinctBy(one => one.Setting, SettingArrays.Comparer)];
            final = new(landscape, finalists, steps, AfterScreening);
        }

        return final.Confirm() with { HasConverged = hasConverged, PriceOfSafety = priceOfSafety };
    }

    /// <summary>The best of the model's own setting and a few from all over the box.</summary>
    private double[] Start()
    {
        double[][] settings = [starts.First(), .. starts.Spread()];
        if (landscape.Prepare(settings).OfType<Scenario>().FirstOrDefault() is not { } example)
        {
            return trials.Interrupted ? settings[0] : throw CannotStart(settings[0]);
        }

        trials.LearnPrice(example);
        bool isMixed = problem is { Wholes: not [], Continuous: not [] };
        steps = trials.StepsFor(example, isMixed ? FirstMixedShare : FirstShare);
        var best = landscape.Simulate(settings, landscape.Fresh(steps))?.OfType<Sample>().MinBy(landscape.Rank);
        return best?.Setting ?? (trials.Interrupted ? settings[0] : throw CannotStart(settings[0]));
    }

    private InvalidOperationException CannotStart(double[] setting) => Refusal.Operation(
        $"The search cannot start. At {problem.Ranges.Show(setting, 3)} and the other settings tried, either the queue does " +
        $"not settle, or a measure has no value, or {trials.Settings.Budget.Name} is too small for the hundreds of runs that " +
        $"a search makes. {trials.Settings.Budget.AllowMore}, or start from an easier setting.");

    private Finalist[] Whole(double[] start, bool isFar)
    {
        Finalist[] finalists = [];
        for (int level = 0, still = isFar ? 0 : StillLevels - 1; level < MostLevels && still < StillLevels; level++)
        {
            var effort = landscape.Fresh(level == 0 ? steps : 2 * steps);
            var search = new LatticeSearch(landscape, settings => landscape.Simulate(settings, effort));
            var best = search.Run(start, isFar && level == 0);
            if (best is null || (!search.HasConverged && finalists is not []))
            {
                break;
            }

            still = SettingArrays.Comparer.Equals(best.Setting, start) ? still + 1 : 0;
            start = best.Setting;
            steps = effort.Steps;
            hasConverged = search.HasConverged;
            finalists = [.. search.Neighbours.Prepend(best).Select(outlook => new Finalist(outlook.Setting))];
        }

        return finalists;
    }

    private Finalist[] Mixed(double[] start)
    {
        var effort = landscape.Fresh(steps);
        var regions = new Dictionary<double[], TrustRegion?>(SettingArrays.Comparer);
        TrustRegion? Descended(double[] setting)
        {
            var region = starts.Relieve(setting, problem.Continuous) is { } stable ? new TrustRegion(landscape, stable, effort) : null;
            region?.Descend();
            return region;
        }

        Outlook?[]? Evaluate(double[][] settings)
        {
            Outlook?[] outlooks = [.. settings.Select(setting =>
                regions.Remember([.. problem.Wholes.Select(axis => setting[axis])], _ => Descended(setting))?.Best)];
            return landscape.RanOut ? null : outlooks;
        }

        var search = new LatticeSearch(landscape, Evaluate);
        search.Run(start, isFar: true);
        TrustRegion[] ranked = [.. regions.Values.OfType<TrustRegion>().Where(one => one.Best is not null).OrderBy(one => landscape.Rank(one.Best!))];
        bool IsNear(TrustRegion region) =>
            landscape.Rank(region.Best!) is (0, 0, var cost) && cost - ranked[0].Best!.Cost <= NearCost * Math.Abs(cost);

        var finalists = Refined([.. ranked.Take(1), .. ranked.Skip(1).Where(IsNear).Take(MostRefined - 1)]);
        hasConverged &= search.HasConverged;
        return finalists;
    }

    /// <summary>Each region's answer, and settings just beside the best of them, which check that it is a bottom.</summary>
    private Finalist[] Refined(TrustRegion[] regions)
    {
        if (regions is [])
        {
            return [];
        }

        // Each gets an equal part of what the search has left.
        regions[0].IsShown = true;
        foreach (var (done, region) in regions.Index())
        {
            landscape.Keep = trials.Left - (trials.Left - AfterSearch) / (regions.Length - done);
            region.Refine();
        }

        landscape.Keep = AfterSafety;
        Array.ForEach(regions, region => region.MakeSafe(SafetyShare / regions.Length));
        if (regions.Where(region => region.Best is not null).MinBy(region => landscape.Rank(region.Best!)) is not { } best)
        {
            return [];
        }

        hasConverged = best.HasConverged;
        priceOfSafety = best.PriceOfSafety;
        steps = best.Steps;
        double[] centre = best.Best!.Setting;
        var beside = from axis in problem.Continuous
                     from sign in new[] { -1, 1 }
                     let range = problem.Ranges[axis]
                     select new Finalist(centre.With(axis, range.At(range.Position(centre[axis]) + sign * Nudge)));
        var answers = regions.Where(region => region.Best is not null).OrderBy(region => region != best)
            .Select(region => new Finalist(region.Best!.Setting, region.VouchingSteps));
        return [.. answers.Concat(beside).DistinctBy(one => one.Setting, SettingArrays.Comparer)];
    }
}
