namespace QueueLab;

/// <summary>
/// Takes every cell to the precision on one seed. The cheap cells go first, each with an equal share of what is left,
/// so what they do not need goes to the dear ones. A cell that cannot finish holds up no other.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class SweepRun
{
    // So many cells run side by side, or this share of those that are left if that is more.
    private const int LeastWave = 4;
    private const int WavesOfRest = 4;

    // A cell that is so many times dearer than the first of a wave waits for what that wave leaves.
    private const double MuchDearer = 10;

    private readonly GridCell[] cells;
    private readonly StudySettings settings;

    /// <summary>The numbers of the cells that can be studied, the cheapest first.</summary>
    private readonly int[] order;

    /// <summary>Refuses a budget whose equal share cannot pay for any cell.</summary>
    public SweepRun(GridCell[] cells, StudySettings asked)
    {
        this.cells = cells;
        order = [.. Enumerable.Range(0, cells.Length).Where(i => cells[i].Scenario is not null).OrderBy(LikelyCost)];
        RunCount.RequireTwoEach(asked, [.. order.Select(ScenarioOf)]);
        settings = asked.GivenRuns is { } runs ? asked with { Replications = runs / order.Length } : asked;
        RunCount.RequireRoomFor(settings.GivenRuns ?? 0);
        if (!Trials.CanPay(ScenarioOf(order[0]), ShareOf(1, order.Length)))
        {
            throw TooSmall();
        }
    }

    /// <summary>Each cell's result; null for one that was not simulated.</summary>
    public SimulationResult?[] Run(Trials trials)
    {
        var results = new SimulationResult?[cells.Length];
        int sharers = Payable(order, left: 1);

        // With no precision, every cell spends all that it gets, and equal runs share the most random numbers.
        var equalShare = ShareOf(1, Math.Max(1, sharers));
        int[] waiting = settings.Target is null ? order[..sharers] : order;
        while (sharers > 0 && !trials.Interrupted)
        {
            int[] wave = Wave(waiting[..sharers]);
            var own = settings.Target is null ? equalShare : ShareOf(trials.Left, sharers);
            (Scenario, StudySettings)[] ofWave = [.. wave.Select(cell => (ScenarioOf(cell), own))];
            double part = wave.Length / (double)sharers;
            var found = settings.IsRare
                ? trials.ToRarePrecision(ofWave, part)
                : trials.ToPrecision(ofWave, floor: 0, experiment => new SimulationResult(experiment), part);
            foreach (var (cell, result) in wave.Zip(found))
            {
                results[cell] = result;
            }

            waiting = waiting[wave.Length..];
            sharers = settings.Target is null ? waiting.Length : Payable(waiting, trials.Left);
        }

        return trials.Interrupted || results.Any(result => result is not null) ? results : throw TooSmall();
    }

    private Scenario ScenarioOf(int cell) => cells[cell].Scenario!;

    private double LikelyCost(int cell)
    {
        var scenario = ScenarioOf(cell);
        double cost = scenario.Profile.IsTerminating
            ? scenario.CustomersPerReplication
            : scenario.Guess.RelativeVariance + scenario.Guess.MinRunLength;
        return Digits.Significant(cost, 9);
    }

    /// <summary>A last bit more, so that 98 replications among 49 cells are not rounded down to 1 each.</summary>
    private StudySettings ShareOf(double left, int sharers) => settings.Share(Math.BitIncrement(left / sharers));

    /// <summary>How many of the first cells can share what is left. None of it is kept for the rest.</summary>
    private int Payable(int[] waiting, double left)
    {
        bool IsTooDear(long place) => !Trials.CanPay(ScenarioOf(waiting[place]), ShareOf(left, (int)place + 1));

        return (int)Bisection.First(IsTooDear, waiting.Length);
    }

    private int[] Wave(int[] waiting)
    {
        var alike = waiting.TakeWhile(cell => LikelyCost(cell) <= MuchDearer * LikelyCost(waiting[0]));
        return [.. alike.Take(Math.Max(LeastWave, waiting.Length / WavesOfRest))];
    }

    private InvalidOperationException TooSmall()
    {
        var cheapest = WarmUpFinder.Foresee(ScenarioOf(order[0]), settings);
        double each = EqualRuns.Lay(settings, [cheapest], steps: 0, Trials.FewRuns)[0].PilotSteps;
        return Refusal.Operation(
            $"No cell can be simulated: {settings.Budget.Name} is shared among them all, and is too small for the " +
            $"shortest runs of any. {settings.Budget.AllowMore}, some " +
            $"{Digits.Count(Digits.Significant(each * order.Length, 2))} or more, or give fewer levels.");
    }
}
