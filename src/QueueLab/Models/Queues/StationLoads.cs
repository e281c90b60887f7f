namespace QueueLab;

/// <summary>The work offered to one station.</summary>
/// <param name="Station">The station.</param>
/// <param name="Rates">For each class, its visits in a unit of time if nobody were lost. A population counts as if it never waited.</param>
/// <param name="Load">That work over what the servers can do; 0 for infinitely many.</param>
/// <param name="SureLoad">The part of the load that nothing can turn away or hold back. At 1, the queue grows without end.</param>
internal sealed record StationLoad(Station Station, double[] Rates, double Load, double SureLoad)
{
    public double Rate => Rates.Sum();

    /// <summary>The mean number of servers that the work would keep busy, in erlangs.</summary>
    public double Work => Rates.Select((rate, k) => rate > 0 ? rate * Station.Service[k]!.Mean : 0).Sum();

    public double MeanService => Rate > 0 ? Work / Rate : 0;

    /// <summary>The service laws of the classes that come here.</summary>
    public IEnumerable<Law> Services => Station.Service.Where((_, k) => Rates[k] > 0)!;

    /// <summary>E[(S / mean)^order] of a visit's service time, over all classes.</summary>
    public double RelativeMoment(int order) => Work == 0 ? 1 : Rates
        .Select((rate, k) => rate > 0 && Station.Service[k] is { Mean: > 0 } law ? rate / Rate * law.RelativeMoment(order) * Math.Pow(law.Mean / MeanService, order) : 0)
        .Sum();
}

internal static class StationLoads
{
    /// <summary>Solves the traffic equations, and refuses a station that has no service for customers who reach it.</summary>
    public static (StationLoad[] Stations, double[] SourceRates) Of(QueueSystem system)
    {
        int count = system.Stations.Length;
        double[] Entering(Source source, double rate) => [.. Enumerable.Range(0, count).Select(station => station == source.Station ? rate : 0)];
        double[] rates = [.. system.Sources.Select(source => Rate(system, source, Work(system, source.Class, TrafficEquations.Solve(system, source.Class, Entering(source, 1)))))];

        double[][] Flows(Func<Source, bool> counts, Func<int, int, bool> passesOn) =>
        [
            .. system.Classes.Select((_, k) =>
            {
                double[] external = new double[count];
                foreach (var (source, rate) in system.Sources.Zip(rates).Where(pair => pair.First.Class == k && counts(pair.First)))
                {
                    external[source.Station] += rate;
                }

                return TrafficEquations.Solve(system, k, external, station => passesOn(station, k));
            }),
        ];

        // A full room that holds customers back upstream loses only those who come from outside.
        bool Keeps(int station, int k) => system.Stations[station] is { Balking: null } at && at.Patience[k] is null && (at.Room is null || !system.LosesWhenFull);
        double[][] offered = Flows(_ => true, (_, _) => true);
        double[][] sure = Flows(source => source.Arrivals is Renewals && system.Stations[source.Station].Room is null, Keeps);
        return ([.. system.Stations.Select((station, i) =>
        {
            double capacity = (station.Servers?.Mean(system.End.Time) ?? double.PositiveInfinity) * (station.Breakdowns?.Availability ?? 1);
            double Load(Func<int, double> rate) => Enumerable.Range(0, system.Classes.Length).Sum(k => rate(k) > 0 ? rate(k) * station.Service[k]!.Mean : 0) is var work && work > 0
                ? Math.Round(work / capacity, 12)
                : 0;
            return new StationLoad(station, [.. offered.Select(flow => flow[i])], Load(k => offered[k][i]), Load(k => Keeps(i, k) ? sure[k][i] : 0));
        })], rates);
    }

    /// <summary>The service that one customer needs in all, given their visits to each station.</summary>
    private static double Work(QueueSystem system, int @class, double[] visits)
    {
        string whom = system.Classes[@class].Length > 0 ? $" for the class \"{system.Classes[@class]}\"" : "";
        double work = system.Stations.Zip(visits).Where(pair => pair.Second > 0).Sum(pair => pair.Second *
            (pair.First.Service[@class] ?? throw new InvalidOperationException($"{pair.First.Title} has no service{whom}. Add Service(law), or ServiceRate(rate) unless its law is to be your own.")).Mean);
        return work > 0 ? work : throw new InvalidOperationException($"No service{whom} takes any time: every one has a mean of 0. Give a law whose mean is above 0.");
    }

    /// <summary>Customers in a unit of time. Those there at the start count as spread over the run.</summary>
    private static double Rate(QueueSystem system, Source source, double work) => (double.IsFinite(system.End.Time) ? source.Initial / system.End.Time : 0) + source.Arrivals switch
    {
        Renewals renewals => (renewals.Rate?.Mean(system.End.Time) ?? 1 / renewals.Gaps.Mean) * (renewals.Batch?.Mean ?? 1),
        Population population => population.Size / (population.Think.Mean + work),
        ReplayedLog { Times: var times } => times[^1] > times[0] ? (times.Length - 1) / (times[^1] - times[0]) : 1 / work,
        _ => 0,
    };
}
