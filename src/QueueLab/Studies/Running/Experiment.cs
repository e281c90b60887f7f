namespace QueueLab;

/// <summary>One execution of a study: a pilot, then stages, until the budget is spent or the precision reached.</summary>
internal abstract class Experiment
{
    // Few stages, since each look at the data lets a run that happens to be calm go short of effort.
    private const int BudgetStages = 3;

    // A stage aims a little past the target, and never far past what the data can foresee.
    private const double Overshoot = 1.1;
    private const double MostGrowth = 8;

    private readonly List<RunSet> sets = [];
    private readonly List<string> shortfalls = [];
    private readonly long limit;

    protected Experiment(StudySettings settings, IReadOnlyList<Setting> places, RunPlan plan)
    {
        (Settings, limit) = (settings, plan.Limit);
        foreach (var (place, layout) in places.Zip(plan.Layouts))
        {
            Add(place, layout);
        }
    }

    public StudySettings Settings { get; }

    public IReadOnlyList<RunSet> Sets => sets;

    public long Customers => sets.Sum(set => set.Customers);

    /// <summary>Why the study ended before its goal, if it did.</summary>
    public IReadOnlyList<string> Shortfalls => shortfalls;

    public IEnumerable<string> Warnings => shortfalls.Concat(Doubts());

    /// <summary>The customers that are left once every set has had its pilot.</summary>
    protected double Unspent => limit - sets.Sum(set => Math.Max(set.Customers, set.Layout.PilotCustomers));

    public void Run(StageRunner runner)
    {
        Pilot(runner);
        if (Settings.Target is { } target)
        {
            ReachPrecision(runner, target);
        }
        else
        {
            SpendBudget(runner);
        }

        if (runner.Interrupted)
        {
            shortfalls.Add($"The study was interrupted after {Digits.Count(Customers)} customers. This is what it had by then.");
        }
    }

    /// <summary>The worst half-width over its value.</summary>
    protected abstract double Precision();

    /// <summary>The measured customers that each set needs for a precision.</summary>
    protected abstract double[] Needs(double precision);

    /// <summary>In what proportions the sets should share a budget.</summary>
    protected abstract double[] Priorities();

    protected abstract IEnumerable<string> Doubts();

    /// <summary>Adds settings where the data call for them, and says whether it did.</summary>
    protected virtual bool Refine() => false;

    protected void Add(Setting place, RunLayout layout) => sets.Add(new(place, layout, StreamKey.FromSeed(Settings.Seed).Then(sets.Count)));

    private void Pilot(StageRunner runner) => runner.Run(sets, [.. sets.Select(set => set.Layout.Pilot)], limit);

    private void SpendBudget(StageRunner runner)
    {
        for (int left = sets.Count == 1 ? 1 : BudgetStages; left > 0 && !runner.Interrupted; left--)
        {
            if (Refine())
            {
                Pilot(runner);
            }

            if (!runner.Interrupted)
            {
                double[] measured = [.. sets.Select(set => (double)set.Measured)];
                Lengthen(runner, Allocation.Spread(measured.Sum() + Unspent / left, Priorities(), measured), limit);
            }
        }
    }

    private void ReachPrecision(StageRunner runner, double target)
    {
        while (!runner.Interrupted)
        {
            if (Refine())
            {
                Pilot(runner);
                continue;
            }

            double precision = Precision();
            if (precision <= target)
            {
                return;
            }

            long before = Customers;
            double[] lacking = [.. Needs(target).Zip(sets, (need, set) => Math.Max(0, Overshoot * need - set.Measured))];
            double[] steps = [.. lacking.Zip(sets, (lack, set) => Math.Min(lack, (MostGrowth - 1) * set.Measured))];
            double affordable = Math.Min(1, Unspent / Math.Max(steps.Sum(), 1));
            Lengthen(runner, [.. steps.Zip(sets, (step, set) => set.Measured + affordable * step)], Math.Min(limit, before + lacking.Sum()));
            if (Customers == before && !runner.Interrupted)
            {
                string reached = double.IsFinite(precision) ? $"It stands at {Digits.Percent(precision, 2)}" : "It is still unknown";
                shortfalls.Add(
                    $"The precision of {Digits.Percent(target)} was not reached. {reached} after {Digits.Count(before)} customers, " +
                    $"the {(Settings.Customers is null ? "default cap" : "budget")}. Allow more with Customers, or ask for less with UntilPrecision.");
                return;
            }
        }
    }

    private void Lengthen(StageRunner runner, double[] measured, double expected) =>
        runner.Run(sets, [.. measured.Zip(sets, (total, set) => (long)(total / set.Layout.Runs + 1e-7))], expected);
}
