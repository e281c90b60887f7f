namespace QueueLab;

/// <summary>A stretch of time in which a <see cref="StationChain"/>'s rates stay the same.</summary>
/// <param name="Start">In mean service times.</param>
/// <param name="Length">Likewise.</param>
/// <param name="ArrivalRate">For a population, that of each member who is away.</param>
/// <param name="Servers">Those on duty.</param>
internal readonly record struct ChainPeriod(double Start, double Length, double ArrivalRate, int Servers)
{
    // Far longer than a station takes to settle, and short enough that an implicit step keeps ten digits.
    private const double Endless = 1e5;

    /// <summary>One that lasts until the chain has settled.</summary>
    public static ChainPeriod Lasting(double start, double arrivalRate, int servers) =>
        new(start, Endless, arrivalRate, servers);
}
