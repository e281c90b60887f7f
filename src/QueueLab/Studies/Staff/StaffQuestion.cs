namespace QueueLab;

/// <summary>What the user has asked of <c>Staff</c>.</summary>
internal sealed record StaffQuestion(Model Model, Condition[] Conditions)
{
    private const int MostIntervals = 1000;
    private const int MostShifts = 5000;

    // A day that is a whole number of intervals but for rounding has no sliver of another.
    private const double Rounding = 1e-9;

    /// <summary>From 0 to the closing time; empty until it is cut.</summary>
    public double[] Edges { get; private init; } = [];

    public string? Station { get; init; }

    public Shift[] Shifts { get; private init; } = [];

    /// <summary>Null without shifts.</summary>
    public ProgramSolver? Solver { get; private init; }

    public double ClosingTime => Model.Profile.Horizon.ClosingTime;

    private IEnumerable<StationSpec> Stations => ((IHasCustomers)Model).StationSpecs.Where(station => station.Group is null);

    /// <summary>Refuses a model with no servers or no day, and conditions that no staff could settle.</summary>
    public static StaffQuestion Of(Model model, Condition[] conditions)
    {
        if (model is not IHasCustomers)
        {
            throw Refusal.Operation(
                $"Staff sets the servers of a station, and a {model.Summary} has none. " +
                "Give it a parameter for each interval, and use Minimize with WholeNumbers.");
        }

        if (!double.IsFinite(model.Profile.Horizon.ClosingTime))
        {
            throw Refusal.Operation(
                "Staff plans a day, but the model has no closing time. Add Until(time), or for a steady state use Seek.");
        }

        foreach (var condition in conditions)
        {
            var probes = condition.Measure.Term.Probes;
            string? fault = condition switch
            {
                { Measure.IsFormula: true } => "measures nothing. Give one such as Measure.Late(20).AtMost(0.2)",
                _ when probes.Any(probe => probe.Window is not null) => "names a time, but it is to hold in each interval. Leave out During and AtTime",
                { Measure.Term.IsShare: true, Limit: 0 or 1 } => "can never be confirmed by simulation. Give a limit between 0 and 1",
                _ => null,
            };
            _ = fault is null ? condition.Measure.During(0, 1) : throw Refusal.Argument($"\"{condition.Name}\" {fault}.", nameof(conditions));
        }

        return new(model, conditions);
    }

    public StaffQuestion Every(double length)
    {
        double count = Math.Max(1, Math.Ceiling(ClosingTime / Require.Positive(length) - Rounding));
        string wayOut = $"That cuts a day of {Digits.Given(ClosingTime)} into over {Digits.Count(MostIntervals)} intervals. Give longer ones.";
        Require.That(count <= MostIntervals, length, nameof(length), wayOut);
        return this with { Edges = [.. Enumerable.Range(0, (int)count).Select(i => i * length), ClosingTime] };
    }

    public StaffQuestion WithShifts(IEnumerable<Shift> shifts, ProgramSolver solver)
    {
        Shift[] added = [.. Require.NotNull(shifts).Take(MostShifts + 1).Select(shift => Require.NotNull(shift, nameof(shifts)))];
        Require.Whole(added.Length, 1, MostShifts - Shifts.Length, "the number of shifts");
        Shift[] all = [.. Shifts, .. added];
        if (all.CountBy(shift => (shift.Name, shift.Pool)).FirstOrDefault(entry => entry.Value > 1).Key.Name is { } twice)
        {
            throw Refusal.Argument($"Two shifts are named \"{twice}\". Give each a name of its own.", nameof(shifts));
        }

        return Array.Find(all, shift => shift.From >= ClosingTime) is { } late
            ? throw Refusal.Argument(
                $"The shift \"{late.Name}\" starts at {Digits.Given(late.From)}, and the doors close at {Digits.Given(ClosingTime)}. " +
                "Give its times in the model's unit, from the start of the day.",
                nameof(shifts))
            : this with { Shifts = all, Solver = solver };
    }

    public StationSpec StationNamed(string name) => Stations.FirstOrDefault(station => station.Name == name) ?? throw Refusal.Argument(
        Model is QueueModel
            ? $"name is \"{name}\", but a lone queue has no stations. Leave out AtStation."
            : $"name is \"{name}\", but the stations that can be staffed are {Require.Quoted(Stations.Select(station => station.Name))}.",
        nameof(name));

    /// <summary>The one that the user or all the conditions name, or the only one with servers.</summary>
    public StationSpec StaffedStation()
    {
        string?[] named = [.. Conditions.SelectMany(condition => condition.Measure.Term.Probes).Select(probe => probe.Station).Distinct()];
        if ((Station ?? (named is [var only] ? only : null)) is { } name)
        {
            return StationNamed(name);
        }

        StationSpec[] all = [.. Stations];
        StationSpec[] finite = all.Length == 1 ? all : Array.FindAll(all, station => station.Queue.Parts.Servers is not ServersSpec.Infinite);
        return finite is [var one] ? one : throw Refusal.Operation(
            all is []
                ? "Staff sets the servers of one station, and the model has none by itself. Declare it with sim.Station."
                : $"Staff sets the servers of one station. Name one of {Require.Quoted(all.Select(station => station.Name))} with AtStation.");
    }
}
