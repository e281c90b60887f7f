namespace QueueLab;

/// <summary>The lines or stations that a <see cref="Picker"/> chooses among, by their numbers.</summary>
internal interface ICandidates
{
    /// <summary>How a message names who is choosing.</summary>
    string Title { get; }

    int Count { get; }

    /// <summary>The least is the shortest.</summary>
    long Crowding(int index);

    LineState State(int index);
}
