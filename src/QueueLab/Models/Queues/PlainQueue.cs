namespace QueueLab;

/// <summary>A first-come queue with one stream of single arrivals and nothing else: what a recursion describes.</summary>
internal sealed record PlainQueue(Law Arrivals, Law Service, int Servers)
{
    public double ArrivalRate => 1 / Arrivals.Mean;

    /// <summary>The mean number of busy servers, in erlangs.</summary>
    public double OfferedLoad => Service.Mean / Arrivals.Mean;

    public double Load => OfferedLoad / Servers;
}
