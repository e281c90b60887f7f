namespace QueueLab;

/// <summary>The sizes past which a model is refused, before it can exhaust the memory.</summary>
internal static class Limits
{
    public const int Stations = 1_000;
    public const int Servers = 100_000;
    public const int Pools = 100;
    public const int SeparateLines = 10_000;
    public const int Retries = 1_000_000;

    /// <summary>The pairs of a station and a class that changes of class may link.</summary>
    public const int LinkedPlaces = 5_000;

    public const int CustomersPresent = 100_000_000;
    public const int TracedVisits = 10_000_000;

    // The rest is for lines that double as they grow, and for the collector.
    private const double MemoryShare = 0.7;
    private const int CustomersBetweenChecks = 1 << 16;

    /// <summary>Refuses so many customers in memory at once, if they are too many.</summary>
    public static void RequireRoomForCustomers(int customers)
    {
        if (customers > CustomersPresent)
        {
            throw Refusal.Operation(
                $"More than {Digits.Count(CustomersPresent)} customers are present at once, " +
                "so a queue must be growing without end. Lower the load, limit the room, or end the run sooner.");
        }
    }

    /// <summary>Refuses a run whose customers are about to fill the memory, while there is room to say so.</summary>
    public static void RequireMemory(int customers)
    {
        if (customers == 0 || customers % CustomersBetweenChecks != 0)
        {
            return;
        }

        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        bool IsFull(bool collect) => GC.GetTotalMemory(collect) > MemoryShare * available;
        if (IsFull(collect: false) && IsFull(collect: true))
        {
            throw Refusal.Operation(
                $"The {Digits.Of(available / 1e9, 2)} GB of memory is nearly full, with {Digits.Count(customers)} customers " +
                "present in one run. Start with fewer, lower the load, limit the room, or end the run sooner.");
        }
    }
}
