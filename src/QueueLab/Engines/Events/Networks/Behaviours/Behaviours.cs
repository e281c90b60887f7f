using System.Collections.Concurrent;
using System.Diagnostics;

namespace QueueLab;

/// <summary>Pairs each feature of a station with its behaviour. A feature that has no pair cannot be run.</summary>
internal static class Behaviours
{
    /// <summary>The stations themselves see to these, or the run's <see cref="Transit"/>.</summary>
    private static readonly FeatureList BuiltIn = new(
        typeof(InfiniteServers), typeof(Pools), typeof(ServiceOrder), typeof(Displacement), typeof(SharingTerms),
        typeof(BatchService), typeof(Changeover), typeof(Retries),
        typeof(WaitingRoom), typeof(Capacity), typeof(ClassRoom), typeof(ClassCapacity));

    private static readonly ConcurrentDictionary<Type, Func<Feature, GeneralStation, IEnumerable<Behaviour>>> Pairs = new();

    static Behaviours()
    {
        Pair<Balking>((feature, station) => new BalkingBehaviour(feature, station));
        Pair<ClassBalking>((feature, station) => new BalkingBehaviour(feature, station));
        Pair<Patience>((feature, station) => new PatienceBehaviour(feature, station));
        Pair<WaitingChange>((feature, station) => new WaitingChangeBehaviour(feature, station));
        Pair<Speed>((feature, station) => station is SharingStation ? null : new SpeedBehaviour(feature, station));
        PairByPool<Breakdowns>((feature, station, pool) => new BreakdownBehaviour(feature, station, pool));
        PairByPool<Setup>((feature, station, pool) => new SetupBehaviour(feature, station, pool));
        PairByPool<Shifts>((feature, station, pool) => new ShiftBehaviour(feature, station, pool));
        PairByPool<Vacations>((feature, station, pool) => new VacationBehaviour(feature, station, pool));
        PairByPool<WrapUp>((feature, station, pool) => new WrapUpBehaviour(feature, station, pool));
    }

    /// <param name="create">Gives null where the station itself sees to the feature.</param>
    public static void Pair<TFeature>(Func<TFeature, GeneralStation, Behaviour?> create)
        where TFeature : Feature =>
        Pairs[typeof(TFeature)] = (feature, station) => create((TFeature)feature, station) is { } behaviour ? [behaviour] : [];

    public static IEnumerable<Behaviour> For(Feature feature, GeneralStation station)
    {
        if (Pairs.TryGetValue(feature.GetType(), out var create))
        {
            return create(feature, station);
        }

        return BuiltIn.Contains(feature) ? [] : throw new UnreachableException($"No behaviour runs {feature.Name}.");
    }

    private static void PairByPool<TFeature>(Func<TFeature, GeneralStation, ServerPool, ServerBehaviour> create)
        where TFeature : Feature =>
        Pairs[typeof(TFeature)] = (feature, station) => station.Pools.Select(pool => create((TFeature)feature, station, pool));
}
