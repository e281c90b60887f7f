namespace QueueLab;

/// <summary>What a traced visit was to the story that made it. The attempts of one call share it.</summary>
/// <param name="number">Rises in the order in which visits were asked for.</param>
/// <param name="branch">Such as "2.1"; empty for the customer's own function.</param>
/// <param name="isHold">Whether it was a Take.</param>
/// <param name="isJoint">Whether it needed other stations at the same time.</param>
internal sealed class VisitRole(long number, string branch, bool isHold, bool isJoint)
{
    public long Number => number;

    public string Branch => branch;

    public bool IsHold => isHold;

    /// <summary>Whether its branch was cancelled before it had ended.</summary>
    public bool IsCancelled { get; set; }

    /// <summary>Empty for a plain Use.</summary>
    public string Kind => (isHold, isJoint) switch
    {
        (true, true) => "joint hold",
        (true, false) => "hold",
        (false, true) => "joint",
        _ => "",
    };
}
