namespace QueueLab;

/// <summary>The one place with threads, progress and cancellation. How it cuts up the work depends on counts alone, never on the clock.</summary>
internal sealed class StageRunner : IDisposable
{
    // A stage goes in rounds of this much work, so that an interrupt finds all runs about equally far.
    private const double CostPerRound = 1e8;

    private readonly string title;
    private readonly int threads;
    private readonly CancellationTokenSource stop;
    private readonly IProgressDisplay? display;

    public StageRunner(string title, int threads, CancellationToken token)
    {
        (this.title, this.threads) = (title, threads);
        stop = CancellationTokenSource.CreateLinkedTokenSource(token, Host.Interrupt());
        display = Host.Progress();
    }

    /// <summary>Whether a stage was cut short.</summary>
    public bool Interrupted { get; private set; }

    /// <summary>Lengthens the runs of each set.</summary>
    /// <param name="sets">The runs.</param>
    /// <param name="lengths">For each set, the customers that each run should have measured.</param>
    /// <param name="expected">The customers that the whole study expects to simulate, for its progress.</param>
    public void Run(IReadOnlyList<RunSet> sets, IReadOnlyList<long> lengths, double expected)
    {
        // The longest jobs go first, so that the threads finish together.
        Job[] jobs =
        [
            .. sets.SelectMany((set, i) => Enumerable.Range(0, set.Blocks).Select(block => new Job(set, block, set.Position(block), set.Layout.WarmUp + lengths[i])))
                .Where(job => job.To > job.From)
                .OrderByDescending(job => job.Cost),
        ];
        double rounds = Math.Ceiling(jobs.Sum(job => job.Cost) / CostPerRound);
        var token = stop.Token;
        for (long round = 1; round <= rounds && !token.IsCancellationRequested; round++)
        {
            double part = round / rounds;
            InParallel(jobs, job => job.Set.Advance(job.Block, job.From + (long)((job.To - job.From) * part), token), token);
            long customers = sets.Sum(set => set.Customers);
            display?.Show(new(title, customers, Math.Min(1, customers / expected)));
        }

        Interrupted |= jobs.Any(job => job.Set.Position(job.Block) < job.To);
    }

    public void Dispose()
    {
        display?.Dispose();
        stop.Dispose();
    }

    private void InParallel(Job[] jobs, Action<Job> work, CancellationToken token)
    {
        int taken = -1;
        void Worker()
        {
            for (int i = Interlocked.Increment(ref taken); i < jobs.Length && !token.IsCancellationRequested; i = Interlocked.Increment(ref taken))
            {
                work(jobs[i]);
            }
        }

        if (threads == 1)
        {
            Worker();
        }
        else
        {
            Parallel.For(0, Math.Min(threads, jobs.Length), _ => Worker());
        }
    }

    private sealed record Job(RunSet Set, int Block, long From, long To)
    {
        public double Cost => (To - From) * Set.Setting.Engine.CostPerCustomer * IEngine.BlockSize;
    }
}
