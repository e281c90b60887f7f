namespace QueueLab;

/// <summary>Simulates wherever a search asks, out of one budget, and keeps the record.</summary>
internal abstract class SettingSearch(SeekQuestion question, StudySettings settings, StageRunner runner)
{
    // A judgement: with a precision to reach, progress is shown as if so many attempts were always still to come.
    private const double AttemptsAhead = 3;

    public SeekQuestion Question => question;

    public StudySettings Settings => settings;

    public Budget Budget { get; } = settings.Budget;

    public abstract IReadOnlyList<IAttempt> Attempts { get; }

    public bool Interrupted => runner.Interrupted;

    public abstract long Customers { get; }

    public abstract long Replications { get; }

    /// <inheritdoc cref="Budget.ShareLeft"/>
    public abstract double ShareLeft { get; }

    public string Spent => settings.Horizon.Describe(Customers, Replications);

    protected StageRunner Runner => runner;

    /// <summary>A pilot, on random numbers of its own. Null if what is left cannot pay for it.</summary>
    public abstract ITrial? Try(params double[] at);

    /// <summary>
    /// Makes a trial's runs so many times as long, or as long as can be paid for, and says whether they grew.
    /// </summary>
    /// <param name="trial">One of its own.</param>
    /// <param name="factor">Above 1.</param>
    /// <param name="keep">The share of the whole budget to leave for later.</param>
    public abstract bool Lengthen(ITrial trial, double factor, double keep);

    /// <summary>Why no more runs could tell an attempt from a limit, with the way out; null if they could.</summary>
    public virtual string? WhyBlind(IAttempt attempt) => null;

    /// <summary>The refusal for a budget that cannot pay for the first runs.</summary>
    public InvalidOperationException CannotStart(params double[] at) => Refusal.Operation(
        $"The search cannot start: {Budget.Name} is too small for runs at {question.Show(at)}, " +
        $"and is for all the settings that it tries. {Budget.AllowMore}.");

    protected void ShowProgress() =>
        runner.Show(
            Customers, settings.Target is null ? 1 - ShareLeft : Attempts.Count / (Attempts.Count + AttemptsAhead));
}
