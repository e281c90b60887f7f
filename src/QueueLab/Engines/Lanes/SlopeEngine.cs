namespace QueueLab;

/// <summary>Runs a plain queue in lanes, and adds derivatives to its tallies from the same draws.</summary>
internal sealed class SlopeEngine(PlainQueue queue, IReadOnlyList<Probe> probes, Tracking tracking, int registerBits) : IEngine
{
    public static readonly DrawSite Gaps = new(DrawKind.Gap, 0), Services = new(DrawKind.Service, 0);

    public LanesEngine Plain { get; } = new(queue, probes, registerBits);

    public PlainQueue Queue => queue;

    public Tracking Tracking => tracking;

    public double CostPerStep => Plain.CostPerStep * (1.5 + tracking.FirstScore / 4.0) + (tracking.Window is null ? 0 : 5);

    /// <summary>Only one server's waits show when a cycle starts, and only a score that is linear in the draws follows from their sums.</summary>
    public static bool Suits(PlainQueue queue, IReadOnlyList<Probe> probes, Variation? scores) => LanesEngine.Suits(queue, probes) && (scores is null ||
        (queue.Servers == 1 && probes.All(probe => probe.IsDelay || probe.Subject is Subject.Late) && scores.Laws.Values.All(law => law.Detail is Detail.Sum)));

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies)
    {
        RandomLanes Stream(string source) => new(lane => key.Then(firstRun + lane).Then(source));
        var (arrivals, service) = (Stream("arrivals"), Stream("service"));
        return registerBits switch
        {
            512 => new SlopeBlock<Lanes512>(this, arrivals, service, tallies),
            256 => new SlopeBlock<Lanes256>(this, arrivals, service, tallies),
            128 => new SlopeBlock<Lanes128>(this, arrivals, service, tallies),
            _ => new SlopeBlock<Lanes64>(this, arrivals, service, tallies),
        };
    }
}
