namespace QueueLab;

/// <summary>What decides how a steady-state run gets clear of its empty start.</summary>
internal enum StartRule
{
    Theory,
    Given,
    Data,
    Cycles,
}

/// <summary>How a scenario's runs start, and what that asks of their length. All counts are of customers.</summary>
/// <param name="Rule">What decided it.</param>
/// <param name="WarmUp">Those that each run leaves out.</param>
/// <param name="Settling">Those after which a run has forgotten its start.</param>
/// <param name="ShortestRun">Those that a run needs to meet its rare long services, repairs or cycles.</param>
internal sealed record RunStart(StartRule Rule, double WarmUp, double Settling, double ShortestRun)
{
    // The last cycle is cut off at so many times its likely overrun. With a steady state, that has a chance of some 1e-5.
    private const double MostOverruns = 6;

    /// <summary>How far a run may go past its count, to finish a cycle, a batch or a period.</summary>
    public double Overrun { get; init; }

    public bool HadPilot { get; init; }

    /// <summary>
    /// Why the longest pilot that could be paid for had not settled. Runs that are a few times as long cannot show that
    /// they have.
    /// </summary>
    public Warning? Doubt { get; init; }

    /// <summary>
    /// Where a crowd lingers, what one adds to each probe's numerator before it has gone. It may be negative.
    /// </summary>
    public IReadOnlyDictionary<Probe, double>? Lingering { get; init; }

    /// <summary>The end for runs of whole cycles.</summary>
    public RunEnd ToRegeneration => new RunEnd.Regeneration(Budget.WholeSteps(MostOverruns * Overrun));

    public static RunStart Of(Profile profile) => new(
        profile.WarmUp.NeedsPilot ? StartRule.Data : StartRule.Theory,
        WarmUp: profile.WarmUp.Customers,
        Settling: profile.WarmUp.Customers,
        ShortestRun: profile.IsTerminating ? 0 : profile.WarmUp.ShortestSoundRun);

    public string Describe() => Rule switch
    {
        StartRule.Cycles => "each made of whole regenerative cycles, which need no warm-up",
        StartRule.Data => $"each after a warm-up of {Digits.Count(WarmUp)} customers, from empty and crowded starts",
        _ => $"each after a warm-up of {Digits.Count(WarmUp)} customers",
    };
}
