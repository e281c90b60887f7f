namespace QueueLab;

/// <summary>
/// The part of the traffic that may be shown. The rest moves with <see cref="StationLoads.Guess"/>, or lies behind a
/// route that picks by the user's own rank, which may share customers out in any way.
/// </summary>
internal sealed class KnownFlows
{
    private const double Rounding = 1e-9;

    private readonly Traffic traffic;
    private readonly HashSet<int> behindRanks;
    private readonly bool isUnderstood;

    // Null if nothing is guessed.
    private readonly Flows? otherwise;

    public KnownFlows(Traffic traffic)
    {
        this.traffic = traffic;
        behindRanks = Downstream(System.Hops.Where(hop => hop.Find<Choice>() is { Kind: PickKind.ByRank }));
        isUnderstood = StationLoads.Understood.Covers(System);
        KnowsLoads = traffic.KnowsLoads && behindRanks.Count == 0;
        if (System.Features.Any(feature => feature is Detour or WaitingChange))
        {
            otherwise = new(new(System, StationLoads.OtherGuess), System.Sources.Zip(traffic.SourceRates));
        }
    }

    public IEnumerable<int> Stations => Enumerable.Range(0, traffic.Stations.Count);

    public bool KnowsLoads { get; }

    private QueueSystem System => traffic.System;

    public LoadKnowledge OfLoad(int station) =>
        IsCounted(station) ? traffic.Stations[station].Knowledge : LoadKnowledge.Unknown;

    /// <summary>The visits in a unit of time, without retries; null if they are not known.</summary>
    public double? Rate(int station)
    {
        double rate = traffic.Stations[station].Rate;
        return IsCounted(station) && AreSame(rate, OtherRates(station).Sum()) ? rate : null;
    }

    /// <summary>Whether each class's share of the visits is known.</summary>
    public bool KnowsMix(int station)
    {
        var at = traffic.Stations[station];
        double[] others = OtherRates(station);
        double otherRate = others.Sum();
        return at.Classes.Count() <= 1
            || (IsCounted(station) && at.Classes.All(k => AreSame(at.Rates[k] / at.Rate, others[k] / otherRate)));
    }

    /// <summary>Null if it depends on shares that are not known.</summary>
    public double? MeanService(int station)
    {
        var at = traffic.Stations[station];
        if (!IsCounted(station))
        {
            bool areAlike = at.Services.All(law => AreSame(law.Mean, at.MeanService));
            return areAlike && !System.Hops.Any(hop => hop.KeepsSize) ? at.MeanService : null;
        }

        if (otherwise is null || at.Rate == 0)
        {
            return at.MeanService;
        }

        double work = Places(station).Sum(place => otherwise.Rate(place) * otherwise.MeanSize(place));
        return AreSame(at.MeanService, work / OtherRates(station).Sum()) ? at.MeanService : null;
    }

    private static bool AreSame(double one, double other) => one == other || Math.Abs(one - other) <= Rounding * one;

    private bool IsCounted(int station) => isUnderstood && !behindRanks.Contains(station);

    private IEnumerable<Place> Places(int station) => System.Classes.Select((_, k) => new Place(station, k));

    private double[] OtherRates(int station) =>
        otherwise is null ? traffic.Stations[station].Rates : [.. Places(station).Select(otherwise.Rate)];

    private HashSet<int> Downstream(IEnumerable<Hop> hops)
    {
        HashSet<int> reached = [];
        Queue<int> next = new(hops.SelectMany(hop => hop.Targets));
        while (next.TryDequeue(out int station))
        {
            if (reached.Add(station))
            {
                var onward = System.Routes[station].Concat(System.Detours[station]).SelectMany(ofClass => ofClass);
                onward.SelectMany(hop => hop.Targets).ToList().ForEach(next.Enqueue);
            }
        }

        return reached;
    }
}
