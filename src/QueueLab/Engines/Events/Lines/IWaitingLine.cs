namespace QueueLab;

/// <summary>The customers who wait at one station. Lines are structs, so that each gets its own compiled station with no virtual calls.</summary>
internal interface IWaitingLine
{
    /// <summary>Whether customers need a rank and a ticket before they are added.</summary>
    static virtual bool IsRanked => false;

    int Count { get; }

    void Add(Customer customer, double rank);

    /// <summary>Adds someone whose service was broken off, and who goes first when it can go on.</summary>
    void AddInFront(Customer customer);

    /// <summary>Takes out someone who gives up.</summary>
    void Remove(Customer customer);

    /// <summary>Takes out who is served next. The line must not be empty.</summary>
    Customer Take();

    /// <summary>Whether whoever is next has a lower rank than this.</summary>
    bool Outranks(double rank);

    void Clear();
}
