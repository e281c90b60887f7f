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

    private readonly bool[] areOwn;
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
        var (from, to) = day.Interval(interval);
        Condition = new(asked.Measure.During(from, to), asked.ForbiddenSide, asked.Limit);
        string?[] classes = [.. asked.Measure.Term.Probes.Select(probe => probe.Class ?? probe.Origin).Distinct()];
        Class = classes is [var only] ? only : null;
        areOwn = [.. day.Pools.Select(pool => day.Serves(pool, Class))];
        root = Math.Sqrt(offered + 1);
        slopes = UsualSlopes();
        anchor = new double[areOwn.Length];
    }

    public Condition Asked { get; }

    /// <summary>The same in the interval.</summary>
    public Condition Condition { get; }

    public int Interval { get; }

    /// <summary>The one class that it is about, if there is one.</summary>
    public string? Class { get; }

    /// <summary>Whether so few come in the interval that some runs may see none.</summary>
    public bool IsRare { get; set; }

    /// <summary>What a server of each pool is worth, where one of the most helpful is worth 1.</summary>
    public double[] Weights
    {
        get
        {
            double most = slopes.Max();
            return [.. slopes.Zip(areOwn, (slope, isOwn) => Math.Round(Math.Max(slope / most, isOwn ? LeastOwnWeight : 0), 2))];
        }
    }

    /// <summary>The weighted servers that should meet it.</summary>
    public double Need => Level(anchor) + Math.Round(Math.Clamp(Servers(excess), -1 - Reach * root, 1 + Reach * root), 6);

    public double Level(double[] servers) => Weights.Zip(servers, (weight, count) => weight * count).Sum();

    /// <summary>The servers that move the line by an amount.</summary>
    public double Servers(double amount) => amount * root / slopes.Max();

    /// <summary>How far a value is on the wrong side of the limit, on the line's scale.</summary>
    public double Excess(double value) => Condition.ForbiddenSide * (Linked(value) - Linked(Condition.Limit));

    /// <summary>A standard error on the line's scale.</summary>
    public double Error(SampleMean mean) =>
        Math.Min(1, Math.Abs(Excess(mean.Value + mean.StandardError) - Excess(mean.Value - mean.StandardError)) / 2);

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
        if (!(seen < -FarInside && Level(anchor) > 0 && Level(servers) - Need > 1))
        {
            anchor = servers;
            excess = seen;
        }
    }

    /// <summary>Takes slopes that were measured, as half of what it knows if it has others.</summary>
    public void Learn(double[] measured)
    {
        double[] next = [.. measured.Zip(slopes, (now, before) => Math.Clamp(isMeasured ? (now + before) / 2 : now, 0, MostSlope))];
        isMeasured = next.Max() >= LeastSlope;
        slopes = isMeasured ? next : UsualSlopes();
    }

    private double[] UsualSlopes() => [.. areOwn.Select(isOwn => isOwn || !areOwn.Contains(true) ? UsualSlope : 0)];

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
