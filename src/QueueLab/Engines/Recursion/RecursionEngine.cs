namespace QueueLab;

/// <summary>Runs a first-come network by recursion, with an event only where streams merge or customers overtake.</summary>
internal sealed class RecursionEngine(FirstComeNetwork network, IReadOnlyList<Probe> probes, EngineOptions options) : IEngine
{
    // Rough costs, which lie between those with controls and without. They size only the default cap and shares of a budget.
    private const double ArrivalCost = 10;
    private const double VisitCost = 6;
    private const double SegmentCost = 10;
    private const double ChoiceCost = 12;
    private const double HoldingCost = 30;
    private const double ObservationCost = 5;

    private readonly BacklogPlan? controls = options.Controls ? BacklogPlan.For(network, probes) : null;
    private readonly RecursionProbes observed = new(network, [.. probes, .. options.Asides ?? []]);

    public int Controls => controls?.Controls ?? 0;

    public double CostPerStep { get; } = Cost(network, probes);

    /// <summary>It keeps no census, starts empty, stops at its count, and gathers nothing about parameters.</summary>
    public static bool Suits(Profile profile, QueueSystem system, IReadOnlyList<Probe> probes, EngineOptions options) =>
        options is { NeedsEvents: false, CrowdsOddRuns: false, End: null, Gathering: null }
        && !profile.WarmUp.NeedsPilot
        && probes.Concat(options.Asides ?? []).All(probe => RecursionProbes.CanObserve(system, probe));

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies)
    {
        RecursionRun NewRun(Tally[] own, int run) => new(network, observed, controls, key.Then(firstRun + run), own);
        return new RecursionBlock([.. tallies.Select(NewRun)], CostPerStep);
    }

    private static double Cost(FirstComeNetwork network, IReadOnlyList<Probe> probes)
    {
        double OfSegment(Segment segment)
        {
            var last = network.Legs[segment.End - 1];
            double choice = last.HasChoice ? ChoiceCost : 0;
            double holding = last.Reorders || segment.IsMerge ? HoldingCost : 0;
            return last.Rate * (SegmentCost + choice + holding);
        }

        double perTime = network.Segments.Sum(OfSegment) + network.Legs.Sum(leg => leg.Rate * (VisitCost + leg.Service.FillCost));
        double visits = perTime / network.Traffic.ArrivalRate;
        return Digits.Significant(ArrivalCost + visits + ObservationCost * probes.Count(RecursionProbes.IsSingly), 3);
    }

    private sealed class RecursionBlock(RecursionRun[] all, double costPerCustomer) : IRunBlock
    {
        private long arrivals;

        public long Customers => all.Sum(run => run.Arrivals);

        public double Work => Customers * costPerCustomer;

        public long Advance(long steps, int runs, CancellationToken token)
        {
            arrivals += steps;
            for (int run = 0; run < runs; run++)
            {
                if (!all[run].Continue(arrivals, token))
                {
                    return 0;
                }
            }

            return steps;
        }

        public void ReadControls(int run, Span<double> controls) => all[run].Controls?.Read(controls);
    }
}
