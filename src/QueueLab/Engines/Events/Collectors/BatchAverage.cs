namespace QueueLab;

/// <summary>An average over batches, which are observed as they start. Like a time average, it ends as the doors close.</summary>
internal sealed class BatchAverage(Probe probe) : Collector(probe, groups: null)
{
    public bool IsOpen { get; set; }

    public void Observe(double now, int size)
    {
        if (IsOpen && now >= From && now < To)
        {
            Tally.Observe(size);
        }
    }
}
