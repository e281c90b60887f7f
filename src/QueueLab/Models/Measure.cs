namespace QueueLab;

/// <summary>Something to find out about a model, such as the mean wait. Times are in the model's own unit.</summary>
public sealed class Measure : Displayable
{
    private readonly string meaning;

    private Measure(MeasureKind kind, string name, string meaning) => (Kind, Name, this.meaning) = (kind, name, meaning);

    /// <summary>The mean time from arrival to the start of service, over all customers: those who do not wait count as 0.</summary>
    public static Measure Wait { get; } = new(MeasureKind.Wait, "Wait", "mean time from arrival to the start of service");

    /// <summary>The mean time from arrival to departure: the wait plus the service.</summary>
    public static Measure TimeInSystem { get; } = new(MeasureKind.TimeInSystem, "Time in system", "mean time from arrival to departure");

    /// <summary>The time average of the number waiting, without those in service.</summary>
    public static Measure QueueLength { get; } = new(MeasureKind.QueueLength, "Queue length", "time average of the number waiting");

    /// <summary>The time average of the number waiting or in service.</summary>
    public static Measure InSystem { get; } = new(MeasureKind.InSystem, "Number in system", "time average of the number waiting or in service");

    /// <summary>The share of the servers' time that is spent serving, from 0 to 1.</summary>
    public static Measure Utilization { get; } = new(MeasureKind.Utilization, "Utilization", "share of the servers' time spent serving");

    /// <summary>The customers who finish in a unit of time.</summary>
    public static Measure Throughput { get; } = new(MeasureKind.Throughput, "Throughput", "customers who finish in a unit of time");

    internal MeasureKind Kind { get; }

    internal string Name { get; }

    /// <summary>Whether it has a pole at saturation.</summary>
    internal bool GrowsWithLoad => Kind is not (MeasureKind.Utilization or MeasureKind.Throughput);

    internal double UpperBound => Kind is MeasureKind.Utilization ? 1 : double.PositiveInfinity;

    /// <summary>A precision is relative to the value or to this, whichever is more, so that a value near zero ends too.</summary>
    internal double PrecisionFloor(Traffic traffic) => Kind switch
    {
        MeasureKind.Wait => 1e-4 * traffic.MeanService,
        MeasureKind.QueueLength => 1e-4 * traffic.Load * traffic.Servers,
        MeasureKind.Utilization => 0.01,
        _ => 0,
    };

    internal override View Describe() => new($"{Name}: {meaning}");
}

internal enum MeasureKind
{
    Wait,
    TimeInSystem,
    QueueLength,
    InSystem,
    Utilization,
    Throughput,
}
