namespace QueueLab.Tests;

/// <summary>Ranks that are threads of this process, and share nothing but the bytes of their collective calls.</summary>
internal sealed class ThreadRanks(ThreadRanks.Table table, int rank, int worldRank) : ICommunicator
{
    // Only a hang takes this long.
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    public int Rank => rank;

    public int WorldRank => worldRank;

    public int Size => table.Seats.Length;

    /// <summary>Runs one program on each rank, and gives what each gave or threw.</summary>
    public static (T Value, Exception Thrown)[] Run<T>(int ranks, Func<Cluster, T> program, Func<int, string> build = null) =>
        Each(ranks, communicator =>
        {
            using var cluster = new Cluster(communicator, new(build?.Invoke(communicator.Rank) ?? "one build", "one seat", Cores: ranks));
            return program(cluster);
        });

    public static (T Value, Exception Thrown)[] Each<T>(int ranks, Func<ICommunicator, T> program)
    {
        var table = new Table(ranks);
        var outcomes = new (T Value, Exception Thrown)[ranks];
        void Play(int rank) => outcomes[rank].Thrown = Record.Exception(() => outcomes[rank].Value = program(new ThreadRanks(table, rank, rank)));
        Thread[] threads = [.. Enumerable.Range(0, ranks).Select(rank => new Thread(() => Play(rank)) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
        Assert.All(threads, thread => Assert.True(thread.Join(Hang)));
        return outcomes;
    }

    public byte[] AllGather(ReadOnlySpan<byte> own, int[] counts, Awaited awaited)
    {
        byte[][] all = Exchange(own.ToArray());
        Assert.Equal(counts, all.Select(bytes => bytes.Length));
        return [.. all.SelectMany(bytes => bytes)];
    }

    public ICommunicator Split(int team)
    {
        int[] members = [.. Exchange(team).Index().Where(seat => seat.Item == team).Select(seat => seat.Index)];
        return new ThreadRanks(Exchange(new Table(members.Length))[members[0]], Array.IndexOf(members, rank), worldRank);
    }

    public void Dispose()
    {
    }

    private T[] Exchange<T>(T own)
    {
        table.Seats[rank] = own;
        table.Barrier.SignalAndWait();
        T[] all = [.. table.Seats.Cast<T>()];
        table.Barrier.SignalAndWait();
        return all;
    }

    internal sealed record Table(object[] Seats, Barrier Barrier)
    {
        public Table(int size)
            : this(new object[size], new(size))
        {
        }
    }
}
