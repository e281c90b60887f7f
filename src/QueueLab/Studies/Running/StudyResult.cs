namespace QueueLab;

/// <summary>What every study gives besides its estimates: its cost and its doubts.</summary>
public abstract class StudyResult : Displayable
{
    private protected StudyResult(Experiment experiment)
    {
        Settings = experiment.Settings;
        Customers = experiment.Customers;
        Replications = experiment.Sets.Sum(set => set.Layout.Runs);
        Warnings = [.. experiment.Warnings.Distinct()];
    }

    /// <summary>The customers simulated, pilots and warm-up included.</summary>
    public long Customers { get; }

    /// <summary>The number of independent runs.</summary>
    public int Replications { get; }

    /// <summary>Reasons to doubt the result, each with what to do about it. Empty when there are none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private protected StudySettings Settings { get; }

    private protected Fact Effort => new(
        "Effort", FormattableString.Invariant($"{Digits.Count(Customers)} customers in {Digits.Count(Replications)} runs, seed {Settings.Seed}"));

    private protected string LowHeader => $"{Digits.Percent(Settings.Confidence)} low";

    private protected string HighHeader => $"{Digits.Percent(Settings.Confidence)} high";
}
