namespace QueueLab;

// Heavy-traffic guesses at how long a run takes to forget its start. They only plan the effort.
internal sealed partial class QueueTraffic
{
    // These stand in for moments that are infinite, where the study goes on with a warning.
    private const double InfiniteScv = 100;
    private const double InfiniteRarity = 1000;

    public override double Variability => VariabilityAt(Bottleneck);

    /// <summary>Each station's time to fill its servers and build up its queue. Servers fill one after another, but queues build up side by side.</summary>
    public override double WarmUp => Ends ? 0 : Math.Ceiling(Digits.Significant(
        Stations.Max(BuildUp) * (Stations.All(station => station.Station.Discipline == Discipline.FirstCome) ? 1 : 2) * Math.Sqrt(Visits) +
        Stations.Sum(Filling) + 2 * CustomersPerPeriod + 5.0 * System.Sources.Sum(source => source.Initial + ((source.Arrivals as Population)?.Size ?? 0.0)),
        9));

    /// <summary>Theory covers open systems in which nobody is lost, held back or kept to a schedule.</summary>
    public override bool KnowsWarmUp => Ends ||
        ((IsRandom || System.Plain is not null) && !System.Schedules.Any() && System.Sources.All(source => source is { Arrivals: Renewals, Initial: 0 }) &&
        System.Stations.All(station => station is { Room: null, Balking: null, Breakdowns: null } && station.Patience.All(law => law is null)));

    /// <summary>Waits grow with the squares of service times, of which about one in E[S⁴]/E[S²]² counts. Repairs must be met many times too.</summary>
    public override double ShortestSoundRun => Math.Round(Stations.Where(station => station.Rate > 0).Max(station =>
        8 * Finite(station.RelativeMoment(4) / Math.Pow(station.RelativeMoment(2), 2), InfiniteRarity) +
        10 * ArrivalRate * (station.Station.Breakdowns?.Up.Mean ?? 0) / station.Station.MostServers));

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
            double limited = Math.Min(
                Math.Min(room * room / variability, 5 * patience),
                5 * variability / Math.Pow(1 - at.Load, 2) + (at.Load > 1 ? Finite(5 * room * at.Load / (at.Load - 1), 0) : 0));

            // With neither room nor patience to go by, the data will tell.
            visits = Math.Max(visits, double.IsFinite(Math.Min(room, patience)) ? limited : Math.Min(limited, 200));
        }

        // A station that is seldom visited still settles within some of its own service times.
        return visits * ArrivalRate / Math.Max(at.Rate, 0.5 * at.Station.MostServers / at.MeanService);
    }

    /// <summary>The arrivals during some service times, over which the servers fill.</summary>
    private double Filling(StationLoad at) => at.Work == 0 ? 0
        : (5 + Math.Log(Math.Clamp(at.Work, 1, at.Station.MostServers))) * Math.Max(1, (1 + ServiceScv(at)) / 2) * ArrivalRate * at.MeanService;
}
