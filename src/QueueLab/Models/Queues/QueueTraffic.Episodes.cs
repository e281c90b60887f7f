namespace QueueLab;

// How much one rare spell of congestion, or one long service, could add to a probe.
internal sealed partial class QueueTraffic
{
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
        if (!Saturates || probe is not { PoleOrder: 1, Statistic.Kind: StatisticKind.Mean, Class: null } ||
            rule.Preempts || rule == Discipline.ProcessorSharing ||
            (probe.Station ?? Bottleneck.Station.Name) != Bottleneck.Station.Name)
        {
            return 0;
        }

        double longest = Bottleneck.Services.Max(law => law.Scv > 0 ? law.UpperQuantile(1 / Math.Max(customers, 2)) : 0);
        double growth = Math.Max(0, Bottleneck.SureLoad - (Servers - 1.0) / Servers);
        return Bottleneck.Rate * growth * longest * longest * (1 + growth / (1 - Bottleneck.SureLoad)) / 2;
    }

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
                (station.Servers is { } servers &&
                    (station.Discipline != Discipline.ProcessorSharing || station.Breakdowns is not null || servers.Values.Contains(0)))),
            Subject.Wait or Subject.QueueLength => (System.HasRoutes && !System.LosesWhenFull && System.Stations.Any(station => station.Room is not null)) ||
                stations.Any(station =>
                station.Servers is not null && (station.Breakdowns is not null || station.Discipline.Preempts || !station.Servers.IsConstant ||
                    (station.Room != 0 && !station.Patience.All(law => law is { Mean: 0 })))),
            _ => true,
        };
    }
}
