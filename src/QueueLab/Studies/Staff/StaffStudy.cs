namespace QueueLab;

/// <summary>The study of how many servers are needed when.</summary>
public static class StaffExtensions
{
    /// <summary>
    /// Asks for the fewest servers in each interval of a day that meet some conditions in every one of them. Give the
    /// intervals with <c>Every</c>, and end with <c>Run()</c>. Those on duty at the end finish the queue.
    /// </summary>
    /// <param name="model">A queue, network or process model with <c>Until</c>. Its own servers are replaced.</param>
    /// <param name="conditions">
    /// One or more that more servers help to meet, such as <c>Measure.Late(20).AtMost(0.2)</c>. Customers count in the
    /// interval in which they arrive.
    /// </param>
    public static StaffStudy Staff(this Model model, params IEnumerable<Condition> conditions) =>
        new(StaffQuestion.Of(Require.NotNull(model), Condition.Checked(conditions)));
}

/// <summary>
/// How many servers when, and on which shifts? The precision is the share of the staff that may go on keeping clear of
/// the limits, so that they can be confirmed. With pools, the default cap is worth some thirty seconds.
/// </summary>
public sealed class StaffStudy : Study<StaffStudy, StaffResult>
{
    // Each pool's effect takes runs of its own.
    private const double CapsWithPools = 3;

    private StaffQuestion question;

    internal StaffStudy(StaffQuestion question)
        : base(question.Model.Profile) => this.question = question;

    private protected override string Title =>
        $"Staff for {string.Join(" and ", question.Conditions.Select(condition => condition.Name))}";

    /// <summary>Cuts the day into intervals, from time 0. The last may be shorter.</summary>
    /// <param name="length">Of each, in the model's unit of time. There may be up to 1,000.</param>
    public StaffStudy Every(double length) => Ask(question.Every(length));

    /// <summary>Names the station to staff, where there are several and the conditions do not name one.</summary>
    public StaffStudy AtStation(string name) =>
        Ask(question with { Station = question.StationNamed(Require.Name(name)).Name });

    internal StaffStudy WithShifts(IEnumerable<Shift> shifts, ProgramSolver solver) =>
        Ask(question.WithShifts(shifts, solver));

    private protected override StaffResult Execute(StageRunner runner)
    {
        var day = new WorkDay(question);

        // Controls gain little within one interval, and cost more than that.
        var settings = Settings with { VarianceReduction = false, Caps = day.Pools.Length > 1 ? CapsWithPools : 1 };
        var trials = new Trials(settings, runner);
        return new(Title, day, trials, new StaffSearch(day, trials).Run());
    }

    private protected override View Plan(View heading) =>
        heading with { Facts = [.. new WorkDay(question).Facts(), .. heading.Facts] };

    private StaffStudy Ask(StaffQuestion changed)
    {
        var copy = Copy();
        copy.question = changed;
        return copy;
    }
}
