namespace QueueLab;

/// <summary>Who is on duty.</summary>
/// <param name="OnDuty">For each pool that is staffed, its servers in each of the day's stretches.</param>
internal sealed record Staffing(int[][] OnDuty)
{
    /// <summary>The people on each shift; null if it is not a roster.</summary>
    public double[]? People { get; init; }

    /// <inheritdoc cref="ProgramSolution.Bound"/>
    public double Bound { get; init; }
}

/// <summary>
/// The station that is staffed, and its day. Conditions hold in each interval, and servers are constant in each stretch:
/// an interval, or a part of one where a shift or a break starts or ends inside it.
/// </summary>
internal sealed class WorkDay
{
    // Times that differ by this share of the day differ by rounding.
    private const double Rounding = 1e-9;

    private readonly (string Name, PoolSpec Spec)[] allPools;
    private readonly int[] firstStretches;

    public WorkDay(StaffQuestion question)
    {
        Question = question;
        if (question.Edges is [])
        {
            throw Refusal.Operation("Staff has no intervals. Say how long each is with Every(length).");
        }

        var station = question.StaffedStation();
        Station = station.Name;
        allPools = (station.Queue.Parts.Servers as ServersSpec.Pooled)?.Pools ?? [];
        if (allPools is not [] && Shifts is [])
        {
            throw Refusal.Operation(
                "The station has pools, and only their costs can say which to staff. Add Shifts, each with InPool. " +
                "That call is in the package QueueLab.Rosters.");
        }

        string[] named = [.. Shifts.Select(PoolOf)];
        Pools = allPools is [] ? [""] : [.. allPools.Select(pool => pool.Name).Intersect(named)];
        ShiftPools = [.. named.Select(name => Array.IndexOf(Pools, name))];

        List<double> times = [.. question.Edges];
        foreach (double time in Shifts.SelectMany(shift => shift.Edges).Distinct().Where(time => time < question.ClosingTime))
        {
            times.AddRange(times.Any(other => Math.Abs(other - time) <= Rounding * question.ClosingTime) ? [] : [time]);
        }

        Times = [.. times.Order()];
        firstStretches = [.. question.Edges.Select(edge => Array.IndexOf(Times, edge))];
    }

    public StaffQuestion Question { get; }

    /// <summary>Empty for a lone queue.</summary>
    public string Station { get; }

    /// <summary>Those that have shifts; one with no name at a station without pools. Any other keeps its own servers.</summary>
    public string[] Pools { get; }

    public bool HasPools => allPools is not [];

    public Shift[] Shifts => Question.Shifts;

    /// <summary>The number of each shift's pool.</summary>
    public int[] ShiftPools { get; }

    /// <summary>The ends of the stretches.</summary>
    public double[] Times { get; }

    public int Stretches => Times.Length - 1;

    public int Intervals => Question.Edges.Length - 1;

    public (double From, double To) Interval(int interval) => (Question.Edges[interval], Question.Edges[interval + 1]);

    public IEnumerable<int> StretchesOf(int interval) =>
        Enumerable.Range(firstStretches[interval], firstStretches[interval + 1] - firstStretches[interval]);

    /// <summary>The time average over an interval of something that has a value in each stretch.</summary>
    public double Mean(int interval, Func<int, double> inStretch)
    {
        var (from, to) = Interval(interval);
        return Math.Round(StretchesOf(interval).Sum(stretch => inStretch(stretch) * (Times[stretch + 1] - Times[stretch])) / (to - from), 9);
    }

    /// <summary>Each pool's mean servers in an interval.</summary>
    public double[] Levels(Staffing staffing, int interval) => [.. staffing.OnDuty.Select(pool => Mean(interval, stretch => pool[stretch]))];

    public bool Covers(Shift shift, int stretch) => shift.IsOnDuty((Times[stretch] + Times[stretch + 1]) / 2);

    /// <summary>Whether a pool can serve a class; with null, any class.</summary>
    public bool Serves(string pool, string? @class) =>
        @class is null || Array.Find(allPools, one => one.Name == pool).Spec is not { Skills: [_, ..] skills } || skills.Any(skill => skill.Name == @class);

    /// <summary>Whether a pool that keeps its own servers can serve a class.</summary>
    public bool HasOwnServers(string? @class) => allPools.Any(pool => !Pools.Contains(pool.Name) && Serves(pool.Name, @class));

    /// <summary>So many servers in each pool and interval. Somebody is left at the end to finish the queue.</summary>
    public Staffing ByInterval(Func<int, int, double> servers)
    {
        int[] Of(int pool) => [.. Enumerable.Range(0, Intervals).SelectMany(interval => StretchesOf(interval).Select(stretch =>
            (int)Math.Clamp(Math.Ceiling(servers(pool, interval) - Rounding), stretch == Stretches - 1 ? 1 : 0, Limits.Servers / Pools.Length)))];

        return new([.. Pools.Select((_, pool) => Of(pool))]);
    }

    public Schedule ScheduleOf(IEnumerable<int> onDuty) => Schedule.Steps(Times.Zip(onDuty, (time, count) => (time, (Quantity)count)));

    public Model ModelWith(Staffing staffing)
    {
        Schedule[] schedules = [.. staffing.OnDuty.Select(ScheduleOf)];
        QueueModel Staffed(QueueModel queue) => HasPools
            ? Pools.Zip(schedules).Aggregate(queue, (changed, pool) => changed.Pool(pool.First, own => own.Servers(pool.Second)))
            : queue.Servers(schedules[0]);

        return ((IHasCustomers)Question.Model).WithStation(Station, Staffed);
    }

    /// <summary>A measure of the servers of one pool.</summary>
    public Measure Of(Measure measure, int pool)
    {
        measure = Station is "" ? measure : measure.AtStation(Station);
        return HasPools ? measure.InPool(Pools[pool]) : measure;
    }

    public IEnumerable<Fact> Facts() =>
    [
        .. Station is "" ? [] : new Fact[] { new("Station", Station) },
        new("Intervals", $"{Digits.Count(Intervals)} of {Digits.Of(Question.Edges[1])}"),
        .. Shifts is [] ? [] : new Fact[] { new("Shifts", $"{Digits.Count(Shifts.Length)} to choose from") },
        .. allPools.Select(pool => pool.Name).Except(Pools).Select(name => new Fact($"Pool, {name}", "has no shifts, and keeps its own servers")),
    ];

    private string PoolOf(Shift shift) => (shift.Pool, allPools) switch
    {
        (null, []) => "",
        (null, [var only]) => only.Name,
        (var name, _) when allPools.Any(pool => pool.Name == name) => name!,
        (_, []) => throw Refusal.Operation($"The shift \"{shift.Name}\" is in the pool \"{shift.Pool}\", but the station has no pools. Leave out InPool."),
        _ => throw Refusal.Operation(
            $"The shift \"{shift.Name}\" is in {(shift.Pool is null ? "no pool" : $"the pool \"{shift.Pool}\"")}. " +
            $"Name one of {Require.Quoted(allPools.Select(pool => pool.Name))} with InPool."),
    };
}
