namespace QueueLab;

/// <summary>
/// Takes every cell to the precision on one seed. The cheap cells go first, each with an equal share of what is left, so
/// what they do not need goes to the dear ones. A cell that cannot finish holds up no other.
/// </summary>
internal static class SweepRun
{
    // A judgement: so many cells run side by side, or this share of those that are left if that is more.
    private const int LeastWave = 4;
    private const int WavesOfRest = 4;

    /// <summary>The simulated cells, by their numbers.</summary>
    public static (GridCell Cell, SimulationResult? Result)[] Of(GridCell[] cells, Trials trials)
    {
        var settings = trials.Settings;
        int[] waiting =
        [
            .. Enumerable.Range(0, cells.Length).Where(i => cells[i].Scenario is not null)
                .OrderBy(i => Digits.Significant(LikelyCost(cells[i].Scenario!), 9)),
        ];
        RunCount.RequireTwoEach(settings, [.. waiting.Select(i => cells[i].Scenario!)]);
        if (settings.GivenRuns is { } runs)
        {
            settings = settings with { Replications = runs / waiting.Length };
        }

        var results = new SimulationResult?[cells.Length];
        double equalShare = 1.0 / waiting.Length;
        while (waiting.Length > 0 && !trials.Interrupted)
        {
            int[] wave = waiting[..Math.Min(waiting.Length, Math.Max(LeastWave, waiting.Length / WavesOfRest))];

            // With no precision, every cell spends all that it gets, and equal runs share the most random numbers.
            var own = settings.Share(settings.Target is null ? equalShare : trials.Left / waiting.Length);
            var found = trials.ToPrecision(
                [.. wave.Select(i => (cells[i].Scenario!, own))],
                floor: 0,
                experiment => new SimulationResult(experiment),
                part: wave.Length / (double)waiting.Length);
            foreach (var (i, result) in wave.Zip(found))
            {
                results[i] = result;
            }

            waiting = waiting[wave.Length..];
        }

        if (!trials.Interrupted && results.All(result => result is null))
        {
            var budget = settings.Budget;
            throw Refusal.Operation(
                $"No cell can be simulated: {budget.Name} is shared among them all, and is too small for the shortest " +
                $"runs of any. {budget.AllowMore}, or give fewer levels.");
        }

        return [.. cells.Zip(results)];
    }

    private static double LikelyCost(Scenario scenario) => scenario.Profile.IsTerminating
        ? scenario.CustomersPerReplication
        : scenario.Guess.RelativeVariance + scenario.Guess.MinRunLength;
}
