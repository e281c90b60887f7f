namespace QueueLab;

/// <summary>A limit on a measure, such as <c>Measure.Late(20).AtMost(0.2)</c>, for <c>Seek</c> to meet.</summary>
public sealed class Condition : Displayable
{
    internal Condition(Measure measure, int forbiddenSide, double limit) => (Measure, ForbiddenSide, Limit) = (measure, forbiddenSide, limit);

    internal Measure Measure { get; }

    /// <summary>1 if values above the limit fail, -1 if those below do, and 0 for a target, which is to be hit.</summary>
    internal int ForbiddenSide { get; }

    internal double Limit { get; }

    internal bool IsTarget => ForbiddenSide == 0;

    internal string Name => $"{Measure.Name} {(IsTarget ? "of" : ForbiddenSide > 0 ? "at most" : "at least")} {Digits.Given(Limit)}";

    /// <summary>How far a value is on the wrong side of the limit; 0 or less if it meets it.</summary>
    internal double Excess(double value) => IsTarget ? Math.Abs(value - Limit) : ForbiddenSide * (value - Limit);

    internal override View Describe() => new(Name);
}

public sealed partial class Measure
{
    /// <summary>The condition that this measure does not exceed a limit.</summary>
    public Condition AtMost(double limit) => new(this, 1, Possible(limit, nameof(limit)));

    /// <summary>The condition that this measure does not fall below a limit.</summary>
    public Condition AtLeast(double limit) => new(this, -1, Possible(limit, nameof(limit)));

    internal Condition EqualTo(double target) => new(this, 0, Possible(target, nameof(target)));

    private double Possible(double value, string name) => Probe is { IsShare: true }
        ? Require.That(value is >= 0 and <= 1, value, name, $"\"{Name}\" is a share, so give a fraction from 0 to 1, such as 0.2 for 20%.")
        : Require.Finite(value, name);
}
