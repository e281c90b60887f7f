namespace QueueLab;

/// <summary>Decides where blocks run, and never what they give. All simulation for a study goes through one.</summary>
internal interface IBlockExecutor
{
    /// <summary>Of several machines, only one does.</summary>
    bool ShowsProgress => true;

    /// <summary>
    /// Takes the token by which a user asks to stop, and gives the one that a study goes by. On several machines,
    /// that is cancelled at the same point of the study on all.
    /// </summary>
    CancellationToken Heed(CancellationToken asked) => asked;

    /// <summary>
    /// Gives a report for each order. A cancellation ends the stage early. So does a block that fails or meets an
    /// obstacle, and if several do, only the first in the order of the rounds and orders counts.
    /// </summary>
    /// <param name="stage">What to do.</param>
    /// <param name="progress">Is told after each round, on the calling thread, what the stage has added so far.</param>
    /// <param name="token">Stops it.</param>
    BlockReport[] Advance(Stage stage, Action<(long Customers, long Steps)>? progress, CancellationToken token);

    /// <summary>
    /// Runs whole studies, such as repeats, and gives each the executor for its blocks. A study's result follows
    /// from their reports alone, so a result need never leave a machine.
    /// </summary>
    void RunEach(IReadOnlyList<int> numbers, Action<int, IBlockExecutor> study, CancellationToken token);

    /// <summary>
    /// Gives the regression on controls after a stage. Its sums are most of the reports, and most of the analysis. So
    /// a machine that replays another's study is given what came of them instead.
    /// </summary>
    Lazy<Corrections?> Regress(Func<Corrections?> fit) => new(fit);

    /// <summary>Of flags that a model's code sets as it runs, those that it has set on any machine.</summary>
    bool[] AnyOf(bool[] flags) => flags;
}
