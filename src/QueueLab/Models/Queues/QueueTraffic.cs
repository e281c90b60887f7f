namespace QueueLab;

/// <summary>The loads of a queue or network, and heavy-traffic guesses at how it behaves.</summary>
internal sealed partial class QueueTraffic : Traffic
{
    // These stand in for moments that are infinite, where the study goes on with a warning.
    private const double InfiniteScv = 100;
    private const double InfiniteRarity = 1000;

    private readonly double[] sourceRates;
    private readonly double arrivalScv;

    public QueueTraffic(QueueSystem system)
    {
        System = system;
        (Stations, sourceRates) = StationLoads.Of(system);
        ArrivalRate = sourceRates.Sum();
        if (ArrivalRate == 0 && !system.End.Exists)
        {
            throw new InvalidOperationException("The arrival rate is 0 at all times. Give the schedule a step above 0.");
        }

        arrivalScv = system.Sources.Zip(sourceRates).Sum(pair => pair.Second > 0 ? pair.Second / ArrivalRate * Scv(pair.First.Arrivals) : 0);
        Bottleneck = Stations.MaxBy(station => (station.SureLoad, station.Load))!;
        Saturates = !Ends && Bottleneck.SureLoad > 0;
    }

    public QueueSystem System { get; }

    public IReadOnlyList<StationLoad> Stations { get; }

    public StationLoad Bottleneck { get; }

    /// <summary>Customers from all sources in a unit of time.</summary>
    public double ArrivalRate { get; }

    /// <summary>The stations that a customer visits, on average.</summary>
    public double Visits => ArrivalRate > 0 ? Stations.Sum(station => station.Rate) / ArrivalRate : 1;

    /// <summary>Arrivals, completions, failures, repairs and changes of shift, for each customer.</summary>
    public double EventsPerCustomer => 1 + Visits + (ArrivalRate == 0 ? 0 : System.Stations.Sum(station =>
        (station.Breakdowns is { } breaks ? 2 * station.MostServers / (breaks.Up.Mean + breaks.Repair.Mean) * (breaks.OnlyWhileBusy ? Math.Min(Bottleneck.Load, 1) : 1) : 0) +
        (station.Servers is { Repeats: true } shifts ? shifts.Times.Length / shifts.Period : 0)) / ArrivalRate);

    public override bool Ends => System.End.Exists;

    public override double? Load => Bottleneck.Station.Servers is null || !double.IsFinite(Bottleneck.Load) ? null : Saturates ? Bottleneck.SureLoad : Bottleneck.Load;

    public override bool Saturates { get; }

    public override bool HasSimplePole => System.Plain is not null;

    public override int Servers => Bottleneck.Station.Servers is null ? 1 : Bottleneck.Station.MostServers;

    public override double TimeScale => Stations.Max(station => station.MeanService) is var longest and > 0 ? longest : 1;

    public override double Variability => VariabilityAt(Bottleneck);

    public override bool IsRandom =>
        System.Routes.Any(byClass => byClass.Any(hops => hops is not ([] or [{ Probability: 1, Targets.Length: 1 }]))) ||
        System.Sources.Any(source => source.Arrivals switch
        {
            Renewals renewals => renewals.Gaps.Scv > 0 || renewals.Batch?.Scv > 0,
            Population population => population.Think.Scv > 0,
            _ => false,
        }) ||
        System.Stations.Select((station, i) => station.Balking is not null || station.Discipline == Discipline.Random ||
            station.Breakdowns is { Up.Scv: > 0 } or { Repair.Scv: > 0 } || station.Patience.Any(law => law?.Scv > 0) ||
            station.Service.Where((law, k) => law?.Scv > 0 && Stations[i].Rates[k] > 0 && !IsLogged(i, k)).Any()).Any(random => random);

    public override double CustomersPerReplication => Math.Max(1, Digits.Significant(
        System.End.Customers < long.MaxValue ? System.End.Customers : System.Sources.Zip(sourceRates).Sum(pair =>
            pair.First.Arrivals is ReplayedLog log ? log.Times.Length + pair.First.Initial : double.IsFinite(System.End.Time) ? pair.Second * System.End.Time : pair.First.Initial),
        9));

    /// <summary>The customers in one period of the schedules.</summary>
    public double CustomersPerPeriod => Math.Round(ArrivalRate * System.Period ?? 0);

    /// <summary>Each station's time to fill its servers and build up its queue. Servers fill one after another, but queues build up side by side.</summary>
    public override double WarmUp => Ends ? 0 : Math.Ceiling(Digits.Significant(
        Stations.Max(BuildUp) * (Stations.All(station => station.Station.Discipline == Discipline.FirstCome) ? 1 : 2) * Math.Sqrt(Visits) +
        Stations.Sum(Filling) + 2 * CustomersPerPeriod + 5.0 * System.Sources.Sum(source => source.Initial + ((source.Arrivals as Population)?.Size ?? 0.0)),
        9));

    /// <summary>Theory covers open systems in which nobody is lost, held back or kept to a schedule.</summary>
    public override bool KnowsWarmUp => Ends || ((IsRandom || System.Plain is not null) && !System.Schedules.Any() && System.Sources.All(source => source is { Arrivals: Renewals, Initial: 0 }) &&
        System.Stations.All(station => station is { Room: null, Balking: null, Breakdowns: null } && station.Patience.All(law => law is null)));

    /// <summary>Waits grow with the squares of service times, of which about one in E[S⁴]/E[S²]² counts. Repairs must be met many times too.</summary>
    public override double ShortestSoundRun => Math.Round(Stations.Where(station => station.Rate > 0).Max(station =>
        8 * Finite(station.RelativeMoment(4) / Math.Pow(station.RelativeMoment(2), 2), InfiniteRarity) +
        10 * ArrivalRate * (station.Station.Breakdowns?.Up.Mean ?? 0) / station.Station.MostServers));

    /// <summary>The customers in one spell of congestion, or in one replication, times what each might add.</summary>
    public override double Episode(Probe probe)
    {
        if (!IsRandom || !CanHappen(probe))
        {
            return 0;
        }

        double window = probe.Window is var (from, to) && double.IsFinite(System.End.Time) ? Math.Min(1, (to - from) / System.End.Time) : 1;
        double spell = Bottleneck.SureLoad < 1 && !System.Schedules.Any() ? 2 * BuildUp(Bottleneck) / 5 : double.PositiveInfinity;
        double customers = Math.Max(1, Ends ? Math.Min(window * CustomersPerReplication, spell) : 2 * BuildUp(Bottleneck) / 5);
        double wait = TimeScale / Servers * (Ends ? 1 : Math.Sqrt(customers));
        return probe switch
        {
            { IsInstant: true } => 1,
            { IsCount: true } => Ends && double.IsFinite(System.End.Time) ? window * System.End.Time : customers * wait,
            _ => customers * Math.Pow(wait, probe.IsDelay ? probe.Statistic.Power : 0),
        };
    }

    /// <summary>While one server is tied up, a backlog grows if the others cannot cope, and then drains. Its area is the waiting that it causes.</summary>
    public override double LongestService(Probe probe, double customers)
    {
        var rule = Bottleneck.Station.Discipline;
        if (!Saturates || probe is not { PoleOrder: 1, Statistic.Kind: StatisticKind.Mean, Class: null } || rule.Preempts || rule == Discipline.ProcessorSharing ||
            (probe.Station ?? Bottleneck.Station.Name) != Bottleneck.Station.Name)
        {
            return 0;
        }

        double longest = Bottleneck.Services.Max(law => law.Scv > 0 ? law.UpperQuantile(1 / Math.Max(customers, 2)) : 0);
        double growth = Math.Max(0, Bottleneck.SureLoad - (Servers - 1.0) / Servers);
        return Bottleneck.Rate * growth * longest * longest * (1 + growth / (1 - Bottleneck.SureLoad)) / 2;
    }

    public override double Congestion(int order) => Stations.Sum(station => Math.Pow(1 - station.SureLoad, -order));

    public override (double Least, double Most) Bounds(Probe probe) =>
        probe.Subject is Subject.Utilization && System.Stations.All(station => station.Servers?.IsConstant ?? true) ? (0, 1) : base.Bounds(probe);

    public IEnumerable<Fact> Facts() => Load is not { } load
        ? []
        : [new("Load", Digits.Of(load) + (Stations.Count > 1 ? $" at {Bottleneck.Station.Name}" : "") + (Saturates && load >= 1 ? " (no steady state)" : ""))];

    public Table StationTable() => Table.Of(
        Stations,
        ("Station", at => at.Station.Name),
        ("Servers", at => at.Station.Servers is { } servers ? new Cell((servers.IsConstant ? "" : "up to ") + Digits.Count(at.Station.MostServers), at.Station.MostServers) : "∞"),
        ("Room", at => Cell.Of(at.Station.Room)),
        ("Order", at => at.Station.Discipline == Discipline.FirstCome ? "" : at.Station.Discipline.Name),
        ("Time up", at => at.Station.Breakdowns is { } breakdowns ? Cell.Share(breakdowns.Availability) : Cell.Empty),
        ("Arrival rate", at => new(Digits.Of(at.Rate, 4), at.Rate)),
        ("Mean service", at => new(Digits.Of(at.MeanService, 4), at.MeanService)),
        ("Load", at => at.Station.Servers is null ? Cell.Empty : new(Digits.Fixed(at.Load, 3), at.Load)));

    private static double Finite(double value, double standIn) => double.IsFinite(value) ? value : standIn;

    /// <summary>The variance of the count of arrivals over its mean, in the long run.</summary>
    private static double Scv(ArrivalProcess? arrivals) => arrivals switch
    {
        Renewals { Batch: var batch } renewals => (batch?.Mean ?? 1) * (Finite(renewals.Gaps.Scv, InfiniteScv) + Finite(batch?.Scv ?? 0, InfiniteScv)),
        Population population => Math.Min(population.Think.Scv, 1),
        _ => 1,
    };

    private static double ServiceScv(StationLoad at) => Math.Max(0, Finite(at.RelativeMoment(2) - 1, InfiniteScv));

    /// <summary>The mean of the arrivals' and the service's squared coefficients of variation. Repairs count as part of the service.</summary>
    private double VariabilityAt(StationLoad at)
    {
        double repairs = at.Station.Breakdowns is { Repair.Mean: > 0 } breaks && at.Work > 0
            ? Finite(breaks.Up.Scv + breaks.Repair.Scv, InfiniteScv) * breaks.Availability * (1 - breaks.Availability) * breaks.Repair.Mean / at.MeanService
            : 0;
        return Math.Round((Math.Max(arrivalScv, System.HasRoutes ? 1 : 0) + ServiceScv(at) + repairs) / 2, 9);
    }

    /// <summary>The arrivals while a queue builds up: 5/(1 - load)² (Whitt 1989), but no more than a room, patience or a population allows.</summary>
    private double BuildUp(StationLoad at)
    {
        if (at.Work == 0 || at.Station.Servers is null)
        {
            return 0;
        }

        double variability = Math.Max(VariabilityAt(at), 0.25);
        double visits = 5 * variability / Math.Pow(1 - at.SureLoad, 2);
        if (at.SureLoad < at.Load)
        {
            double patience = at.Station.Patience.Max(law => law?.Mean) * at.Rate ?? double.PositiveInfinity;
            double room = at.Station.Room + 1.0 ?? double.PositiveInfinity;
            double limited = Math.Min(Math.Min(room * room / variability, 5 * patience), 5 * variability / Math.Pow(1 - at.Load, 2) + (at.Load > 1 ? Finite(5 * room * at.Load / (at.Load - 1), 0) : 0));

            // With neither room nor patience to go by, the data will tell.
            visits = Math.Max(visits, double.IsFinite(Math.Min(room, patience)) ? limited : Math.Min(limited, 200));
        }

        // A station that is seldom visited still settles within some of its own service times.
        return visits * ArrivalRate / Math.Max(at.Rate, 0.5 * at.Station.MostServers / at.MeanService);
    }

    /// <summary>The arrivals during some service times, over which the servers fill.</summary>
    private double Filling(StationLoad at) => at.Work == 0 ? 0
        : (5 + Math.Log(Math.Clamp(at.Work, 1, at.Station.MostServers))) * Math.Max(1, (1 + ServiceScv(at)) / 2) * ArrivalRate * at.MeanService;

    private bool IsLogged(int station, int @class) => !System.HasRoutes &&
        System.Sources.Where(source => (source.Station, source.Class) == (station, @class)).All(source => source is { Arrivals: ReplayedLog { Services: not null }, Initial: 0 });

    /// <summary>Whether the model leaves the probe any way to be other than 0.</summary>
    private bool CanHappen(Probe probe)
    {
        var stations = System.Stations.Where(station => probe.Station is null || station.Name == probe.Station);
        return probe.Subject switch
        {
            _ when probe.Window is (0, 0) => false,
            Subject.Blocked => stations.Any(station => station.Room is not null || station.Balking is not null),
            Subject.Abandoned => stations.Any(station => station.Patience.Any(law => law is not null)),
            Subject.Late => stations.Any(station => station.Room is not null || station.Balking is not null ||
                (station.Servers is { } servers && (station.Discipline != Discipline.ProcessorSharing || station.Breakdowns is not null || servers.Values.Contains(0)))),
            Subject.Wait or Subject.QueueLength => (System.HasRoutes && !System.LosesWhenFull && System.Stations.Any(station => station.Room is not null)) || stations.Any(station =>
                station.Servers is not null && (station.Breakdowns is not null || station.Discipline.Preempts || !station.Servers.IsConstant ||
                    (station.Room != 0 && !station.Patience.All(law => law is { Mean: 0 })))),
            _ => true,
        };
    }
}
