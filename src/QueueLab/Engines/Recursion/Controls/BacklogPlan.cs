namespace QueueLab;

/// <summary>
/// The controls of a first-come network, which all its runs share. A station's <em>backlog</em> is the time that it needs
/// for the work that it has, and can expect from those present, less the time to the next arrival. It moves only as
/// something is drawn, or as a server is found idle. Times are in mean gaps between arrivals.
/// </summary>
internal sealed class BacklogPlan
{
    // A gap or a coin moves every backlog, so this bounds their cost.
    private const int MostStations = 64;

    // A smaller chance of leaving is what rounding has left of 1 less the others.
    private const double LeastChance = 1e-15;

    private readonly FirstComeNetwork network;
    private readonly WorkAhead work;
    private readonly List<BacklogDraw> draws = [];

    private BacklogPlan(FirstComeNetwork network, int[] stations, WorkAhead work)
    {
        this.network = network;
        this.work = work;
        Stations = stations;
        Services = [.. network.Legs.Select((_, leg) => ServiceDraw(leg))];
        double[] loads = Loads();
        Gaps = [.. network.Entrances.Select((_, source) => GapDraw(source, loads))];
        Coins = [.. network.Legs.Select(CoinOf)];
        Start = StartingBacklogs();
        Quadratics = new(this);
        Passages = new(network, this);
    }

    /// <summary>Those that have a backlog, the most telling first.</summary>
    public int[] Stations { get; }

    /// <summary>The services come first, so that each has its leg's number.</summary>
    public IReadOnlyList<BacklogDraw> Draws => draws;

    /// <summary>By leg.</summary>
    public BacklogDraw[] Services { get; }

    /// <summary>By source.</summary>
    public BacklogDraw[] Gaps { get; }

    /// <summary>By leg; null where there is no choice.</summary>
    public RouteCoin?[] Coins { get; }

    /// <summary>The backlogs before the first gaps are drawn.</summary>
    public double[] Start { get; }

    public QuadraticPlan Quadratics { get; }

    public PassagePlan? Passages { get; }

    public int Controls => Quadratics.Controls + (Passages is null ? 0 : PassageSums.Controls);

    private int Columns => Stations.Length + 1;

    /// <summary>Null where no control can be trusted, as under a heavy tail, or no station can have a queue.</summary>
    public static BacklogPlan? For(FirstComeNetwork network, IReadOnlyList<Probe> probes)
    {
        var laws = network.Legs.Select(leg => leg.Service).Concat(network.Entrances.Select((_, i) => network.Gaps(i)));
        int[] stations = MostTelling(network.Traffic, probes);
        if (stations.Length == 0 || laws.Any(law => Centring.Of(law) is null))
        {
            return null;
        }

        return WorkAhead.Solve(network, stations) is { } work ? new(network, stations, work) : null;
    }

    /// <summary>The busiest, after any that a probe names. Loads are rounded, so that the unit of time breaks no tie.</summary>
    private static int[] MostTelling(Traffic traffic, IReadOnlyList<Probe> probes)
    {
        double Rank(int station)
        {
            var at = traffic.Stations[station];
            bool isNamed = probes.Any(probe => probe.Station is not null && QueueSystem.Concerns(probe, at.Station));
            return Digits.Significant(at.Load, 6) + (isNamed ? 1 : 0);
        }

        var queueing = Enumerable.Range(0, traffic.Stations.Count).Where(station => traffic.Stations[station].Load > 0);
        return [.. queueing.OrderByDescending(Rank).Take(MostStations)];
    }

    private BacklogDraw NewDraw(DrawKind kind, Centring centring, double[] jump, double[] drift)
    {
        draws.Add(new(draws.Count, kind, centring, jump, drift));
        return draws[^1];
    }

    private BacklogDraw ServiceDraw(int leg)
    {
        var centring = Centring.Of(network.Legs[leg].Service)!.Value;
        double[] perIdleTime = new double[Columns];
        BatchProducts.AddScaled(perIdleTime.AsSpan(..^1), centring.PerMean, work.At(leg));
        return NewDraw(DrawKind.Service, centring, work.At(leg), perIdleTime);
    }

    private double[] Loads()
    {
        double[] loads = new double[Columns];
        for (int source = 0; source < network.Entrances.Length; source++)
        {
            double share = 1 / (network.Gaps(source).Mean * network.Traffic.ArrivalRate);
            BatchProducts.AddScaled(loads, share, work.From(network.Entrances[source]));
        }

        return loads;
    }

    /// <summary>An arrival brings their mean work. The gap counts at a station by the source's share of its load.</summary>
    private BacklogDraw GapDraw(int source, double[] loads)
    {
        double[] brought = work.From(network.Entrances[source]);
        double[] jump = new double[Columns];
        double[] drift = new double[Columns];
        for (int column = 0; column < Stations.Length; column++)
        {
            jump[column] = -brought[column] / loads[column];
            drift[column] = brought[column] + jump[column];
        }

        return NewDraw(DrawKind.Gap, Centring.Of(network.Gaps(source))!.Value, jump, drift);
    }

    private RouteCoin? CoinOf(Leg leg)
    {
        double[] chances = Array.ConvertAll(leg.Hops, hop => hop.Probability);
        double leaving = 1 - chances.Sum();
        return CoinOf([.. leg.Targets, Leg.Exit], [.. chances, leaving > LeastChance ? leaving : 0], 0, chances.Length + 1);
    }

    /// <summary>For the ways from one up to, but without, another.</summary>
    private RouteCoin? CoinOf(int[] targets, double[] chances, int from, int to)
    {
        if (to - from < 2)
        {
            return null;
        }

        int middle = (from + to) / 2;
        double tails = chances[from..middle].Sum();
        double heads = chances[middle..to].Sum();
        var afterTails = CoinOf(targets, chances, from, middle);
        var afterHeads = CoinOf(targets, chances, middle, to);
        if (tails == 0 || heads == 0)
        {
            return tails == 0 ? afterHeads : afterTails;
        }

        double[] jump = new double[Columns];
        for (int way = from; way < to; way++)
        {
            BatchProducts.AddScaled(jump, chances[way] / (way < middle ? -tails : heads), work.From(targets[way]));
        }

        double chance = heads / (tails + heads);
        var draw = NewDraw(DrawKind.Coin, new(PerMean: 1, Scv: chance * (1 - chance)), jump, new double[Columns]);
        return new(draw, middle, chance, afterTails, afterHeads);
    }

    /// <summary>
    /// The first gaps come with no customer, so their work is taken off. So is the usual work of those who are served side by
    /// side, which is no congestion.
    /// </summary>
    private double[] StartingBacklogs()
    {
        double[] start = new double[Columns];
        foreach (int entrance in network.Entrances)
        {
            BatchProducts.AddScaled(start, -1, work.From(entrance));
        }

        for (int number = 0; number < network.Legs.Count; number++)
        {
            var leg = network.Legs[number];
            double sideBySide = leg.Rate * leg.Service.Mean * (1 - 1.0 / leg.Station.MostServers);
            BatchProducts.AddScaled(start, -sideBySide * Tune.P[9], work.From(number));
            BatchProducts.AddScaled(start, sideBySide * (1 - leg.Service.Scv) / 2, work.At(number));
        }

        return start;
    }
}
