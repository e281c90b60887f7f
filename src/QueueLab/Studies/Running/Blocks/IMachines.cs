namespace QueueLab;

/// <summary>What machines compare before they share a study.</summary>
/// <param name="Title">The study's.</param>
/// <param name="Settings">What the user has asked.</param>
/// <param name="Plan">Gives the plan that it shows.</param>
internal sealed record StudyOutline(string Title, StudySettings Settings, Func<string> Plan);

/// <summary>Where a study runs: on this machine, or on the ranks of a cluster.</summary>
internal interface IMachines
{
    /// <summary>Gives a study its executor, and sees it through from its start to its end.</summary>
    T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study);
}

internal sealed class ThisMachine : IMachines
{
    public static ThisMachine Instance { get; } = new();

    public T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study) =>
        study(new ThreadExecutor(outline.Settings.Threads ?? Environment.ProcessorCount));
}
