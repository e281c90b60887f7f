namespace QueueLab;

/// <summary>
/// Where studies meet simulators: one model at one setting, with the probes to observe. A run goes in steps.
/// In steady state a step is a customer, and for a model with an end it is a whole replication.
/// </summary>
internal interface IEngine
{
    /// <summary>The most runs in a block. It never depends on the hardware.</summary>
    const int BlockSize = Lanes.PerBlock;

    /// <summary>A guess at the work for one step, in units of about a nanosecond. It follows from the model, never from a measured time.</summary>
    double CostPerStep { get; }

    /// <summary>Starts a block of independent runs. A run's draws depend only on the key and its number.</summary>
    /// <param name="key">Stands for the seed and the setting.</param>
    /// <param name="firstRun">The first run's number.</param>
    /// <param name="tallies">For each run, one for each probe. The block adds what it observes to them.</param>
    IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies);
}

/// <summary>Runs that advance together, and can be continued. One thread uses a block at a time.</summary>
internal interface IRunBlock
{
    /// <summary>The customers simulated so far, in all its runs.</summary>
    long Customers { get; }

    /// <summary>The work done so far, in the units of <see cref="IEngine.CostPerStep"/>.</summary>
    double Work { get; }

    /// <summary>Takes the first so many runs through some steps. It returns how many all of them made: fewer only if cancelled.</summary>
    long Advance(long steps, int runs, CancellationToken token);
}
