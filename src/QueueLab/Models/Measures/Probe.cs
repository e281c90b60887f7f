namespace QueueLab;

internal enum Subject
{
    Wait,
    TimeInSystem,
    QueueLength,
    InSystem,
    Utilization,
    Throughput,
    Blocked,
    Abandoned,
    Late,
    Lifetime,
    Output,

    /// <summary>The share of arrivals at which a run starts afresh. Studies ask for it; users do not.</summary>
    Regenerations,
}

/// <summary>One thing that an engine observes, and how it is summed up. Measures are arithmetic on probes.</summary>
internal sealed record Probe(Subject Subject)
{
    public Statistic Statistic { get; init; } = Statistic.Mean;

    /// <summary>The time within which service must start, for <see cref="Subject.Late"/>.</summary>
    public double Limit { get; init; }

    /// <summary>An instant where both ends are equal; otherwise the times from the first up to, but without, the second.</summary>
    public (double From, double To)? Window { get; init; }

    public string? Class { get; init; }

    public string? Station { get; init; }

    /// <summary>Which of a custom model's outputs; null for what it returns.</summary>
    public string? Output { get; init; }

    /// <summary>Whether it is a time that each served customer has.</summary>
    public bool IsDelay => Subject is Subject.Wait or Subject.TimeInSystem;

    /// <summary>Whether it is a number of customers that changes over time.</summary>
    public bool IsCount => Subject is Subject.QueueLength or Subject.InSystem;

    /// <summary>Whether it is something that each arrival meets or does not.</summary>
    public bool IsFate => Subject is Subject.Blocked or Subject.Abandoned or Subject.Late;

    /// <summary>Whether each replication gives it once.</summary>
    public bool IsOutcome => Subject is Subject.Lifetime or Subject.Output;

    public bool IsInstant => Window is var (from, to) && from == to;

    public bool IsShare => IsFate || Statistic.Kind is StatisticKind.Exceeds;

    /// <summary>Whether its value moves only by jumps as a parameter changes.</summary>
    public bool IsStepped => IsCount && Statistic.Kind is StatisticKind.Quantile;

    /// <summary>The power of 1/(1 - load) with which it grows near saturation.</summary>
    public int PoleOrder => IsDelay || IsCount || Subject is Subject.Output ? Statistic.Power : 0;

    public string Name
    {
        get
        {
            string subject = Subject switch
            {
                Subject.TimeInSystem => "Time in system",
                Subject.QueueLength => "Queue length",
                Subject.InSystem => "Number in system",
                Subject.Late => $"Late by over {Digits.Given(Limit)}",
                _ => Output ?? Subject.ToString(),
            };
            string?[] parts =
            [
                subject,
                Class is null ? null : $" of {Class}",
                Station is null ? null : $" at {Station}",
                Window is not var (from, to) ? null : IsInstant ? $" at time {Digits.Of(from)}" : $" from {Digits.Of(from)} to {Digits.Of(to)}",
                Statistic.Kind switch
                {
                    StatisticKind.Quantile => $", {Digits.Percent(Statistic.Argument, 12)} quantile",
                    StatisticKind.Exceeds => $", share over {Digits.Given(Statistic.Argument)}",
                    StatisticKind.Moment => $", moment {Digits.Of(Statistic.Argument)}",
                    _ => null,
                },
            ];
            return string.Concat(parts);
        }
    }
}
