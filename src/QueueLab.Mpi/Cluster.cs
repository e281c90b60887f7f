namespace QueueLab;

/// <summary>
/// The copies of one program that <c>mpiexec</c> or <c>srun</c> has started. Each is a <em>rank</em>. All run the same
/// studies in the same order, and share their work. A program that was started by itself is a cluster of one.
/// </summary>
public sealed class Cluster : IDisposable, IMachines
{
    private readonly ICommunicator? world;
    private readonly Cores cores;
    private int studiesRunning;
    private bool hasLeft;

    /// <param name="world">Null without a launcher.</param>
    /// <param name="greeting">This rank's.</param>
    internal Cluster(ICommunicator? world, Greeting greeting)
    {
        this.world = world;
        Greeting[] all = world is null ? [greeting] : world.Share(greeting);
        if (Greeting.Clash(all) is { } clash)
        {
            world!.Dispose();
            throw new InvalidOperationException(clash);
        }

        cores = new(all, Rank);
    }

    /// <summary>This copy's number, from 0.</summary>
    public int Rank => world?.Rank ?? 0;

    /// <summary>How many ranks there are.</summary>
    public int Size => world?.Size ?? 1;

    /// <summary>True on one rank only. Let that one print and save the results.</summary>
    public bool IsFirst => Rank == 0;

    /// <summary>
    /// Joins the other ranks. Call it once, at the start of the program. Without a launcher it needs no MPI. The variable
    /// <c>QUEUELAB_MPI_LIBRARY</c> can name the library, where the system does not find the right one.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// Under a launcher: no MPI library suits it, the ranks run different versions, or the program has joined before.
    /// </exception>
    public static Cluster Join() => Join(MpiCommunicator.LongestSilence);

    /// <summary>
    /// Leaves the cluster, once every rank is ready to. A rank that waits for this one in a study gets an exception.
    /// </summary>
    public void Dispose()
    {
        // In the midst of a study the process can only end, and the launcher then ends the others.
        if (hasLeft || Volatile.Read(ref studiesRunning) > 0)
        {
            return;
        }

        hasLeft = true;
        if (world is not null)
        {
            _ = Meeting.AwaitAll(world, new("has left the cluster, perhaps by an exception of its own"), failure: null);
            world.Dispose();
        }
    }

    T IMachines.Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study)
    {
        if (hasLeft)
        {
            throw new ObjectDisposedException(
                nameof(Cluster), "The cluster has been left. Run its studies before Dispose, or inside its using block.");
        }

        try
        {
            return Interlocked.Increment(ref studiesRunning) == 1
                ? Conduct(outline, study)
                : throw new InvalidOperationException(
                    "The cluster is running another study, and all ranks must take theirs in one order. " +
                    "Run them one after another, or as one Sweep or Repeat.");
        }
        finally
        {
            Interlocked.Decrement(ref studiesRunning);
        }
    }

    internal static Cluster Join(TimeSpan longestSilence)
    {
        if (Launcher.Find(Environment.GetEnvironmentVariable) is not { } launcher)
        {
            return new(world: null, Greeting.OfThisProcess());
        }

        var cluster = new Cluster(MpiCommunicator.Start(launcher, longestSilence), Greeting.OfThisProcess());

        // A launcher takes a rank that ends without leaving for one that has died.
        AppDomain.CurrentDomain.ProcessExit += (_, _) => cluster.Dispose();
        return cluster;
    }

    private T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study)
    {
        int threads = outline.Settings.Threads ?? cores.Own;
        if (world is not { Size: > 1 })
        {
            return study(new ThreadExecutor(threads));
        }

        Meeting.Agree(world, Agenda.ToStart(outline));
        return ClusterExecutor.Conduct(world, threads, cores.Most, study);
    }
}
