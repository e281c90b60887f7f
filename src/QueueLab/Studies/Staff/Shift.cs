namespace QueueLab;

/// <summary>
/// A stretch of the day that people can be hired for. Give some to <c>Staff</c> with <c>Shifts</c>, from the package
/// QueueLab.Rosters. Each call gives a new one.
/// </summary>
public sealed class Shift : Displayable
{
    private Shift(string name, double from, double to, double cost, (double From, double To)[] breaks, string? pool)
    {
        Name = name;
        From = from;
        To = to;
        Cost = cost;
        Breaks = breaks;
        Pool = pool;
    }

    internal string Name { get; }

    internal double From { get; }

    internal double To { get; }

    internal double Cost { get; }

    /// <summary>In order of time.</summary>
    internal (double From, double To)[] Breaks { get; }

    internal string? Pool { get; }

    internal string BreakText =>
        string.Join(", ", Breaks.Select(pause => $"{Digits.Of(pause.From)} to {Digits.Of(pause.To)}"));

    /// <summary>Every time at which its people come or go.</summary>
    internal IEnumerable<double> Edges => [From, To, .. Breaks.SelectMany(pause => new[] { pause.From, pause.To })];

    /// <summary>Describes a shift. Times are in the model's unit, from its start.</summary>
    /// <param name="name">Its name in the roster. Shifts of different pools may share one.</param>
    /// <param name="from">When it starts; 0 or more.</param>
    /// <param name="to">When it ends, which may be after the doors close.</param>
    /// <param name="cost">Of one person on it; above 0.</param>
    public static Shift Of(string name, double from, double to, double cost)
    {
        Require.AtLeast(0, from);
        Require.Finite(to);
        Require.That(to > from, to, nameof(to), $"Give a time after from, which is {Digits.Given(from)}.");
        return new(Require.Name(name), from, to, Require.Positive(cost), [], pool: null);
    }

    /// <summary>Adds a break, which all on the shift take together. To stagger breaks, give a shift for each.</summary>
    /// <param name="from">When it starts, after the shift does.</param>
    /// <param name="to">When it ends, before the shift does.</param>
    public Shift Break(double from, double to)
    {
        string within = $"within the shift, which is from {Digits.Given(From)} to {Digits.Given(To)}";
        Require.That(from > From && from < To, from, nameof(from), $"Give a time {within}.");
        Require.That(to > from && to < To, to, nameof(to), $"Give a time after from, and {within}.");
        bool isClear = Breaks.All(other => other.To <= from || to <= other.From);
        Require.That(isClear, from, nameof(from), $"The shift has a break from {BreakText} already. Keep them apart.");
        return new(Name, From, To, Cost, [.. Breaks.Append((from, to)).Order()], Pool);
    }

    /// <summary>Says which pool its people join, where the station has several.</summary>
    public Shift InPool(string name) => new(Name, From, To, Cost, Breaks, Require.Name(name));

    internal bool IsOnDuty(double time) =>
        From <= time && time < To && !Breaks.Any(pause => pause.From <= time && time < pause.To);

    internal override View Describe()
    {
        string pool = Pool is null ? "" : $" in {Pool}";
        string times = $"from {Digits.Of(From)} to {Digits.Of(To)}";
        string breaks = Breaks.Length == 0 ? "" : $", with a break from {BreakText}";
        return new($"Shift \"{Name}\"{pool}, {times}{breaks}, at a cost of {Digits.Of(Cost)}");
    }
}
