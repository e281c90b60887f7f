namespace QueueLab;

/// <summary>
/// The tail of the wait for one server. The wait is the maximum of a random walk, so a step is one tilted walk up to
/// the limit, weighted by its likelihood ratio (Siegmund 1976). It needs no warm-up.
/// </summary>
/// <param name="tilt">Of a queue with one server.</param>
/// <param name="probes">Shares of one kind, with ascending limits of 0 or more.</param>
internal sealed class RandomWalkEngine(Tilt tilt, IReadOnlyList<Probe> probes) : IEngine
{
    private const double CostPerWalk = 60;
    private const double CostPerDraw = 4;
    private const double CostPerInversion = 60;

    // On a lattice, a sum that is 0 but for rounding must not pass a limit of 0.
    private const double Rounding = 1e-9;

    private const int CustomersBetweenChecks = 1 << 16;

    private readonly Tilt tilt = tilt;
    private readonly bool includesService = probes[0].Observable is Observable.TimeInSystem;
    private readonly double[] thresholds =
        [.. probes.Select(probe => Math.Max(probe.Threshold, Rounding * tilt.Queue.Service.Mean))];

    private readonly double costPerCustomer = CostOf(tilt.Gaps) + CostOf(tilt.Services);

    public double CostPerStep =>
        Digits.Significant(CostPerWalk + costPerCustomer * (1 + thresholds[^1] / tilt.Drift), 3);

    /// <summary>A guess at the work for one draw.</summary>
    public static double CostOf(TiltedLaw law) => law.Sampler() is DirectSampler ? CostPerInversion : CostPerDraw;

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies) => new Block(this, key, firstRun, tallies);

    private sealed class Block(RandomWalkEngine engine, StreamKey key, int firstRun, Tally[][] tallies) : IRunBlock
    {
        private readonly Tilt tilt = engine.tilt;
        private readonly ExcursionLog log = new(engine.thresholds.Length);
        private readonly VariateStream gaps = new(engine.tilt.Gaps.Sampler(), "arrivals");
        private readonly VariateStream services = new(engine.tilt.Services.Sampler(), "service");
        private long walks;
        private long made;

        public long Customers { get; private set; }

        public double Work => walks * CostPerWalk + Customers * engine.costPerCustomer;

        public RareReport ReportRare() => log.Report();

        public long Advance(long steps, int runs, CancellationToken token)
        {
            for (int run = 0; run < runs; run++)
            {
                var own = key.Then(firstRun + run).Then(made);
                gaps.Restart(own);
                services.Restart(own);
                for (long step = 0; step < steps; step++)
                {
                    if (!Walk(token))
                    {
                        log.Discard();
                        return 0;
                    }

                    log.Close(tallies[run]);
                    walks++;
                }
            }

            made += steps;
            return steps;
        }

        /// <summary>False means cancelled.</summary>
        private bool Walk(CancellationToken token)
        {
            double height = engine.includesService ? services.Next() : 0;
            double logNorm = engine.includesService ? tilt.Services.LogMoment : 0;
            double logNormPerCustomer = tilt.Services.LogMoment + tilt.Gaps.LogMoment;
            long customers = 0;
            for (int probe = 0; probe < engine.thresholds.Length; probe++)
            {
                double threshold = engine.thresholds[probe];
                while (height <= threshold)
                {
                    height += services.Next() - gaps.Next();
                    if (++customers % CustomersBetweenChecks == 0 && token.IsCancellationRequested)
                    {
                        return false;
                    }
                }

                double logWeight = logNorm + customers * logNormPerCustomer - tilt.Services.Theta * height;
                log.Add(probe, new(Math.Exp(logWeight), 1));
            }

            Customers += customers + (engine.includesService ? 1 : 0);
            return !token.IsCancellationRequested;
        }
    }
}
