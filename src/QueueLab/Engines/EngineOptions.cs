namespace QueueLab;

/// <summary>What a study asks of an engine besides its probes. Choices that exclude each other share a member.</summary>
internal readonly record struct EngineOptions
{
    /// <summary>Whether the events engine must run it, to share random numbers with another model.</summary>
    public bool NeedsEvents { get; init; }

    /// <summary>Whether to gather <see cref="IEngine.Controls"/>, where the engine has any that can be trusted.</summary>
    public bool Controls { get; init; }

    /// <summary>The warm-up that the user gave, for a model that does its own.</summary>
    public long? WarmUp { get; init; }

    /// <summary>Whether steady-state runs with odd numbers start with the model's <see cref="Crowds"/>.</summary>
    public bool CrowdsOddRuns { get; init; }

    /// <summary>Where a steady-state run stops. If null, it stops at its count, and customers count as they leave.</summary>
    public RunEnd? End { get; init; }

    /// <summary>What to gather of how the runs depend on parameters; null for nothing.</summary>
    public Gathering? Gathering { get; init; }

    /// <summary>
    /// Probes of a queue with features that are only observed: nothing is planned, controlled or checked by them. Their
    /// tallies follow those of the others.
    /// </summary>
    public IReadOnlyList<Probe>? Asides { get; init; }

    /// <summary>An engine for one rare event, which runs in place of the model's own.</summary>
    public IEngine? Rare { get; init; }

    public Tracking? Tracking => Gathering as Tracking;

    public (long After, long Last)? Cohort => End is RunEnd.LastDeparture(var after, var last) ? (after, last) : null;

    public Ledger? NewLedger(int run) => Gathering?.NewLedger(run);
}

/// <summary>How a steady-state run goes on past its count of arrivals.</summary>
internal abstract record RunEnd
{
    /// <summary>To its next regeneration point, so that it is made of whole cycles.</summary>
    /// <param name="MostOverrun">
    /// That point may never come, so it stops so many arrivals past its count, or half its count if that is more.
    /// </param>
    public sealed record Regeneration(long MostOverrun) : RunEnd;

    /// <summary>
    /// Until the arrivals that it measures have left, so that a short run does not drop its longest waits.
    /// It cannot be continued after that.
    /// </summary>
    public sealed record LastDeparture(long After, long Last) : RunEnd;
}
