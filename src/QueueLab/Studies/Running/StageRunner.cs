using System.Runtime.ExceptionServices;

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
        : this(title, threads, CancellationTokenSource.CreateLinkedTokenSource(token, Host.Interrupt()), Host.Progress())
    {
    }

    private StageRunner(string title, int threads, CancellationTokenSource stop, IProgressDisplay? display) =>
        (this.title, this.threads, this.stop, this.display) = (title, threads, stop, display);

    /// <summary>Whether a stage was cut short.</summary>
    public bool Interrupted { get; private set; }

    public CancellationToken Token => stop.Token;

    public static string Interruption(string spent) => $"The study was interrupted after {spent}. This is what it had by then.";

    /// <summary>Runs whole studies side by side, each on one thread, and gives those that were not cut short, in order.</summary>
    public TResult[] RunEach<TResult>(int count, Func<int, StageRunner, TResult> study)
        where TResult : StudyResult
    {
        var results = new TResult?[count];
        long customers = 0;

        // Progress is shown from this thread, between batches.
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(Math.Max(threads, count / 50)))
        {
            InParallel(batch, i =>
            {
                using var inner = new StageRunner(title, 1, CancellationTokenSource.CreateLinkedTokenSource(stop.Token), null);
                var result = study(i, inner);
                results[i] = inner.Interrupted ? null : result;
            }, stop.Token);
            customers += batch.Sum(i => results[i]?.Customers ?? 0);
            Show(customers, (batch[^1] + 1.0) / count);
        }

        return [.. results.OfType<TResult>()];
    }

    /// <summary>Lengthens the runs of each set.</summary>
    /// <param name="sets">The runs.</param>
    /// <param name="lengths">For each set, the steps that each run should have measured.</param>
    /// <param name="expected">The steps that the whole study expects to make, for its progress; infinite to show none.</param>
    public void Run(IReadOnlyList<RunSet> sets, IReadOnlyList<long> lengths, double expected)
    {
        // The longest chores go first, so that the threads finish together.
        Chore[] chores =
        [
            .. sets.Zip(lengths, sets.Select(set => set.CostPerStep))
                .SelectMany(at => Enumerable.Range(0, at.First.Blocks)
                .Select(block => new Chore(at.First, block, at.First.Position(block), at.First.Layout.WarmUp + at.Second, at.Third)))
                .Where(chore => chore.To > chore.From)
                .OrderByDescending(chore => chore.Cost),
        ];
        double rounds =
            Math.Min(Math.Ceiling(chores.Sum(chore => chore.Cost) / CostPerRound), chores.Select(chore => chore.To - chore.From).DefaultIfEmpty().Max());
        var token = stop.Token;
        for (long round = 1; round <= rounds && !token.IsCancellationRequested; round++)
        {
            double part = round / rounds;
            InParallel(chores, chore => chore.Set.Advance(chore.Block, chore.From + (long)((chore.To - chore.From) * part), token), token);
            if (double.IsFinite(expected))
            {
                Show(sets.Sum(set => set.Customers), sets.Sum(set => set.Steps) / expected);
            }
        }

        Interrupted |= chores.Any(chore => chore.Set.Position(chore.Block) < chore.To);
    }

    public void Show(long customers, double fraction) => display?.Show(new(title, customers, Math.Min(1, fraction)));

    /// <inheritdoc cref="RunSet.TopUp"/>
    public void TopUp(RunSet set, int runs) => set.TopUp(runs, stop.Token);

    public void Dispose()
    {
        display?.Dispose();
        stop.Dispose();
    }

    /// <summary>If chores fail, as a deadlock makes them, the first one's error is thrown as it is, whichever thread met it.</summary>
    private void InParallel<TChore>(TChore[] chores, Action<TChore> work, CancellationToken token)
    {
        int taken = -1;
        var failures = new ExceptionDispatchInfo?[chores.Length];
        void Worker()
        {
            for (int i = Interlocked.Increment(ref taken); i < chores.Length && !token.IsCancellationRequested; i = Interlocked.Increment(ref taken))
            {
                try
                {
                    work(chores[i]);
                }
                catch (Exception failure)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(failure);
                    Interlocked.Add(ref taken, chores.Length);
                }
            }
        }

        if (threads == 1)
        {
            Worker();
        }
        else
        {
            Parallel.For(0, Math.Min(threads, chores.Length), _ => Worker());
        }

        Array.Find(failures, failure => failure is not null)?.Throw();
    }

    private sealed record Chore(RunSet Set, int Block, long From, long To, double CostPerStep)
    {
        public double Cost => (To - From) * CostPerStep * IEngine.BlockSize;
    }
}
