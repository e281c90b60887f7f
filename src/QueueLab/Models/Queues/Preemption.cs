namespace QueueLab;

/// <summary>What becomes of a service that an arrival interrupts.</summary>
public enum Preemption
{
    /// <summary>It goes on later from where it stopped.</summary>
    Resume,

    /// <summary>It starts again from the beginning, and takes the same time as before.</summary>
    Restart,

    /// <summary>It starts again with a service time that is drawn anew.</summary>
    Resample,

    /// <summary>The customer leaves, and counts as blocked.</summary>
    Drop,
}
