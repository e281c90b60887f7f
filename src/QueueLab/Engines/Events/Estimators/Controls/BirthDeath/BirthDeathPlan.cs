namespace QueueLab;

/// <summary>
/// The controls of a lone station that come from the value function of its birth-and-death chain (Henderson and Glynn
/// 2002). All the runs at one setting share it, and its tables are made when the first one starts.
/// </summary>
internal sealed class BirthDeathPlan
{
    // Those who wait are followed one by one if nine in ten stand no further back than this.
    private const int LongestFollowedLine = 100;
    private const double FollowedTail = 0.1;

    /// <summary>With these alone, the rates of all events are known.</summary>
    private static readonly FeatureList Understood = new(
        typeof(Renewals), typeof(ScheduledRenewals), typeof(Population), typeof(InitialCustomers), typeof(Shifts),
        typeof(ServiceOrder), typeof(WaitingRoom), typeof(Capacity), typeof(Balking), typeof(Patience));

    private readonly Lazy<ValueFunction> values;
    private readonly Func<EventClocks> newArrivals;
    private readonly Func<EventClocks> newCompletions;
    private readonly Func<EventClocks>? newAbandonments;

    private BirthDeathPlan(QueueSystem system, ChainOccupancy occupancy, Reward[] rewards)
    {
        Rewards = rewards;
        Gaps = GapsOf(system);
        Service = system.Stations[0].Service[0]!;
        Patience = system.Stations[0].Patience(0);
        HasEndTerms = !system.End.Exists;

        bool followsLine = rewards.Any(reward => reward.GoesByWait)
            && occupancy.PlaceBeyond(FollowedTail) <= LongestFollowedLine;
        values = new(() => new(occupancy.Chain, rewards, followsLine));
        newArrivals = ClocksOf(Gaps);
        newCompletions = ClocksOf(Service);
        newAbandonments = Patience is null ? null : ClocksOf(Patience, longestMean: Service.Mean);
    }

    public Reward[] Rewards { get; }

    /// <summary>For a population, the think times.</summary>
    public Law Gaps { get; }

    public Law Service { get; }

    public Law? Patience { get; }

    public ValueFunction Values => values.Value;

    public bool HasEndTerms { get; }

    /// <summary>Whether the ages of the gap or of the services tell anything.</summary>
    public bool HasExcess => !Gaps.IsExponential || !Service.IsExponential;

    /// <summary>The rewards up to the last in which a customer's own service has a say.</summary>
    public int StayRewards => Array.FindLastIndex(Rewards, reward => reward.LongestStay is not null) + 1;

    public int Controls
    {
        get
        {
            int kinds = (Gaps.IsExponential ? 1 : 2) + (Service.IsExponential ? 1 : 2) + (Patience is null ? 0 : 1);
            int endTerms = 1 + 3 * Rewards.Length + (HasExcess ? 1 + 2 * Rewards.Length : 0);
            return kinds * EventSums.Count(Rewards.Length, HasExcess) + StayRewards + (HasEndTerms ? endTerms : 0);
        }
    }

    /// <summary>Null where the chain does not describe the model or its probes, or would not pay.</summary>
    public static BirthDeathPlan? For(Traffic traffic, IReadOnlyList<Probe> probes, EngineOptions options)
    {
        if (options is not { Controls: true, Gathering: null } || !Suits(traffic.System) || traffic.Bottleneck.Work == 0 || Environment.GetEnvironmentVariable("NOBD") == "1")
        {
            return null;
        }

        if (ChainCalendar.Of(traffic.System, traffic.TimeScale) is not { } calendar
            || ChainOccupancy.Of(traffic, calendar) is not { } occupancy)
        {
            return null;
        }

        return new Rewards(traffic.System, occupancy).Of(probes) is { } rewards ? new(traffic.System, occupancy, rewards) : null;
    }

    public EventSums NewArrivals() => new(newArrivals(), isWeighted: !Gaps.IsExponential);

    public EventSums NewCompletions() => new(newCompletions(), isWeighted: !Service.IsExponential);

    public EventSums? NewAbandonments() => newAbandonments is null ? null : new(newAbandonments(), isWeighted: false);

    private static bool Suits(QueueSystem system)
    {
        if (system is not { Stations: [var station], Sources: [{ Arrivals: { } arrivals }], Classes: [_], HasRoutes: false }
            || !Understood.Covers(system)
            || station.Discipline is not { IsBlindToSize: true, Preempts: false }
            || arrivals is Population { Think.IsExponential: false })
        {
            return false;
        }

        Law?[] laws = [GapsOf(system), station.Service[0], station.Patience(0)];
        return laws.All(law => law is null or { HasSum: false, Mean: > 0 and < double.PositiveInfinity, Scv: < double.PositiveInfinity });
    }

    private static Law GapsOf(QueueSystem system) => system.Sources[0].Arrivals!.KendallLaw!;

    private static Func<EventClocks> ClocksOf(Law law, double longestMean = double.PositiveInfinity)
    {
        if (law.IsExponential)
        {
            return () => new MemorylessClocks(1 / law.Mean);
        }

        var table = new Lazy<HazardTable>(() => new(law, longestMean));
        return () => new AgeingClocks(table.Value);
    }
}
