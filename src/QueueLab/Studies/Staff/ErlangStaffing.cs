namespace QueueLab;

/// <summary>
/// The usual answer, to set beside ours: each interval as a steady M/M/c queue at its own arrival rate, with no
/// abandonment. Where there are pools, each class is staffed by itself.
/// </summary>
internal sealed class ErlangStaffing
{
    // With more classes than this, each one and all together are covered, but not every set of them.
    private const int MostClassesInSets = 6;

    // No goal needs more spare servers than so many times one more than the root of the work.
    private const int MostRoots = 10;

    // Work that is a whole number of servers but for rounding needs one more.
    private const double Rounding = 1e-9;

    private readonly WorkDay day;

    // Each class where there are pools, and otherwise null for them all.
    private readonly string?[] groups;

    // For each group and interval.
    private readonly int[][] servers;

    /// <param name="day">What is asked.</param>
    /// <param name="traffic">The flows with servers to spare.</param>
    public ErlangStaffing(WorkDay day, Traffic traffic)
    {
        this.day = day;
        var at = day.LoadIn(traffic);
        var names = traffic.System.Classes;
        int[] ServersFor(int[] classes, string? group)
        {
            var shapes = classes.ToDictionary(k => k, k => ExpectedArrivals.Shape(day.Question, names[k]));
            double Rate(int interval) => classes.Sum(k => at.Rates[k] * shapes[k][interval]);
            double Work(int interval) => classes.Sum(k => at.WorkOf(k) * shapes[k][interval]);
            return day.EachInterval(interval => Least(Rate(interval), Work(interval), group));
        }

        if (day.HasPools)
        {
            groups = [.. at.Classes.Select(k => names[k])];
            servers = [.. at.Classes.Select(k => ServersFor([k], names[k]))];
        }
        else
        {
            groups = [null];
            servers = [ServersFor([.. at.Classes], group: null)];
        }
    }

    /// <summary>What the formula asks for in an interval.</summary>
    public int Total(int interval) => servers.Sum(group => group[interval]);

    /// <summary>Each set of classes needs its own servers from the pools that serve some of it (Hall 1935).</summary>
    public IEnumerable<Need> Needs()
    {
        foreach (int[] set in Sets())
        {
            string?[] classes = Array.ConvertAll(set, group => groups[group]);
            double[] weights = day.EachPool(pool => classes.Any(name => day.Serves(pool, name)) ? 1.0 : 0);
            for (int interval = 0; interval < day.Intervals; interval++)
            {
                int wanted = set.Sum(group => servers[group][interval]);
                yield return new(interval, weights, wanted - day.OwnServers(interval, classes));
            }
        }
    }

    private static Probe Plain(Probe probe) => probe with { Class = null, Origin = null, Station = null, Pool = null };

    private static bool Concerns(Condition condition, string? @class) =>
        @class is null || condition.Measure.Term.Probes.All(probe => (probe.Class ?? probe.Origin ?? @class) == @class);

    /// <summary>Whether a steady queue meets a condition, or the formulas cannot speak of it.</summary>
    private static bool Meets(Model queue, Condition condition)
    {
        var measure = new Measure(condition.Measure.Term.Select(Plain));
        double? value = queue.Profile.WhyNot(measure) is null ? queue.ExactOrNull(measure) : null;
        return value is null || condition.Excess(value.Value) <= 0;
    }

    private IEnumerable<int[]> Sets()
    {
        int[] all = [.. Enumerable.Range(0, groups.Length)];
        if (groups.Length > MostClassesInSets)
        {
            return [all, .. all.Select(group => new[] { group })];
        }

        int[] Named(int bits) => Array.FindAll(all, group => ((bits >> group) & 1) == 1);
        return Enumerable.Range(1, (1 << groups.Length) - 1).Select(Named);
    }

    /// <summary>The fewest servers that are stable, and meet each condition on a class.</summary>
    private int Least(double rate, double work, string? @class)
    {
        if (!(work > 0))
        {
            return 0;
        }

        var conditions = Array.FindAll(day.Question.Conditions, condition => Concerns(condition, @class));
        var queue = Model.Queue().ArrivalRate(rate).ServiceRate(rate / work);
        int stable = (int)Math.Min(Limits.Servers, Math.Floor(work * (1 + Rounding)) + 1);
        bool AreEnough(long spare)
        {
            var model = queue.Servers(Math.Min(Limits.Servers, stable + spare)).WithValues(day.Question.Model.Values);
            return conditions.All(condition => Meets(model, condition));
        }

        return stable + (int)Bisection.First(AreEnough, (long)(MostRoots * (Math.Sqrt(work) + 1)));
    }
}
