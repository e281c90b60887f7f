namespace QueueLab;

/// <summary>
/// An executor under which a study always takes the same course: it learns of a cancellation only at the end of a stage,
/// and runs any studies of its own one after another.
/// </summary>
internal abstract class LoggedExecutor : IBlockExecutor, IDisposable
{
    private readonly CancellationTokenSource stop = new();

    public CancellationToken Heed(CancellationToken asked) => stop.Token;

    public abstract BlockReport[] Advance(Stage stage, Action<(long Customers, long Steps)>? progress, CancellationToken token);

    public abstract Lazy<Corrections?> Regress(Func<Corrections?> fit);

    public abstract bool[] AnyOf(bool[] flags);

    public void RunEach(IReadOnlyList<int> numbers, Action<int, IBlockExecutor> study, CancellationToken token)
    {
        foreach (int number in numbers.TakeWhile(_ => !token.IsCancellationRequested))
        {
            study(number, this);
        }
    }

    public void Dispose() => stop.Dispose();

    protected void StopIf(bool isStopped)
    {
        if (isStopped)
        {
            stop.Cancel();
        }
    }
}
