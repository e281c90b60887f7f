namespace QueueLab;

/// <summary>
/// What a queue or network's flows say of a measure before it is simulated: the numbers that its delays go by, and the
/// shapes of its poles. They only guide a fit, whose weights all come from the runs.
/// </summary>
internal sealed class Congestion
{
    // Judgements: the stations that get inputs of their own, and the classes of one that do. The rest share one shape.
    private const int MostStations = 5;
    private const int MostClasses = 4;

    private readonly Measure measure;
    private readonly int[] watched;
    private readonly bool[] varies;

    /// <param name="samples">The flows at settings all over the box.</param>
    /// <param name="measure">What is to be fitted.</param>
    public Congestion(Traffic[] samples, Measure measure)
    {
        this.measure = measure;
        var probes = measure.Term.Probes;
        var named = probes.Where(probe => probe.Station is not null);
        bool IsNamed(int station) =>
            named.Any(probe => QueueSystem.Concerns(probe, samples[0].System.Stations[station]));
        double Busiest(int station) => Digits.Significant(samples.Max(traffic => traffic.Stations[station].Load), 9);
        var stations = Enumerable.Range(0, samples[0].Stations.Count);
        watched = [.. stations.OrderByDescending(station => (IsNamed(station), Busiest(station))).Take(MostStations)];

        double[][] inputs = [.. samples.Select(Inputs)];
        varies = [.. inputs[0].Select((first, i) => inputs.Any(other => Math.Abs(other[i] - first) > 1e-9))];
    }

    public Site SiteOf(double[] setting, Traffic traffic)
    {
        var others = traffic.Stations.Where((_, station) => !watched.Contains(station));
        double[] shapes =
        [
            .. watched.SelectMany(station => Shapes(traffic, traffic.Stations[station])),
            others.Sum(at => Shapes(traffic, at)[0]),
            measure.Term.PoleOrder == 0 ? 0 : Power(traffic, traffic.Stations.Sum(at => at.Work)),
        ];
        return new(setting, traffic.Load.Saturating, [.. Inputs(traffic).Where((_, i) => varies[i])], shapes);
    }

    /// <summary>Under priority, a class waits as if those behind it were not there, so it has its own pole.</summary>
    private static double[] ClassLoads(StationLoad at)
    {
        var station = at.Station;
        double LoadUpTo(int rank) => at.Work == 0
            ? 0
            : at.Classes.Where(k => station.Priority[k] <= rank).Sum(at.WorkOf) / at.Work * at.Load;

        if (!station.Discipline.NeedsClasses)
        {
            return [];
        }

        return [.. station.Priority.Order().SkipLast(1).Take(MostClasses).Select(LoadUpTo)];
    }

    private static double Servers(StationLoad at) => at.Station.HasInfiniteServers ? 1 : at.Station.MostServers;

    private double[] Inputs(Traffic traffic) => [.. watched.SelectMany(station => Inputs(traffic.Stations[station]))];

    /// <summary>
    /// The load; the spare servers in units of the square root of the work (Halfin and Whitt 1981); and the
    /// logarithm of the chance of filling the room. The last two are pressed together where they are large, and no
    /// longer matter.
    /// </summary>
    private static double[] Inputs(StationLoad at)
    {
        double load = Math.Clamp(double.IsNaN(at.Load) ? 0 : at.Load, 1e-3, 1e3);
        double spare = Math.Sqrt(Servers(at) / load) * (1 - load);
        double filling = (at.Station.LongestLine + 1 ?? 0) * Math.Log(load);
        return
        [
            load <= 1 ? load : 1 + Math.Log(load),
            Math.Asinh(spare),
            Math.Asinh(filling),
            .. ClassLoads(at).Select(part => Math.Min(part, 2)),
        ];
    }

    /// <summary>
    /// The number waiting, by Sakasegawa's (1977) rule without its factor for variability; then the same as each class
    /// under priority feels it (Cobham 1954). A measure with no pole gets the rule's chance of waiting.
    /// </summary>
    private double[] Shapes(Traffic traffic, StationLoad at)
    {
        double load = traffic.Saturates ? at.SureLoad : 0;
        double waiting = Math.Pow(load, Math.Sqrt(2 * (Servers(at) + 1)));
        double[] ahead = [0, .. ClassLoads(at).Select(part => Math.Min(part, load))];
        double[] upTo = [.. ahead[1..], load];
        if (measure.Term.PoleOrder == 0)
        {
            return [load > 0 ? waiting / load : 0];
        }

        var ofClasses = ahead.Length == 1 ? [] : ahead.Zip(upTo, (before, own) => waiting / ((1 - before) * (1 - own)));
        return [.. ofClasses.Prepend(waiting / (1 - load)).Select(number => Power(traffic, number, at))];
    }

    /// <summary>A number of customers as the measure has it: by Little's law a time, unless it counts them.</summary>
    private double Power(Traffic traffic, double number, StationLoad? at = null)
    {
        var probe = measure.Term.Probes.MaxBy(one => one.PoleOrder)!;
        double rate = probe.Station is null || at is null ? traffic.ArrivalRate : at.Rate;
        double time = rate > 0 ? number / rate : 0;
        return Math.Pow(probe.IsDelay ? time : number, measure.Term.PoleOrder);
    }
}
