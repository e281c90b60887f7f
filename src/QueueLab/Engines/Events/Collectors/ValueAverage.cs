namespace QueueLab;

/// <summary>
/// An average over values that are observed as they arise, such as batches' sizes. Like a time average, it ends as the
/// doors close.
/// </summary>
internal sealed class ValueAverage(Probe probe) : Collector(probe, groups: null)
{
    public bool IsOpen { get; set; }

    public void Observe(double now, double value)
    {
        if (IsOpen)
        {
            ObserveEvenIfClosed(now, value);
        }
    }

    /// <summary>For a customer who came before the doors closed.</summary>
    public void ObserveEvenIfClosed(double now, double value)
    {
        if (now >= From && now < To)
        {
            Tally.Observe(value);
        }
    }
}
