namespace QueueLab;

/// <summary>What the user has asked of a study. Null leaves the choice to the library.</summary>
internal sealed record StudySettings
{
    private const double DefaultPrecision = 0.01;

    public long? Customers { get; init; }

    public int? Replications { get; init; }

    public double? Precision { get; init; }

    public long? WarmUp { get; init; }

    public double Confidence { get; init; } = 0.95;

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The precision at which to stop, or null to spend the whole budget.</summary>
    public double? Target => Precision ?? (Customers is null ? DefaultPrecision : null);

    /// <summary>The customers that reach the target, where each has this variance relative to the squared mean.</summary>
    public double CustomersExpected(double relativeVariance) => Target is { } target
        ? Math.Min(relativeVariance * Math.Pow(Quantiles.NormalUpper((1 - Confidence) / 2) / target, 2), Customers ?? double.MaxValue)
        : Customers!.Value;

    public Fact Goal() => new("Goal", (Target, Customers) switch
    {
        ({ } target, { } budget) => $"a precision of {Digits.Percent(target)}, within {Digits.Count(budget)} customers",
        ({ } target, null) => $"a precision of {Digits.Percent(target)}",
        _ => $"the best that {Digits.Count(Customers!.Value)} customers give",
    });
}
