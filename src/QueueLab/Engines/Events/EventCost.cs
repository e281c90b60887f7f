namespace QueueLab;

/// <summary>A guess at the events engine's work, in units of about a nanosecond.</summary>
/// <remarks>
/// The constants are rough, and size only the default cap and the shares of a budget. The golden results pin them.
/// </remarks>
internal sealed class EventCost(Traffic traffic, int probes, IScript? script)
{
    private const double Base = 40;
    private const double PerProbe = 2;
    private const double PerTreeLevel = 3;

    // Starting a station anew costs about as much as so many customers, or so many events.
    private const double RestartInCustomers = 5;
    private const long RestartInEvents = 10;

    private readonly double perEvent = (script?.CostFactor ?? 1) * (Base + PerProbe * probes +
        PerTreeLevel * Math.Log2(1 + traffic.Stations.Sum(at => Math.Min(at.Work, at.Station.MostServers))));

    /// <inheritdoc cref="IEngine.CostPerStep"/>
    public double PerStep
    {
        get
        {
            double customers = traffic.IsTerminating
                ? traffic.CustomersPerReplication + RestartInCustomers * Restarts
                : 1;
            return Digits.Significant(perEvent * (script?.EventsPerCustomer ?? EventsPerCustomer()) * customers, 3);
        }
    }

    /// <summary>For each customer.</summary>
    public double Retries => traffic.ArrivalRate == 0
        ? 0
        : traffic.Stations.Sum(at => at.Rate * (at.Orbit?.Attempts - 1) ?? 0) / traffic.ArrivalRate;

    private double Restarts => traffic.System.Stations.Sum(station => station.Lines);

    public double OfReplication(long events) => perEvent * (events + RestartInEvents * Restarts);

    /// <summary>Arrivals, completions, changes of shift or phase, the ends of delays, and the features' own events.</summary>
    private double EventsPerCustomer()
    {
        double OtherEvents(StationLoad at) => at.Station.Features.Sum(feature => feature.EventRate(at))
            + (at.Station.Servers.Repeats ? at.Station.Servers.Times.Length / at.Station.Servers.Period : 0);

        double switches = traffic.System.Features.OfType<SwitchedRenewals>().Sum(source => source.Phases.Length / source.Cycle);
        double others = traffic.ArrivalRate == 0 ? 0 : (traffic.Stations.Sum(OtherEvents) + switches) / traffic.ArrivalRate;
        double delays = traffic.System.Find<RouteDelay>() is null ? 0 : traffic.Visits - 1;
        return 1 + traffic.Visits + others + delays + Retries;
    }
}
