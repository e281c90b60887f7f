namespace QueueLab;

/// <summary>
/// The usual answer, to set beside ours: each interval as a steady M/M/c queue at its own arrival rate, with no
/// abandonment. Where there are pools, each class is staffed by itself.
/// </summary>
internal sealed class ErlangStaffing
{
    // With more classes than this, each one and all together are covered, but not every group of them.
    private const int MostClassesInGroups = 6;

    // No goal needs more spare servers than so many times the root of the work, and so many more.
    private const int MostRoots = 10;

    private readonly WorkDay day;
    private readonly string?[] groups;

    // For each group and interval.
    private readonly int[][] servers;

    /// <param name="day">What is asked.</param>
    /// <param name="traffic">The flows with servers to spare.</param>
    public ErlangStaffing(WorkDay day, Traffic traffic)
    {
        this.day = day;
        var at = traffic.Stations.First(station => station.Station.Name == day.Station);
        int[][] classes = day.HasPools ? [.. at.Classes.Select(k => new[] { k })] : [[.. at.Classes]];
        groups = [.. classes.Select(group => day.HasPools ? traffic.System.Classes[group[0]] : null)];
        var system = ((IHasCustomers)day.Question.Model).System;
        int[] Of(int[] group, int index)
        {
            double[][] shapes = [.. group.Select(k => Shape(system, traffic.System.Classes[k]))];
            double Sum(int interval, Func<int, double> of) => group.Zip(shapes, (k, shape) => of(k) * shape[interval]).Sum();
            return [.. Enumerable.Range(0, day.Intervals).Select(i => Least(Sum(i, k => at.Rates[k]), Sum(i, at.WorkOf), groups[index]))];
        }

        servers = [.. classes.Select(Of)];
    }

    /// <summary>What the formula asks for in an interval.</summary>
    public int Total(int interval) => servers.Sum(group => group[interval]);

    /// <summary>Each group of classes needs its own servers from the pools that can serve some of it (Hall 1935).</summary>
    public IEnumerable<(int Interval, double[] Weights, double Need)> Needs()
    {
        int[] all = [.. Enumerable.Range(0, groups.Length)];
        IEnumerable<int[]> subsets = groups.Length <= MostClassesInGroups
            ? Enumerable.Range(1, (1 << groups.Length) - 1).Select(bits => Array.FindAll(all, group => ((bits >> group) & 1) == 1))
            : [all, .. all.Select(group => new[] { group })];
        return from subset in subsets.Select(subset => Array.FindAll(subset, one => !day.HasOwnServers(groups[one])))
               let weights = day.Pools.Select(pool => subset.Any(one => day.Serves(pool, groups[one])) ? 1.0 : 0).ToArray()
               from interval in Enumerable.Range(0, day.Intervals)
               select (interval, weights, (double)subset.Sum(one => servers[one][interval]));
    }

    /// <summary>A class's arrival rate in each interval, over its mean. One that has no source follows all the sources.</summary>
    private double[] Shape(QueueSystem system, string @class)
    {
        Source[] own = [.. system.Sources.Where(source => system.Classes[source.Class] == @class)];
        double Arrived(double time) => time == 0 ? 0 : (own is [] ? system.Sources : own).Sum(source => (source.Batch?.Mean ?? 1) * source.Arrivals switch
        {
            ReplayedLog log => log.Times.Count(arrival => arrival < time),
            _ when source.Schedule is { } rate => rate.Area(time),
            var steady => time * (steady?.MeanRate(time, 1) ?? 0),
        });

        double[] edges = day.Question.Edges;
        double[] counts = Array.ConvertAll(edges, Arrived);
        double mean = counts[^1] / edges[^1];
        return [.. edges.Skip(1).Select((edge, i) => mean > 0 ? (counts[i + 1] - counts[i]) / (edge - edges[i]) / mean : 0)];
    }

    /// <summary>The fewest servers that are stable, and meet each condition that the formulas can speak of.</summary>
    private int Least(double rate, double work, string? @class)
    {
        if (!(work > 0))
        {
            return 0;
        }

        var concerned = day.Question.Conditions
            .Where(condition => @class is null || condition.Measure.Term.Probes.All(probe => (probe.Class ?? probe.Origin ?? @class) == @class))
            .Select(condition => (Condition: condition, Plain: new Measure(condition.Measure.Term.Select(Plain))))
            .ToArray();
        var queue = Model.Queue().ArrivalRate(rate).ServiceRate(rate / work);
        int stable = (int)Math.Floor(work * (1 + 1e-9)) + 1;
        bool Meets(long spare)
        {
            var model = queue.Servers(Math.Min(Limits.Servers, stable + spare)).WithValues(day.Question.Model.Values);
            return concerned.All(one =>
                model.Profile.WhyNot(one.Plain) is not null || model.ExactOrNull(one.Plain) is not { } value || one.Condition.Excess(value) <= 0);
        }

        return stable + (int)Bisection.First(Meets, (long)(MostRoots * (Math.Sqrt(work) + 1)));
    }

    private static Probe Plain(Probe probe) => probe with { Class = null, Origin = null, Station = null, Pool = null };
}
