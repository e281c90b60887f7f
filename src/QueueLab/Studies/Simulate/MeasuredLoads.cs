namespace QueueLab;

/// <summary>
/// The utilization that a simulation shows unasked, where the load does not tell how busy a station is: it is not
/// known, or customers retry. It is observed on the side, so it changes neither the runs nor their other estimates.
/// </summary>
internal static class MeasuredLoads
{
    // Each one observed takes memory in every run.
    private const int MostStationsObserved = 40;
    private const int MostStationsShown = 3;

    /// <summary>The same scenario, set to observe them.</summary>
    public static Scenario AddTo(Scenario scenario)
    {
        if (scenario.Model is not IQueueing { Traffic: var traffic })
        {
            return scenario;
        }

        var known = new KnownFlows(traffic);
        var doubtful = traffic.Stations
            .Where((at, i) => at.Rate > 0 && (known.OfLoad(i) is not LoadKnowledge.Known || at.Orbit is not null))
            .OrderByDescending(at => at.Load)
            .Take(MostStationsObserved);
        Probe[] asides =
        [
            .. doubtful.SelectMany(at => Utilizations(at.Station))
                .Where(measure => scenario.Profile.WhyNot(measure) is null)
                .Select(measure => measure.Probe!)
                .Except(scenario.Measures.Select(measure => measure.Probe).OfType<Probe>()),
        ];
        return asides is [] ? scenario : scenario with { Options = scenario.Options with { Asides = asides } };
    }

    /// <summary>Those of the busiest stations, the busiest first.</summary>
    public static Fact[] Facts(Estimator estimator, double confidence)
    {
        var scenario = estimator.Data.Scenario;
        Estimate Read(Probe probe) =>
            estimator.Crude(probe).ToMean().ToEstimate(confidence).Clamp(scenario.Profile.Bounds(probe));

        return
        [
            .. (scenario.Options.Asides ?? [])
                .Select(probe => (Probe: probe, Estimate: Read(probe)))
                .Where(measured => measured.Estimate.IsKnown)
                .GroupBy(measured => measured.Probe.Station)
                .OrderByDescending(station => station.Max(measured => measured.Estimate.Value))
                .Take(MostStationsShown)
                .SelectMany(station => station)
                .Select(measured => new Fact(measured.Probe.Name, measured.Estimate.Describe().Title)),
        ];
    }

    private static IEnumerable<Measure> Utilizations(Station station)
    {
        var whole = station.Name is "" ? Measure.Utilization : Measure.Utilization.AtStation(station.Name);
        return station.Pools is [] ? [whole] : station.Pools.Select(pool => whole.InPool(pool.Name));
    }
}
