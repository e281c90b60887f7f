namespace QueueLab;

/// <summary>Customers of one class who enter at one station.</summary>
internal sealed record Source(int Station, int Class, IReadOnlyList<Feature> Features) : IHasFeatures
{
    /// <summary>The station of a source whose customers go where their stories take them.</summary>
    public const int Nowhere = -1;

    public Place Place => new(Station, Class);

    /// <summary>Null if there are only those at the start.</summary>
    public ArrivalProcess? Arrivals => this.Find<ArrivalProcess>();

    /// <summary>The arrival rate over time, if it follows a schedule.</summary>
    public StepFunction? Schedule => this.Find<ScheduledRenewals>()?.Rate;

    /// <summary>The law of the batch sizes; null if customers come one by one.</summary>
    public Law? Batch => this.Find<BatchArrivals>()?.Sizes;

    /// <summary>The customers who arrive at time 0.</summary>
    public int Initial => this.Find<InitialCustomers>()?.Count ?? 0;

    /// <summary>The reasons to doubt arrivals that were fitted to a log.</summary>
    public IReadOnlyList<Warning> Doubts { get; init; } = [];

    /// <summary>Whether it is one renewal process at a constant rate, with nothing else.</summary>
    public bool IsPlain => Features is [var only] && only.GetType() == typeof(Renewals);
}
