namespace QueueLab;

/// <summary>Feeds one probe's tally.</summary>
/// <param name="probe">What to observe.</param>
/// <param name="groups">Whether it covers each <see cref="Stay.Group"/>; null if it covers all.</param>
internal abstract class Collector(Probe probe, bool[]? groups)
{
    public Tally Tally { get; set; } = null!;

    public Probe Probe { get; } = probe;

    protected double From { get; } = probe.Window?.From ?? 0;

    protected double To { get; } = probe.Window?.To ?? double.PositiveInfinity;

    protected bool Covers(int group) => groups is null || groups[group];
}
