namespace QueueLab;

/// <summary>
/// What a study must know of a model before it simulates: its load, what it can be asked, and rough guesses that only plan
/// the effort. All are rounded, so that a change of time unit cannot tip a decision. The defaults suit a model with an end.
/// </summary>
internal abstract class Traffic
{
    /// <summary>Whether a run has an end. Such a model is studied by replications, and any other in steady state.</summary>
    public virtual bool Ends => true;

    /// <summary>Whether a warm-up has a meaning.</summary>
    public virtual bool TakesWarmUp => !Ends;

    /// <summary>The work offered to the bottleneck, over what it can do. Null where there is no such thing.</summary>
    public virtual double? Load => null;

    /// <summary>Whether delays grow without bound as the load nears 1.</summary>
    public virtual bool Saturates => false;

    /// <summary>Whether that growth is known to be 1/(1 - load) times a function that is smooth through a load of 1.</summary>
    public virtual bool HasSimplePole => false;

    /// <summary>The bottleneck's servers.</summary>
    public virtual int Servers => 1;

    /// <summary>A typical time, in the model's unit.</summary>
    public virtual double TimeScale => 1;

    /// <summary>1 for M/M/c. Delays and the time to settle grow in proportion to it, and it stays the same when only rates change.</summary>
    public virtual double Variability => 1;

    public virtual bool IsRandom => true;

    /// <summary>The customers that a replication is expected to have.</summary>
    public virtual double CustomersPerReplication => 1;

    /// <summary>The customers after which a run that starts empty has settled.</summary>
    public virtual double WarmUp => 0;

    /// <summary>Whether theory vouches for <see cref="WarmUp"/>. If not, it is the least to use, and data must decide.</summary>
    public virtual bool KnowsWarmUp => true;

    /// <summary>The customers that a run needs to meet its rare long services, and to cover its schedules many times.</summary>
    public virtual double ShortestSoundRun => 0;

    /// <summary>1/(1 - load) to a power, summed over every station that can saturate. Unlike the bottleneck's alone, it has no kink where that moves.</summary>
    public virtual double Congestion(int order) => Math.Pow(1 - Load ?? 1, -order);

    /// <summary>Refuses a probe that has no meaning for the model, or no finite value.</summary>
    public abstract void Require(Probe probe);

    /// <summary>Reasons why no interval for the probe can be trusted, however long the run.</summary>
    public virtual IEnumerable<string> Doubts(Probe probe) => [];

    /// <summary>What one rare episode might add to the probe's numerator; 0 if none can happen, or its size cannot be guessed.</summary>
    public virtual double Episode(Probe probe) => probe.IsShare || probe.Subject is Subject.Output ? 1 : 0;

    /// <summary>What the longest service likely among so many customers would add to the probe's numerator.</summary>
    public virtual double LongestService(Probe probe, double customers) => 0;

    /// <summary>The least and the most that the probe can be.</summary>
    public virtual (double Least, double Most) Bounds(Probe probe) =>
        probe.IsShare ? (0, 1) : (probe.Subject is Subject.Output ? double.NegativeInfinity : 0, double.PositiveInfinity);

    public (double Least, double Most) Bounds(Measure measure) =>
        measure.Probe is { } probe ? Bounds(probe) : (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The size of one of the probe's values: the time scale for a time, and otherwise 1.</summary>
    public double Unit(Probe probe) => probe.IsDelay || probe.Subject is Subject.Lifetime ? TimeScale : 1;

    /// <summary>Refuses a measure of which any part has no meaning or no finite value.</summary>
    public void Require(Measure measure)
    {
        foreach (var probe in measure.Term.Probes)
        {
            Require(probe);
        }
    }
}
