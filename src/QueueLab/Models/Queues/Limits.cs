namespace QueueLab;

/// <summary>The sizes past which a model is refused, before it can exhaust the memory.</summary>
internal static class Limits
{
    public const int Stations = 1_000;
    public const int Servers = 100_000;
    public const int CustomersPresent = 100_000_000;
    public const int TracedVisits = 10_000_000;
}
