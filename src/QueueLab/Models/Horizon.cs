namespace QueueLab;

/// <summary>How far a run goes, which decides what a step of a study is.</summary>
/// <param name="IsTerminating">Whether a run ends by itself. A step is then a replication, and otherwise a customer.</param>
/// <param name="TakesWarmUp">Whether the start is to be left out.</param>
internal sealed record Horizon(bool IsTerminating, bool TakesWarmUp)
{
    /// <summary>Runs that a study can continue for as long as it likes.</summary>
    public static Horizon SteadyState { get; } = new(IsTerminating: false, TakesWarmUp: true);

    /// <summary>Replications whose start is part of the question.</summary>
    public static Horizon Terminating { get; } = new(IsTerminating: true, TakesWarmUp: false);

    /// <summary>The steady state of code that cannot be continued: each replication deletes its own warm-up.</summary>
    public static Horizon ReplicationDeletion { get; } = new(IsTerminating: true, TakesWarmUp: true);

    /// <summary>When the doors close; infinite if no time is set.</summary>
    public double ClosingTime { get; init; } = double.PositiveInfinity;

    /// <summary>What a study's steps are, in the plural.</summary>
    public string StepsName => IsTerminating ? "replications" : "customers";

    /// <summary>The setting of a study that gives it a budget of steps.</summary>
    public string BudgetSetting => IsTerminating ? "Replications" : "Customers";

    /// <summary>The refusal of a warm-up for a horizon that takes none.</summary>
    public static InvalidOperationException NoWarmUp() => Refusal.Operation(
        "A model with an end has no warm-up: its start is part of the question. " +
        "To leave out the start, use a measure's During.");

    /// <summary>Of the two counts of an effort, the one that is in steps.</summary>
    public long Steps(long customers, long replications) => IsTerminating ? replications : customers;

    /// <inheritdoc cref="Steps"/>
    public string Describe(long customers, long replications) =>
        $"{Digits.Count(Steps(customers, replications))} {StepsName}";
}
