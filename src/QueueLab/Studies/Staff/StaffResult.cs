namespace QueueLab;

/// <summary>
/// The servers for each interval, or the people for each shift, and what fresh random numbers say of them. Its main table
/// is the roster, so <c>ToTable().SaveCsv(path)</c> exports that.
/// </summary>
public sealed partial class StaffResult : StudyResult
{
    // A judgement: margins of safety that cost so many times the precision are worth a warning.
    private const double NotablePrice = 2;

    private readonly string title;
    private readonly WorkDay day;
    private readonly StaffOutcome found;

    internal StaffResult(string title, WorkDay day, Trials trials, StaffOutcome found)
        : base(trials.Account(WarningsOf(day, trials, found), found.Check is { } check ? [check.Scenario] : []))
    {
        this.title = title;
        this.day = day;
        this.found = found;
    }

    /// <summary>The servers in each interval, of all pools that have shifts. Where that changes inside one, it is the fewest.</summary>
    public IReadOnlyList<int> Servers => [.. Intervals.Select(interval => Fewest(Total(found.Staffing), interval))];

    /// <summary>The servers over time, to give to a model's <c>Servers</c>. With pools, it is their sum.</summary>
    public Schedule Schedule => day.ScheduleOf(Total(found.Staffing));

    /// <summary>The cost of the roster. Without shifts, it is the servers' time on duty.</summary>
    public double Cost => CostOf(found.Staffing);

    /// <summary>
    /// Whether fresh runs confirmed every condition in every interval, at the study's confidence. If not, a warning says where.
    /// </summary>
    public bool Feasible => found.Check?.Passes ?? false;

    private IEnumerable<int> Intervals => Enumerable.Range(0, day.Intervals);

    /// <summary>The people on a shift. If several pools have a shift of that name, it is their sum.</summary>
    /// <exception cref="ArgumentException">There is no such shift.</exception>
    /// <exception cref="InvalidOperationException">The study was interrupted before it had a roster.</exception>
    public int this[string shift] => PeopleOn(shift, pool: null);

    /// <summary>The people on one pool's shift.</summary>
    /// <inheritdoc cref="this[string]"/>
    public int this[string shift, string pool] => PeopleOn(shift, PoolNumber(pool));

    /// <summary>One pool's servers over time, to give to that pool's <c>Servers</c>.</summary>
    /// <exception cref="ArgumentException">The pool has no shifts.</exception>
    public Schedule ScheduleOf(string pool) => day.ScheduleOf(found.Staffing.OnDuty[PoolNumber(pool)]);

    /// <summary>A condition's measure in each interval. It is NaN, with a warning, in one where nobody comes.</summary>
    /// <exception cref="ArgumentException">The measure is in no condition.</exception>
    public IReadOnlyList<Estimate> Achieved(Measure measure)
    {
        var conditions = day.Question.Conditions;
        var asked = Array.Find(conditions, condition => condition.Measure.Equals(Require.NotNull(measure))) ?? throw Refusal.Argument(
            $"\"{measure.Name}\" is in no condition, only {Require.Quoted(conditions.Select(condition => condition.Measure.Name))}. " +
            "Simulate it with the Schedule.",
            nameof(measure));
        return [.. Intervals.Select(interval => Seen(found.Check, asked, interval)?.Warn(CodedWarnings) ?? Estimate.Unknown(Settings.Confidence))];
    }

    // Each run of the study ends with a staffing of its own, so no one true value holds for them all.
    internal override IEnumerable<Finding> Findings() =>
        from condition in day.Question.Conditions
        from interval in Intervals
        let estimate = Seen(found.Check, condition, interval) ?? Estimate.Unknown(Settings.Confidence)
        select new Finding(condition.Measure.During(day.Interval(interval).From, day.Interval(interval).To).Name, estimate, () => null);

    private static IEnumerable<Warning> WarningsOf(WorkDay day, Trials trials, StaffOutcome found)
    {
        if (found.Check is not { } check)
        {
            yield break;
        }

        var open = found.Requirements.Zip(check.Estimates, check.Margins).Where(at => at.Third < 1).OrderBy(at => at.Third).ToArray();
        if (open is [var (worst, estimate, margin), ..] && !trials.Interrupted)
        {
            var (from, to) = day.Interval(worst.Interval);
            int count = open.DistinctBy(at => at.First.Interval).Count();
            yield return new(
                margin <= -1 ? WarningId.NoFeasibleSetting : WarningId.Undecided,
                $"The conditions are not confirmed in {Digits.Count(count)} of {Digits.Count(day.Intervals)} intervals. From " +
                $"{Digits.Of(from)} to {Digits.Of(to)}, \"{worst.Asked.Name}\" is {estimate.Describe().Title}. " +
                $"Add servers there, or give the search more: {trials.Settings.Budget.AllowMore}.");
        }

        if (found.PriceOfSafety > NotablePrice * trials.Settings.Target)
        {
            yield return new(
                WarningId.PrecisionNotReached,
                $"About {Digits.Percent(found.PriceOfSafety, 2)} of the staff are there only so that the limits could be confirmed " +
                $"on these runs. {trials.Settings.Budget.AllowMore} for a leaner answer.");
        }

        foreach (var warning in check.Warnings)
        {
            yield return warning;
        }
    }

    private static int[] Total(Staffing staffing) => [.. staffing.OnDuty[0].Select((_, stretch) => staffing.OnDuty.Sum(pool => pool[stretch]))];

    private int Fewest(int[] onDuty, int interval) => day.StretchesOf(interval).Min(stretch => onDuty[stretch]);

    private double CostOf(Staffing staffing) => staffing.People is { } people
        ? day.Shifts.Zip(people, (shift, count) => shift.Cost * count).Sum()
        : Total(staffing).Select((count, stretch) => count * (day.Times[stretch + 1] - day.Times[stretch])).Sum();

    /// <summary>Null where the condition has no meaning, or there were no such runs.</summary>
    private Estimate? Seen(StaffCheck? check, Condition asked, int interval) =>
        Array.FindIndex(found.Requirements, one => one.Asked == asked && one.Interval == interval) is var index and >= 0 ? check?.Estimates[index] : null;

    private int PoolNumber(string pool) => day.HasPools && Array.IndexOf(day.Pools, pool) is var index and >= 0
        ? index
        : throw Refusal.Argument(
            $"pool is \"{pool}\", but {(day.HasPools ? $"those with shifts are {Require.Quoted(day.Pools)}" : "the station has no pools")}.", nameof(pool));

    private int PeopleOn(string shift, int? pool)
    {
        int[] among = [.. Enumerable.Range(0, day.Shifts.Length).Where(i => (pool ?? day.ShiftPools[i]) == day.ShiftPools[i])];
        int[] named = Array.FindAll(among, i => day.Shifts[i].Name == shift);
        if (named is [])
        {
            string known = among is [] ? "there are none. Add them with Shifts" : $"the shifts are {Require.Quoted(among.Select(i => day.Shifts[i].Name).Distinct())}";
            throw Refusal.Argument($"shift is \"{shift}\", but {known}.", nameof(shift));
        }

        return found.Staffing.People is { } people
            ? (int)named.Sum(i => people[i])
            : throw Refusal.Operation("The study was interrupted before it had a roster. Run it again.");
    }
}
