namespace QueueLab;

/// <summary>
/// One condition in one interval, as a straight line in each pool's servers there. The line is of the logit of a share
/// or the logarithm of anything else, which are nearly straight in the servers.
/// </summary>
/// <remarks>The constants are judgements. The days in the benchmark's "decisions" test them.</remarks>
internal sealed class Requirement
{
    // Slopes are kept times the root of the offered work, which makes them alike all day (Halfin and Whitt 1981).
    // The first is assumed until one is measured, and the others bound what is believed.
    private const double UsualSlope = 2;
    private const double LeastSlope = 0.05;
    private const double MostSlope = 12;

    // A pool that can serve the class counts for at least this share of the most helpful one.
    private const double LeastOwnWeight = 0.2;

    // A share is taken as no nearer to 0 or 1 than this share of its limit's own distance.
    private const double Nearest = 0.02;

    // A line is trusted for this many roots of the offered work, and one server more.
    private const double Reach = 1.5;

    // A measure that is this far inside its limit says little of where the limit is met.
    private const double FarInside = 1;

    // Servers above the need in one part of an interval help the rest up to this many roots of the offered work.
    private const double UsefulRoots = 0.7;

    // A guide is met this far outside its limit.
    private const double Leeway = 0.3;

    private readonly double root;
    private double[] slopes;
    private double[] anchor;
    private double excess;
    private bool isMeasured;

    /// <param name="asked">The user's condition, for the whole day.</param>
    /// <param name="interval">The interval's number.</param>
    /// <param name="day">Its times and pools.</param>
    /// <param name="offered">The servers that its work would keep busy.</param>
    public Requirement(Condition asked, int interval, WorkDay day, double offered)
    {
        Asked = asked;
        Interval = interval;
        Condition = new(day.During(asked.Measure, interval), asked.ForbiddenSide, asked.Limit);
        Class = ClassOf(asked);
        Pool = day.Pools.FirstOrDefault(name => asked.Measure.Term.Probes.All(probe => probe.Pool == name));
        AreOwn = day.EachPool(pool => Pool is null ? day.Serves(pool, Class) : day.Pools[pool] == Pool);
        Staffed = Enumerable.Range(interval, day.Intervals - interval)
            .FirstOrDefault(later => day.CanStaffSomeOf(AreOwn, later), interval);
        IsOfAll = day.Pools.Length > 1 && Class is null && Pool is null;
        root = Math.Sqrt(offered + 1);
        slopes = UsualSlopes();
        anchor = new double[AreOwn.Length];
    }

    public Condition Asked { get; }

    /// <summary>The same in the interval.</summary>
    public Condition Condition { get; }

    public Measure Measure => Condition.Measure;

    public int Interval { get; }

    /// <summary>The interval whose servers decide it: the same, or the next that a shift covers.</summary>
    public int Staffed { get; }

    /// <summary>The one class that it is about, if there is one.</summary>
    public string? Class { get; }

    /// <summary>The one pool that it is about, if there is one and it is staffed.</summary>
    public string? Pool { get; }

    /// <summary>For each pool, whether it is that pool, or else whether it can serve that class.</summary>
    public bool[] AreOwn { get; }

    /// <summary>Whether it is about all classes at several pools, where the mix decides which pool helps.</summary>
    public bool IsOfAll { get; }

    /// <summary>
    /// Whether it only steers the search, as one class's part of a condition on all. The line for all would trade one
    /// pool for another without end, so no class may fare much worse than the limit.
    /// </summary>
    public bool IsGuide { get; init; }

    /// <summary>Whether so few come in the interval that some runs may see none.</summary>
    public bool IsRare { get; init; }

    /// <summary>Whether the first runs saw none.</summary>
    public bool IsUnseen { get; init; }

    /// <summary>Whether the interval has a server at least, whatever the line says.</summary>
    public bool NeedsSomebody { get; init; }

    /// <summary>The weighted servers that should meet it.</summary>
    public double Need
    {
        get
        {
            double reach = 1 + Reach * root;
            return Level(anchor) + Math.Round(Math.Clamp(Servers(excess), -reach, reach), 6);
        }
    }

    /// <summary>What it asks of a roster.</summary>
    public Need Line => new(Staffed, Weights, Need) { UsefulSurplus = UsefulRoots * root };

    /// <summary>What a server of each pool is worth, where one of the most helpful is worth 1.</summary>
    private double[] Weights
    {
        get
        {
            double most = slopes.Max();
            double leastOwnWeight = IsOfAll ? 0 : LeastOwnWeight;
            double Weight(double slope, bool isOwn) =>
                Math.Round(Math.Max(slope / most, isOwn ? leastOwnWeight : 0), 2);
            return [.. slopes.Zip(AreOwn, Weight)];
        }
    }

    /// <inheritdoc cref="Class"/>
    public static string? ClassOf(Condition condition)
    {
        string?[] classes = [.. condition.Measure.Term.Probes.Select(probe => probe.Class ?? probe.Origin).Distinct()];
        return classes.Length == 1 ? classes[0] : null;
    }

    public double Level(double[] servers) => Weights.Zip(servers, (weight, count) => weight * count).Sum();

    /// <summary>The servers that move the line by an amount.</summary>
    public double Servers(double amount) => amount * root / slopes.Max();

    /// <summary>How far a value is on the wrong side of the limit, on the line's scale.</summary>
    public double Excess(double value) =>
        Condition.ForbiddenSide * (Linked(value) - Linked(Condition.Limit)) - (IsGuide ? Leeway : 0);

    /// <summary>A standard error on the line's scale; 0 for a value that is not known.</summary>
    public double Error(double value, double error) =>
        double.IsFinite(value) ? Math.Min(1, Math.Abs(Excess(value + error) - Excess(value - error)) / 2) : 0;

    /// <summary>How far an interval reaches towards the limit, on the line's scale; 0 if it ends well inside.</summary>
    public double Doubt(Estimate estimate)
    {
        double end = Condition.ForbiddenSide > 0 ? estimate.High : estimate.Low;
        return double.IsFinite(end) && estimate.IsKnown && !HasRoom(end) ? Excess(end) - Excess(estimate.Value) : 0;
    }

    /// <summary>Whether a value is well inside the limit.</summary>
    public bool HasRoom(double value) => Excess(value) < -FarInside;

    /// <summary>Whether a value is near enough to the limit for its slope to be the one that matters.</summary>
    public bool IsTelling(double value) => Math.Abs(Excess(value)) < 2 * FarInside;

    /// <summary>A fall for each server, as it is kept.</summary>
    public double Scaled(double fall) => fall * root;

    /// <summary>Moves the line so that it passes through what was seen.</summary>
    /// <param name="servers">Each pool's.</param>
    /// <param name="seen">The excess there, with its margin of safety.</param>
    public void PassThrough(double[] servers, double seen)
    {
        // Shifts leave spare servers in some intervals. The line was drawn where it matters, and stays there.
        bool areSpare = seen < -FarInside && Level(servers) - Need > 1;
        if (!areSpare)
        {
            anchor = servers;
            excess = seen;
        }
    }

    /// <summary>Takes slopes that were measured, as half of what it knows if it has others.</summary>
    public void Learn(double[] measured)
    {
        double Blend(double now, double before) => Math.Clamp(isMeasured ? (now + before) / 2 : now, 0, MostSlope);
        double[] next = [.. measured.Zip(slopes, Blend)];
        isMeasured = next.Max() >= LeastSlope;
        slopes = isMeasured ? next : UsualSlopes();
    }

    private double[] UsualSlopes() => [.. AreOwn.Select(isOwn => isOwn || !AreOwn.Contains(true) ? UsualSlope : 0)];

    private double Linked(double value)
    {
        double limit = Condition.Limit;
        if (!Asked.Measure.Term.IsShare)
        {
            return Math.Asinh(value / (limit == 0 ? 1 : Nearest * Math.Abs(limit)));
        }

        double share = Math.Clamp(value, Nearest * limit, 1 - Nearest * (1 - limit));
        return Math.Log(share / (1 - share));
    }
}
