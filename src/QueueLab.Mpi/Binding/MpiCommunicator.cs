using System.Diagnostics;

namespace QueueLab;

/// <summary>Ranks that speak through an MPI library.</summary>
internal sealed class MpiCommunicator(MpiLibrary mpi, nint handle, TimeSpan longestSilence) : ICommunicator
{
    // A launcher drops the output that it has not passed on when the job is aborted. Without this, MpiTests' frozen rank
    // loses its message one time in eight.
    private const int MillisecondsToForward = 500;

    /// <summary>
    /// A launcher ends the job when a rank dies. This is for one that it does not notice, such as a frozen node. It is a
    /// judgement, and far longer than a pause for garbage collection.
    /// </summary>
    public static TimeSpan LongestSilence { get; } = TimeSpan.FromMinutes(2);

    // A longer gap between two looks means that this rank was suspended itself, and does not count as silence.
    private static TimeSpan LongestLook { get; } = TimeSpan.FromSeconds(1);

    public int Rank { get; } = mpi.RankIn(handle);

    public int Size { get; } = mpi.SizeOf(handle);

    public int WorldRank { get; } = mpi.RankIn(mpi.World);

    /// <summary>All the ranks that a launcher has started.</summary>
    public static MpiCommunicator Start(Launcher launcher, TimeSpan longestSilence)
    {
        var mpi = MpiLibrary.Start(launcher.Libraries);
        var world = new MpiCommunicator(mpi, mpi.World, longestSilence);
        if (launcher.Ranks is { } started && started != world.Size)
        {
            // Each would otherwise run the whole study alone.
            throw new InvalidOperationException(
                $"The launcher started {started} ranks, but {mpi.Name} sees {world.Size}. Use that library's own mpiexec, " +
                $"give srun the --mpi option that it was built for, or set {Launcher.LibraryVariable} to another.");
        }

        return world;
    }

    public unsafe byte[] AllGather(ReadOnlySpan<byte> own, int[] counts, Awaited awaited)
    {
        int[] starts = new int[Size];
        for (int rank = 1; rank < Size; rank++)
        {
            starts[rank] = starts[rank - 1] + counts[rank - 1];
        }

        byte[] all = new byte[counts.Sum()];
        fixed (byte* ownBytes = own, allBytes = all)
        fixed (int* eachCount = counts, eachStart = starts)
        {
            Await(mpi.StartAllGather(ownBytes, own.Length, allBytes, eachCount, eachStart, handle), awaited);
        }

        return all;
    }

    public ICommunicator Split(int team) => new MpiCommunicator(mpi, mpi.Split(handle, team), longestSilence);

    public void Dispose()
    {
        if (handle == mpi.World)
        {
            mpi.Finish();
        }
        else
        {
            mpi.Free(handle);
        }
    }

    /// <summary>MPI's own wait would spin, and take a core from the simulation.</summary>
    private void Await(nint request, Awaited awaited)
    {
        var spinner = new SpinWait();
        var silence = TimeSpan.Zero;
        while (!mpi.IsComplete(request))
        {
            long before = Stopwatch.GetTimestamp();
            if (awaited is Awaited.Transfer)
            {
                spinner.SpinOnce(sleep1Threshold: -1);
            }
            else
            {
                spinner.SpinOnce();
            }

            var look = Stopwatch.GetElapsedTime(before);
            silence += awaited is Awaited.Latecomers || look > LongestLook ? TimeSpan.Zero : look;
            if (silence > longestSilence)
            {
                Console.Error.WriteLine(
                    $"QueueLab: a rank has not answered for {longestSilence.TotalSeconds:F0} seconds in the midst of a study, " +
                    "so the job is ended. Look for a node that has failed, or has run out of memory.");
                Thread.Sleep(MillisecondsToForward);
                mpi.Abort();
            }
        }
    }
}
