namespace QueueLab;

/// <summary>The most that a study may simulate: what the user gave, or else a cap on the work.</summary>
internal sealed class Budget
{
    /// <summary>Some ten seconds, in the engines' units of cost.</summary>
    public const double DefaultCap = 1.2e10;

    // These keep a count of steps within a long, and one that becomes a setting within what a user may give.
    private const double MostSteps = 1e18;
    private const double MostStepsLeft = 1e15;

    private readonly Horizon horizon;
    private readonly List<BudgetLimit> limits = [];

    public Budget(Horizon horizon, long? customers = null, int? replications = null, double caps = 1)
    {
        this.horizon = horizon;

        // In steady state, replications are the number of runs, and limit nothing.
        if (horizon.IsTerminating && replications is not null)
        {
            limits.Add(new(BudgetUnit.Steps, replications.Value));
        }

        if (customers is not null)
        {
            limits.Add(new(BudgetUnit.Customers, customers.Value));
        }

        IsGiven = limits.Count > 0;
        if (!IsGiven)
        {
            limits.Add(new(BudgetUnit.Work, caps * DefaultCap));
        }
    }

    public bool IsGiven { get; }

    /// <summary>The limit by which it is named and shared out: customers, where they were given.</summary>
    public BudgetLimit Main => limits[^1];

    public string Name => IsGiven ? "the budget" : "the default cap";

    public string AllowMore => $"Allow more with {horizon.BudgetSetting}";

    public static long WholeSteps(double steps) => (long)Math.Min(steps, MostSteps);

    /// <summary>The limit that runs of these scenarios are foreseen to reach first.</summary>
    public BudgetLimit Tightest(IReadOnlyList<Scenario> scenarios) =>
        limits is [var only] ? only : limits.MinBy(limit => limit.Steps(scenarios));

    /// <summary>The steps that all of it is foreseen to buy.</summary>
    public long Steps(params IReadOnlyList<Scenario> scenarios) =>
        WholeSteps(limits.Min(limit => limit.Steps(scenarios)));

    /// <summary>The share of it that one of a scenario's steps is foreseen to take.</summary>
    public double SharePerStep(Scenario scenario) => limits.Max(limit => limit.Price(scenario) / limit.Amount);

    /// <summary>The share of it that some runs have left.</summary>
    public double ShareLeft(IReadOnlyList<RunSet> made) => limits.Min(limit => 1 - limit.Spent(made) / limit.Amount);

    /// <summary>The steps by which some of the runs made can grow, if a share of the whole is kept for later.</summary>
    public double StepsLeft(IReadOnlyList<RunSet> made, RunSet growing, double keep) =>
        StepsLeft(made, limit => limit.Price(growing), keep);

    /// <summary>
    /// The steps that a new scenario can have. Its work is only a guess, so it counts as at least the last runs'.
    /// </summary>
    public double StepsLeft(IReadOnlyList<RunSet> made, Scenario next)
    {
        double Price(BudgetLimit limit) => limit.Unit is BudgetUnit.Work && made is [.., var last]
            ? Math.Max(limit.Price(last), limit.Price(next))
            : limit.Price(next);

        return StepsLeft(made, Price, keep: 0);
    }

    private double StepsLeft(IReadOnlyList<RunSet> made, Func<BudgetLimit, double> price, double keep)
    {
        double steps = limits.Min(limit => ((1 - keep) * limit.Amount - limit.Spent(made)) / price(limit));
        return Math.Clamp(steps, 0, MostStepsLeft);
    }
}
