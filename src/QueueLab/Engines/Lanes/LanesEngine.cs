namespace QueueLab;

/// <summary>Runs a first-come queue by recursion, with one run in each SIMD lane.</summary>
internal sealed class LanesEngine(Station station, IReadOnlyList<Measure> measures, int registerBits) : IEngine
{
    public Sampler Gaps { get; } = station.Arrivals.Sampler();

    public Sampler Services { get; } = station.Service.Sampler();

    public int Servers => station.Servers;

    public double CostPerCustomer => 1.5 + Servers / 12.0;

    public IRunBlock Start(StreamKey key, int firstRun)
    {
        RandomLanes Stream(string source) => new(lane => key.Then(firstRun + lane).Then(source));
        var (arrivals, service) = (Stream("arrivals"), Stream("service"));
        return registerBits switch
        {
            512 => new LanesBlock<Lanes512>(this, arrivals, service),
            256 => new LanesBlock<Lanes256>(this, arrivals, service),
            128 => new LanesBlock<Lanes128>(this, arrivals, service),
            _ => new LanesBlock<Lanes64>(this, arrivals, service),
        };
    }

    /// <summary>
    /// Turns a run's sums into its measures' totals. Each unit of time that a customer waits is one unit of area
    /// under the queue length, so in steady state the time averages need no event list.
    /// </summary>
    public void Report(long customers, double waited, double served, double elapsed, int run, Span<Ratio> batch)
    {
        for (int i = 0; i < measures.Count; i++)
        {
            batch[run * measures.Count + i] = measures[i].Kind switch
            {
                MeasureKind.Wait => new(waited, customers),
                MeasureKind.TimeInSystem => new(waited + served, customers),
                MeasureKind.QueueLength => new(waited, elapsed),
                MeasureKind.InSystem => new(waited + served, elapsed),
                MeasureKind.Utilization => new(served, elapsed * Servers),
                MeasureKind.Throughput => new(customers, elapsed),
                _ => throw new NotSupportedException($"The lanes engine does not report \"{measures[i].Name}\"."),
            };
        }
    }
}
