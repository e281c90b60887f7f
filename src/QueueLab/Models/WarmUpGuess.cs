namespace QueueLab;

/// <summary>What can be said, without simulating, of how a run forgets its start.</summary>
/// <param name="Customers">After so many, a run has settled.</param>
/// <param name="Watched">
/// Null if theory vouches for that. Otherwise it is only the least to use, and a pilot and a drift check watch these
/// places, in the order of the engine's census.
/// </param>
internal sealed record WarmUpGuess(double Customers, IReadOnlyList<WatchedPlace>? Watched)
{
    /// <summary>For a terminating model.</summary>
    public static WarmUpGuess None { get; } = new(0, Watched: null);

    public bool NeedsPilot => Watched is not null;

    /// <summary>Whether it is the word of a custom model's author, with no load to show that there is a steady state.</summary>
    public bool IsClaimed { get; init; }

    /// <summary>Whether an arrival that finds the system empty and at rest is a regeneration point.</summary>
    public bool Regenerates { get; init; }

    /// <summary>
    /// Whether a crowd may keep itself up by ways that nothing declares, so that only a crowded start shows them.
    /// </summary>
    public bool MayLinger { get; init; }

    /// <summary>The customers that a run needs to meet its rare long services and repairs.</summary>
    public double ShortestSoundRun { get; init; }

    /// <summary>The customers in a kind of regenerative cycle that is known to occur, and that a short pilot may miss.</summary>
    public double LongCycle { get; init; }

    /// <summary>How far a run may go past its count of customers, to finish a batch or a period.</summary>
    public double Overrun { get; init; }
}

/// <summary>Somewhere that customers can gather.</summary>
/// <param name="Name">For messages, such as "the queue".</param>
/// <param name="Servers">With more present than this, some wait.</param>
/// <param name="MustClear">Whether a steady state needs its line to clear again and again, since nothing limits it.</param>
internal sealed record WatchedPlace(string Name, int Servers, bool MustClear)
{
    /// <summary>The most who can wait there, as far as a room or the populations tell.</summary>
    public double LongestLine { get; init; } = double.PositiveInfinity;
}
