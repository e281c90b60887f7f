namespace QueueLab;

/// <summary>The least for the weighted mean of the servers in an interval.</summary>
/// <param name="Interval">Its number.</param>
/// <param name="Weights">One for each pool.</param>
/// <param name="Servers">The least.</param>
internal sealed record Need(int Interval, double[] Weights, double Servers)
{
    /// <summary>The most servers above the need in one part of the interval that count for the others.</summary>
    public double UsefulSurplus { get; init; } = double.PositiveInfinity;
}

/// <summary>Turns what each interval needs into the cheapest shifts that give it.</summary>
internal sealed class Rostering
{
    // Fractions of people are rounded to the nearest, but up at closing, so that somebody finishes the queue.
    private const double RoundedOff = 0.4999;
    private const double RoundedOffAtClosing = 1e-6;

    private readonly WorkDay day;
    private readonly CancellationToken token;

    // Each class needs somebody who can finish its queue, and most requirements need somebody in their interval.
    private readonly (double[] Weights, double Bound)[] somebody;

    /// <param name="day">With shifts.</param>
    /// <param name="classes">Those that come to the station.</param>
    /// <param name="requirements">What is to be met.</param>
    /// <param name="token">Stops the solver.</param>
    public Rostering(WorkDay day, string[] classes, Requirement[] requirements, CancellationToken token)
    {
        this.day = day;
        this.token = token;
        var closing = classes.Where(name => !day.HasOwnServers(name))
            .Select(name => Anybody(day.EachPool(pool => day.Serves(pool, name)), [day.Stretches - 1]));
        var open = requirements.Where(one => one.NeedsSomebody)
            .Where(one => one.Pool is not null || !day.HasOwnServers(one.Class))
            .Select(one => Anybody(one.AreOwn, [.. day.StretchesOf(one.Interval)]));
        somebody = [.. closing.Concat(open).Where(weights => weights.Contains(1)).Select(weights => (weights, 1.0))];
    }

    /// <summary>Null if the study is interrupted.</summary>
    /// <param name="needs">What to cover.</param>
    /// <param name="isWhole">False for fractions of people, whose sums are rounded.</param>
    /// <param name="earlier">The last roster, which is kept if no other is cheaper.</param>
    /// <param name="keepsEarlier">Whether people may only be added to it.</param>
    public Staffing? Cheapest(
        IEnumerable<Need> needs, bool isWhole, double[]? earlier = null, bool keepsEarlier = false)
    {
        var rows = needs.SelectMany(Rows).Where(row => row.Bound > 0 && row.Weights.Any(weight => weight > 0));
        double[] costs = [.. day.Shifts.Select(shift => shift.Cost)];
        double[] least = keepsEarlier ? earlier! : new double[costs.Length];
        var program = new LinearProgram(costs, [.. somebody, .. rows], least) { IsWhole = isWhole, Hint = earlier };
        if (day.Question.Solver!(program, token) is not { } solution)
        {
            return null;
        }

        return OnDuty(solution.Amounts) with { People = isWhole ? solution.Amounts : null, Bound = solution.Bound };
    }

    /// <summary>A roster with fewer on one shift; null if that leaves nobody where somebody is needed.</summary>
    public Staffing? Without(Staffing roster, int shift, int count)
    {
        double[] people = roster.People!.With(shift, roster.People![shift] - count);
        bool IsKept((double[] Weights, double Bound) row) =>
            row.Weights.Zip(people).Any(at => at.First * at.Second > 0);
        return somebody.All(IsKept) ? OnDuty(people) with { People = people, Bound = roster.Bound } : null;
    }

    private Staffing OnDuty(double[] people) => day.ByStretch((pool, stretch) =>
    {
        double sum = people.Where((_, shift) => day.ShiftPools[shift] == pool && day.Covers(shift, stretch)).Sum();
        return (int)Math.Ceiling(sum - (stretch == day.Stretches - 1 ? RoundedOffAtClosing : RoundedOff));
    });

    /// <summary>1 for each shift of some pools that is on duty in any of some stretches.</summary>
    private double[] Anybody(bool[] pools, int[] stretches) => day.EachShift(shift =>
        pools[day.ShiftPools[shift]] && stretches.Any(stretch => day.Covers(shift, stretch)) ? 1.0 : 0);

    /// <summary>
    /// A crowd in one part of an interval does little for the rest of it. So beside the whole, each stretch, and
    /// all but each, must meet the need with no more than the useful surplus from the others.
    /// </summary>
    private IEnumerable<(double[] Weights, double Bound)> Rows(Need need)
    {
        bool[] helpful = Array.ConvertAll(need.Weights, weight => weight > 0);
        int[] covered = [.. day.StretchesOf(need.Interval).Where(stretch => day.CanStaff(helpful, stretch))];
        yield return (Row(need, covered), need.Servers);
        if (covered.Length < 2 || double.IsInfinity(need.UsefulSurplus))
        {
            yield break;
        }

        var parts = covered.Select(stretch => new[] { stretch });
        var rests = covered.Select(stretch => Array.FindAll(covered, other => other != stretch));
        foreach (int[] part in covered.Length == 2 ? parts : parts.Concat(rests))
        {
            double share = day.ShareOf(need.Interval, part);
            yield return (Row(need, part), Math.Round(share * need.Servers - (1 - share) * need.UsefulSurplus, 6));
        }
    }

    /// <summary>What one person on each shift adds to the interval's weighted mean, in some of its stretches.</summary>
    private double[] Row(Need need, int[] stretches) => day.EachShift(shift =>
    {
        double share = day.ShareOf(need.Interval, stretches.Where(stretch => day.Covers(shift, stretch)));
        return share * need.Weights[day.ShiftPools[shift]];
    });
}
