namespace QueueLab;

/// <summary>
/// Splitting on the events engine, so that every feature and measure keeps its meaning. A step is an arrival on the
/// main path, or a replication of it. Each run warms up before its first step.
/// </summary>
/// <param name="model">What to run.</param>
/// <param name="tuning">From a pilot on other random numbers.</param>
/// <param name="longestExcursion">The work at which one is given up as endless.</param>
internal sealed class SplittingEngine(SplitModel model, Tuning tuning, double longestExcursion) : IEngine
{
    public double CostPerStep => tuning.CostPerStep;

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies)
    {
        var splitter = new Splitter(model, key.Then("clones").Then(firstRun)) { LongestExcursion = longestExcursion };
        splitter.Use(tuning.Thresholds);
        return new Block(
            model, splitter, [.. tallies.Select((own, run) => new MainRun(key.Then(firstRun + run), own))]);
    }

    private sealed record MainRun(StreamKey Key, Tally[] Tallies)
    {
        public SplitPath? Path { get; set; }

        /// <summary>The arrivals before it began to measure.</summary>
        public long Start { get; set; }
    }

    private sealed class Block(SplitModel model, Splitter splitter, MainRun[] all) : IRunBlock
    {
        private long made;
        private bool isCutOff;

        public long Customers => splitter.Customers;

        public double Work => splitter.Work;

        public RareReport ReportRare() => splitter.Log.Report() with { IsCutOff = isCutOff };

        public long Advance(long steps, int runs, CancellationToken token)
        {
            bool Take(MainRun run) =>
                model.Traffic.IsTerminating ? Replicate(run, steps, token) : Continue(run, steps, token);

            bool isDone = isCutOff || all.Take(runs).All(Take);
            if (token.IsCancellationRequested)
            {
                return 0;
            }

            isCutOff |= !isDone;
            made += steps;
            return steps;
        }

        private bool Replicate(MainRun run, long steps, CancellationToken token)
        {
            var path = all[0].Path ??= new(model, run.Key);
            long done = 0;
            while (done < steps && splitter.Replicate(path, run.Key.Then(made + done), run.Tallies, token))
            {
                done++;
            }

            return done == steps;
        }

        private bool Continue(MainRun run, long steps, CancellationToken token)
        {
            if (run.Path is null)
            {
                run.Path = new(model, run.Key);
                splitter.WarmUp(run.Path, run.Key, token);
                if (!splitter.Settle(run.Path))
                {
                    return false;
                }

                run.Start = run.Path.Run.Arrivals;
            }

            // A run may have passed its count already, to finish an excursion or a period.
            run.Path.Run.Token = token;
            long arrivals = run.Start + made + steps;
            return run.Path.Run.Arrivals >= arrivals || splitter.Continue(run.Path, arrivals, run.Tallies);
        }
    }
}
