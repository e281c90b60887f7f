namespace QueueLab;

public sealed partial class StaffResult
{
    private const int MostIntervalsShown = 100;
    private const int MostConditionsDrawn = 4;

    // A roster that may cost this share more than the cheapest for its needs says so.
    private const double NotableGap = 1e-6;

    internal override IEnumerable<Table> WholeTables(View view) => Tables(isWhole: true);

    internal override View Describe() => new(title)
    {
        Tables = Tables(isWhole: false),
        Facts =
        [
            new(found.Staffing.People is null ? "Staff" : "Cost", Summary(found.Staffing) + Gap()),
            new("Feasible", Feasible ? "yes, confirmed in every interval on fresh random numbers" : "not confirmed"),
            .. found is { ErlangStaffing: { } staffing, ErlangCheck: { } check } ? [new("Erlang C", $"{Summary(staffing)}; {Misses(check)}")] : Array.Empty<Fact>(),
            .. day.Facts(),
            Effort,
        ],
        Warnings = Warnings,
    };

    /// <summary>The servers over the day, above each condition's measure, both beside Erlang C's.</summary>
    internal override Figure Draw()
    {
        LineSeries Steps(string name, SeriesRole role, int[] onDuty) => LineSeries.Steps(name, role, day.Times, [.. onDuty.Select(count => (double)count)]);
        LineSeries[] servers =
        [
            Steps("This answer", SeriesRole.Estimate, Total(found.Staffing)),
            .. found.ErlangStaffing is { } erlang ? [Steps("Erlang C", SeriesRole.Exact, Total(erlang))] : Array.Empty<LineSeries>(),
            .. day.Pools.Take(day.Pools.Length > 1 ? Series.Members - 2 : 0)
                .Select((pool, i) => Steps(pool, SeriesRole.Member, found.Staffing.OnDuty[i]) with { Member = i + 2 }),
        ];
        Condition[] drawn = [.. day.Question.Conditions.Take(found.Check is null ? 0 : MostConditionsDrawn)];
        double height = 1 / (1.5 + drawn.Length);
        Panel[] panels =
        [
            new("Servers", 1.5 * height, servers) { YScale = Scale.Holding(servers.SelectMany(line => line.Y)).Whole(6) },
            .. drawn.Select(condition => ConditionPanel(condition, height)),
        ];
        return new(title, "Time", panels) { XScale = new(0, day.Question.ClosingTime), Height = 340 + 150 * drawn.Length };
    }

    private Panel ConditionPanel(Condition condition, double height)
    {
        IEnumerable<(double X, double Y, double Low, double High)> Points(StaffCheck? check) =>
            from interval in Intervals
            let estimate = Seen(check, condition, interval)
            where estimate is not null
            select ((day.Interval(interval).From + day.Interval(interval).To) / 2, estimate.Value, estimate.Low, estimate.High);

        var ours = PointSeries.Of("This answer", SeriesRole.Estimate, Points(found.Check)) with { IsCrowded = day.Intervals > 30 };
        var erlang = PointSeries.Of("Erlang C", SeriesRole.Exact, Points(found.ErlangCheck));
        Series[] series =
        [
            new LineSeries("Limit", SeriesRole.Guide, [0, day.Question.ClosingTime], [condition.Limit, condition.Limit]),
            new LineSeries(erlang.Name, erlang.Role, erlang.X, erlang.Y),
            ours,
        ];
        return new(condition.Measure.Name, height, series) { YScale = Scale.Around([condition.Limit, .. ours.Low, .. ours.High, .. erlang.Y]) };
    }

    /// <param name="isWhole">False to leave out what would make them too long or too wide to read.</param>
    private Table[] Tables(bool isWhole)
    {
        int mostIntervals = isWhole ? day.Intervals : MostIntervalsShown;
        (string, Func<int, Cell>) Column(string header, Func<int, Cell> cell) => (header, cell);
        Cell Of(StaffCheck? check, Condition condition, int interval, Func<Estimate, Cell> cell) =>
            Seen(check, condition, interval) is { IsKnown: true } estimate ? cell(estimate) : Cell.Empty;

        int[] total = Total(found.Staffing);
        int[]? erlang = found.ErlangStaffing is { } staffing ? Total(staffing) : null;
        bool isOne = day.Question.Conditions.Length == 1;
        (string, Func<int, Cell>)[] columns =
        [
            ("From", i => Cell.Of(day.Interval(i).From)),
            ("To", i => Cell.Of(day.Interval(i).To)),
            ("Servers", i => Cell.Count(Fewest(total, i))),
            .. day.Pools.Take(day.Pools.Length > 1 ? day.Pools.Length : 0).Select((pool, p) => Column(pool, i => Cell.Count(Fewest(found.Staffing.OnDuty[p], i)))),
            .. day.Question.Conditions.SelectMany(condition => new[]
            {
                Column(condition.Measure.Name, i => Of(found.Check, condition, i, estimate => estimate.ValueCell)),
                Column(isOne ? "±" : $"± {condition.Measure.Name}", i => Of(found.Check, condition, i, estimate => estimate.HalfWidthCell)),
            }.Take(isOne || isWhole ? 2 : 1)),
            ("Erlang C's servers", i => erlang is null ? Cell.Empty : Cell.Count(Fewest(erlang, i))),
            ("Achieved with those", i => isOne ? Of(found.ErlangCheck, day.Question.Conditions[0], i, estimate => estimate.ValueCell) : Cell.Empty),
            ("Erlang C", i => MissedIn(found.ErlangCheck).Contains(i) ? "misses" : ""),
        ];
        string? caption = day.Intervals > mostIntervals ? $"The first {mostIntervals} intervals; ToTables gives all" : null;
        var intervals = Table.Of(Intervals.Take(mostIntervals), columns) with { Caption = caption };
        return found.Staffing.People is { } people ? [Roster(people), intervals with { Caption = caption ?? "Each interval" }] : [intervals];
    }

    /// <summary>The shifts that anyone works.</summary>
    private Table Roster(double[] people) => Table.Of(
        day.Shifts.Zip(people).Index().Where(row => row.Item.Second > 0),
        ("Shift", row => row.Item.First.Name),
        ("Pool", row => day.Pools[day.ShiftPools[row.Index]]),
        ("From", row => Cell.Of(row.Item.First.From)),
        ("To", row => Cell.Of(row.Item.First.To)),
        ("Breaks", row => row.Item.First.BreakText),
        ("People", row => Cell.Count((long)row.Item.Second)),
        ("Cost of each", row => Cell.Of(row.Item.First.Cost)),
        ("Cost", row => Cell.Of(row.Item.First.Cost * row.Item.Second)));

    private string Summary(Staffing staffing) => staffing.People is { } people
        ? $"{Digits.Of(CostOf(staffing), 9)} for {Digits.Count(people.Sum())} people"
        : $"{Digits.Count(Intervals.Sum(interval => Fewest(Total(staffing), interval)))} servers, summed over the intervals";

    private string Gap() => found.Staffing is { People: not null, Bound: var bound } && Cost / bound - 1 is var gap and > NotableGap
        ? $", which is within {Digits.Percent(gap, 2)} of the cheapest shifts for the needs that were found"
        : "";

    /// <summary>The intervals in which some condition is clearly missed.</summary>
    private int[] MissedIn(StaffCheck? check) =>
        [.. found.Requirements.Zip(check?.Margins ?? []).Where(at => at.Second <= -1).Select(at => at.First.Interval).Distinct()];

    private string Misses(StaffCheck check)
    {
        if (MissedIn(check) is not [_, ..] missed)
        {
            return "no interval clearly misses with those";
        }

        var (worst, estimate, _) = found.Requirements.Zip(check.Estimates, check.Margins)
            .Where(at => at.Third <= -1)
            .MaxBy(at => at.First.Excess(at.Second.Value));
        return $"it would miss in {Digits.Count(missed.Length)} of {Digits.Count(day.Intervals)} intervals, " +
            $"and at worst \"{worst.Condition.Measure.Name}\" would be {estimate.ValueCell.Text}";
    }
}
