namespace QueueLab;

/// <summary>
/// The customers who wait at one station. Lines are structs, so that each gets its own compiled station with no virtual calls.
/// </summary>
internal interface IWaitingLine<TSelf>
    where TSelf : struct, IWaitingLine<TSelf>
{
    /// <summary>Whether a stay needs a rank and a ticket before it is added.</summary>
    static virtual bool IsRanked => false;

    int Count { get; }

    /// <summary>Who is served next or, in random order, anyone who might be. The line must not be empty.</summary>
    Stay First { get; }

    void Add(Stay stay);

    /// <summary>Adds someone whose service was broken off, and who goes first when it can go on.</summary>
    void AddInFront(Stay stay);

    /// <summary>Takes out someone who gives up.</summary>
    void Remove(Stay stay);

    /// <summary>Takes out who is served next. The line must not be empty.</summary>
    Stay Take();

    void Clear();

    void CopyFrom(in TSelf other);
}
