namespace QueueLab;

/// <summary>
/// Something that a run can observe. Its kind, such as <see cref="Count"/>, is all that a study needs to know of it,
/// so a feature can declare one of its own.
/// </summary>
internal abstract record Observable
{
    public abstract string Name { get; }

    /// <summary>Whether its values are in the model's unit of time.</summary>
    public virtual bool IsTime => false;

    /// <summary>Whether it grows without bound as a load nears 1.</summary>
    public virtual bool HasPole => false;

    public virtual double Least => 0;

    /// <summary>Whether it can be told apart by the customers' class.</summary>
    public virtual bool IsByClass => true;

    /// <summary>Whether it can be told apart by the servers' pool.</summary>
    public virtual bool IsByPool => false;

    /// <summary>Whether the other is the same, but for an argument such as a time limit.</summary>
    public bool IsSameKind(Observable other) => other.GetType() == GetType();

    /// <summary>A time that each served customer has.</summary>
    public abstract record Delay : Observable
    {
        public override bool IsTime => true;

        public override bool HasPole => true;
    }

    /// <summary>A number of customers, averaged over time.</summary>
    public abstract record Count : Observable
    {
        public override bool HasPole => true;
    }

    /// <summary>1 for each arrival that meets something, and 0 for the others.</summary>
    public abstract record Indicator : Observable;

    /// <summary>The time that servers spend on something, over their time on duty.</summary>
    public abstract record ServerShare : Observable
    {
        public override bool IsByClass => false;

        public override bool IsByPool => true;
    }

    /// <summary>A value that each replication gives.</summary>
    public abstract record Outcome : Observable
    {
        public override bool IsByClass => false;
    }

    public sealed record Wait : Delay
    {
        public override string Name => "Wait";
    }

    public sealed record TimeInSystem : Delay
    {
        public override string Name => "Time in system";
    }

    public sealed record QueueLength : Count
    {
        public override string Name => "Queue length";
    }

    public sealed record InSystem : Count
    {
        public override string Name => "Number in system";
    }

    public sealed record Utilization : ServerShare
    {
        public override string Name => "Utilization";

        public override bool IsByClass => true;
    }

    public sealed record Throughput : Observable
    {
        public override string Name => "Throughput";

        public override bool IsByPool => true;
    }

    public sealed record InOrbit : Count
    {
        public override string Name => "Number in orbit";
    }

    public sealed record OnDuty : Count
    {
        public override string Name => "Servers on duty";

        public override bool HasPole => false;

        public override bool IsByClass => false;

        public override bool IsByPool => true;
    }

    /// <summary>A whole number that each journey has.</summary>
    public sealed record Attempts : Observable
    {
        public override string Name => "Attempts";

        public override bool HasPole => true;

        public override double Least => 1;
    }

    /// <summary>A whole number that each batch has, as its service starts.</summary>
    public sealed record BatchSize : Observable
    {
        public override string Name => "Batch size";

        public override double Least => 1;

        public override bool IsByClass => false;
    }

    /// <param name="Limit">The time within which service must start.</param>
    /// <param name="ShortAbandon">Those who abandon sooner than this are left out.</param>
    public sealed record ServiceLevel(double Limit, double ShortAbandon) : Indicator
    {
        public override string Name => $"Served within {Digits.Given(Limit)}"
            + (ShortAbandon > 0 ? $" (without abandons under {Digits.Given(ShortAbandon)})" : "");
    }

    public sealed record Blocked : Indicator
    {
        public override string Name => "Blocked";
    }

    public sealed record Abandoned : Indicator
    {
        public override string Name => "Abandoned";
    }

    /// <param name="Limit">The time within which service must start.</param>
    public sealed record Late(double Limit) : Indicator
    {
        public override string Name => $"Late by over {Digits.Given(Limit)}";
    }

    /// <summary>The share of arrivals that are regeneration points. Studies ask for it; users do not.</summary>
    public sealed record Regenerations : Observable
    {
        public override string Name => "Regenerations";
    }

    public sealed record Lifetime : Outcome
    {
        public override string Name => "Lifetime";

        public override bool IsTime => true;
    }

    /// <param name="Label">Which of a custom model's outputs; null for what it returns.</param>
    public sealed record Output(string? Label = null) : Outcome
    {
        public override string Name => Label ?? "Output";

        /// <summary>Whether the user has declared that it lies from 0 to 1.</summary>
        public bool IsShare { get; init; }

        public override bool HasPole => !IsShare;

        public override double Least => IsShare ? 0 : double.NegativeInfinity;
    }
}
