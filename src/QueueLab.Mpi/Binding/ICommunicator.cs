namespace QueueLab;

/// <summary>What a rank waits for in a collective call.</summary>
internal enum Awaited
{
    /// <summary>Ranks that may be busy with something else, for any time.</summary>
    Latecomers,

    /// <summary>Ranks that answer several times a second, if they are alive.</summary>
    Heartbeats,

    /// <summary>Only the data, since all ranks are there.</summary>
    Transfer,
}

/// <summary>Some ranks, and the collective calls among them. All must make the same calls in the same order.</summary>
internal interface ICommunicator : IDisposable
{
    int Rank { get; }

    int Size { get; }

    /// <summary>The rank in the whole job, by which messages name it.</summary>
    int WorldRank { get; }

    /// <summary>Gives every rank's bytes, one rank's after another's.</summary>
    /// <param name="own">This rank's.</param>
    /// <param name="counts">How many each rank has.</param>
    /// <param name="awaited">Decides how to wait.</param>
    byte[] AllGather(ReadOnlySpan<byte> own, int[] counts, Awaited awaited);

    /// <summary>The ranks that name the same team, in their present order.</summary>
    ICommunicator Split(int team);
}
