namespace QueueLab;

/// <summary>Where studies meet simulators: one model at one setting, with the measures to report.</summary>
internal interface IEngine
{
    /// <summary>The runs in a block. It never depends on the hardware.</summary>
    const int BlockSize = Lanes.PerBlock;

    /// <summary>The work for one customer, in units of about a nanosecond. It is a constant of the model, never a measured time.</summary>
    double CostPerCustomer { get; }

    /// <summary>Starts a block of independent runs from empty. A run's draws depend only on the key and its number.</summary>
    IRunBlock Start(StreamKey key, int firstRun);
}

/// <summary>Runs that advance together, and can be continued. One thread uses a block at a time.</summary>
internal interface IRunBlock
{
    /// <summary>Takes every run through a batch of customers, and returns how many: fewer than asked only if cancelled.</summary>
    /// <param name="customers">For each run.</param>
    /// <param name="batch">Receives the batch's totals: for each run in turn, one for each measure.</param>
    /// <param name="token">Is looked at every few milliseconds at the least.</param>
    long Advance(long customers, Span<Ratio> batch, CancellationToken token);
}
