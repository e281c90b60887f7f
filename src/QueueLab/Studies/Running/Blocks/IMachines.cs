namespace QueueLab;

/// <summary>Where a study runs: on this machine, or on the ranks of a cluster.</summary>
internal interface IMachines
{
    /// <summary>Gives a study its executor, and sees it through from its start to its end.</summary>
    T Conduct<T>(string title, StudySettings settings, Func<IBlockExecutor, T> study);
}

internal sealed class ThisMachine : IMachines
{
    public static ThisMachine Instance { get; } = new();

    public T Conduct<T>(string title, StudySettings settings, Func<IBlockExecutor, T> study) =>
        study(new ThreadExecutor(settings.Threads ?? Environment.ProcessorCount));
}
