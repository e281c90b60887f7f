namespace QueueLab;

/// <summary>An open network of first-come stations in steady state, as a recursion sees it.</summary>
internal sealed class FirstComeNetwork
{
    // Every server has a free time, whether it is ever busy or not.
    private const int MostServers = 10_000;

    private static readonly FeatureList Understood = new(typeof(Renewals), typeof(InfiniteServers));

    // For each station, the stations and sources that feed it, and whether their times have atoms.
    private readonly Dictionary<int, bool>[] inputs;
    private readonly List<Leg> legs = [];
    private readonly List<Segment> segments = [];

    private FirstComeNetwork(Traffic traffic)
    {
        Traffic = traffic;
        inputs = Array.ConvertAll(System.Stations, _ => new Dictionary<int, bool>());
        FindInputs();

        // The first leg of each segment that has been reached, by class and station.
        var firstLegs = Array.ConvertAll(System.Classes, _ => new Dictionary<int, int>());
        int Reach(int station, int @class)
        {
            if (firstLegs[@class].TryAdd(station, legs.Count))
            {
                AddSegment(new(station, @class));
            }

            return firstLegs[@class][station];
        }

        Entrances = Array.ConvertAll(System.Sources, source => Reach(source.Station, source.Class));
        for (int i = 0; i < segments.Count; i++)
        {
            var last = legs[segments[i].End - 1];
            last.Targets = Array.ConvertAll(
                last.Hops, hop => IsTaken(hop, last) ? Reach(hop.Targets[0], last.At.Class) : Leg.Exit);
        }
    }

    public Traffic Traffic { get; }

    public QueueSystem System => Traffic.System;

    /// <summary>Segment by segment.</summary>
    public IReadOnlyList<Leg> Legs => legs;

    /// <summary>Those that customers can reach, the nearest to a source first.</summary>
    public IReadOnlyList<Segment> Segments => segments;

    /// <summary>For each source, the number of its customers' first leg.</summary>
    public int[] Entrances { get; }

    /// <summary>The customers in a unit of time who are held to leave a station in order.</summary>
    public double Reordering => legs.Where(leg => leg.Reorders).Sum(leg => leg.Rate);

    /// <summary>Those who come from a station to a merge.</summary>
    public double Merging =>
        legs.Sum(leg => leg.Rate * leg.Hops.Where(hop => IsMerge(hop.Targets[0])).Sum(hop => hop.Probability));

    /// <summary>About the tosses of a coin in a unit of time that the choices of routes come to.</summary>
    public double Tosses => legs.Where(leg => leg.HasChoice).Sum(leg => leg.Rate * Math.Log2(leg.Hops.Length + 1));

    /// <summary>Null for any other model, and for a lone station.</summary>
    public static FirstComeNetwork? Of(Traffic traffic)
    {
        var system = traffic.System;
        bool suits = !traffic.IsTerminating
            && system.Stations.Length > 1
            && Understood.Covers(system)
            && system.Sources.All(source => source.IsPlain)
            && Array.TrueForAll(traffic.SourceRates, rate => rate > 0)
            && system.Stations.All(station => station.HasInfiniteServers || station.MostServers <= MostServers);
        if (!suits)
        {
            return null;
        }

        var network = new FirstComeNetwork(traffic);
        return network.Legs.All(leg => leg.Service.Mean > 0) && !network.HasTies() ? network : null;
    }

    public Law Gaps(int source) => ((Renewals)System.Sources[source].Arrivals!).Gaps;

    private bool IsTaken(Hop hop, Leg from) =>
        hop.Probability > 0 && Traffic.Stations[hop.Targets[0]].Rates[from.At.Class] > 0;

    private bool IsMerge(int station) => inputs[station].Count > 1;

    private Leg NewLeg(Place at) => new(at, Traffic.Stations[at.Station], System.Routes[at.Station][at.Class]);

    private void FindInputs()
    {
        for (int source = 0; source < System.Sources.Length; source++)
        {
            inputs[System.Sources[source].Station][System.Stations.Length + source] = !Gaps(source).IsContinuous;
        }

        for (int station = 0; station < System.Stations.Length; station++)
        {
            foreach (int @class in Traffic.Stations[station].Classes)
            {
                var leg = NewLeg(new(station, @class));
                foreach (var hop in leg.Hops.Where(hop => IsTaken(hop, leg)))
                {
                    var own = inputs[hop.Targets[0]];
                    own[station] = own.GetValueOrDefault(station) || !leg.Service.IsContinuous;
                }
            }
        }
    }

    private void AddSegment(Place start)
    {
        int first = legs.Count;
        legs.Add(NewLeg(start));
        while (legs[^1] is { HasOwnServer: true, Hops: [{ Probability: 1 } hop] } last)
        {
            var next = NewLeg(start with { Station = hop.Targets[0] });
            if (!next.HasOwnServer || IsMerge(next.At.Station))
            {
                break;
            }

            last.Targets = [legs.Count];
            legs.Add(next);
        }

        segments.Add(new(first, legs.Count, IsMerge(start.Station)));
    }

    /// <summary>
    /// Whether two customers can reach a station at one instant, from two inputs or from two servers. Their order is
    /// the events engine's to give.
    /// </summary>
    private bool HasTies()
    {
        bool ServersTie(Leg leg) =>
            leg.Reorders && !leg.Service.IsContinuous && inputs[leg.At.Station].ContainsValue(true);
        return inputs.Any(own => own.Values.Count(hasAtoms => hasAtoms) > 1) || legs.Exists(ServersTie);
    }
}
