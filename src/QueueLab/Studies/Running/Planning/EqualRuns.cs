namespace QueueLab;

/// <summary>Plans runs of one length at several settings, so that they measure the same customers.</summary>
/// <remarks>The constants are judgements.</remarks>
internal static class EqualRuns
{
    // Replications need no warm-up, so they are made in so many times as many groups, if there are enough.
    private const int GroupsPerRun = 4;

    // A setting takes on the longest warm-up among the others only up to this share of its length.
    private const double SharedWarmUp = 0.25;

    /// <param name="settings">What the user asked for. In steady state, replications are each setting's runs.</param>
    /// <param name="scenarios">Where to simulate.</param>
    /// <param name="steps">What each measures. It gets more if its runs would be too short to trust.</param>
    /// <param name="runs">How many to make at each.</param>
    public static RunLayout[] Lay(StudySettings settings, IReadOnlyList<Scenario> scenarios, double steps, int runs)
    {
        steps = Digits.Significant(steps, 6);
        if (settings.Horizon.IsTerminating)
        {
            int groups = (int)Math.Clamp(steps, runs, GroupsPerRun * runs);
            var layout = scenarios.Any(scenario => scenario.Profile.IsRandom)
                ? new RunLayout(groups, WarmUp: 0, Math.Max(1, Budget.WholeSteps(Math.Round(steps / groups))))
                : new RunLayout(Runs: 1, WarmUp: 0, Pilot: 1);
            return [.. scenarios.Select(_ => layout)];
        }

        RunCount.RequireTwoEach(settings, [.. scenarios.Take(1)]);
        runs = settings.GivenRuns ?? runs;
        RunCount.RequireRoomFor(runs);
        double longest = scenarios.Select(scenario => scenario.Start.WarmUp).DefaultIfEmpty().Max();
        double shared = settings.WarmUp ?? Math.Min(longest, SharedWarmUp * steps / runs);
        return
        [
            .. scenarios.Select(scenario => new RunLayout(
                runs,
                Budget.WholeSteps(Math.Max(scenario.Start.WarmUp, shared)),
                Budget.WholeSteps(Math.Ceiling(Math.Max(scenario.Guess.MinRunLength, steps / runs))))),
        ];
    }

    /// <summary>The share of the budget that such runs are foreseen to take.</summary>
    public static double Price(StudySettings settings, IReadOnlyList<Scenario> scenarios, double steps, int runs)
    {
        var budget = settings.Budget;
        double Of(Scenario scenario, RunLayout layout) =>
            (layout.PilotSteps + layout.Runs * scenario.Start.Overrun) * budget.SharePerStep(scenario);

        return scenarios.Zip(Lay(settings, scenarios, steps, runs), Of).Sum();
    }
}
