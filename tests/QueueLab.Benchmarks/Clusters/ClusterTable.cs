using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>What limits a study on a cluster: the bytes that every rank must get, and the work that every rank repeats.</summary>
internal static class ClusterTable
{
    private static readonly Parameter Rate = new("rate", 0.7);

    private static readonly QueueModel Desk =
        Model.Queue().ArrivalRate(0.8).Service(Dist.LogNormal(mean: 1, sd: 2)).Discipline(Discipline.ShortestFirst);

    /// <summary>Each takes about a minute on one thread.</summary>
    public static IReadOnlyDictionary<string, Action<IMachines>> Studies { get; } = new Dictionary<string, Action<IMachines>>
    {
        ["simulate"] = on => Desk.Simulate(Measure.Wait).Customers(1e9).Threads(1).OnMachines(on).Run(),
        ["sweep"] = on => ClusterStudies.Story().Sweep(Measure.Wait).Over(Rate, Grid.Even(0.5, 0.9, 40))
            .Customers(3e8).Threads(1).OnMachines(on).Run(),
        ["repeat"] = on => Desk.Simulate(Measure.Wait).Customers(1e6).Threads(1).OnMachines(on).Repeat(1000),
    };

    public static void PrintShares(string partOfName)
    {
        Console.WriteLine("| Study | One thread, s | Blocks in the largest stage | Reports, MB | Repeated on every rank, s | Serial share |");
        Console.WriteLine("| --- | --: | --: | --: | --: | --: |");
        foreach (var (name, study) in Studies.Where(row => row.Key.Contains(partOfName, StringComparison.Ordinal)))
        {
            var (whole, blocks, bytes, repeated) = name == "simulate" ? ByBlocks(study) : ByWholeStudies(study);
            Console.WriteLine($"| {name} | {whole:F1} | {blocks} | {bytes / 1e6:F1} | {repeated:F2} | {repeated / whole:P2} |");
        }
    }

    /// <summary>Every rank reads each stage's reports, and does all but the simulation.</summary>
    private static Shares ByBlocks(Action<IMachines> study)
    {
        var meter = new StageMeter();
        double whole = Seconds(() => study(new Only(meter)));
        return new(whole, meter.Blocks, meter.Bytes, whole - meter.Simulating);
    }

    /// <summary>Every rank reads the logs, and replays them.</summary>
    private static Shares ByWholeStudies(Action<IMachines> study)
    {
        using var recording = new Recording(new ThreadExecutor(1), rank: 0, default);
        double whole = Seconds(() => study(new Only(recording)));
        byte[] bytes = Wire.Encode(recording.Log);
        double repeated = Seconds(() =>
        {
            using var replay = new Replay(Wire.Decode<StudyLog>(bytes), owner: 0, rank: 1, default);
            study(new Only(replay));
        });
        return new(whole, recording.Log.Stages.Max(stage => stage.Reports.Length), bytes.Length, repeated);
    }

    private sealed record Shares(double Whole, int Blocks, long Bytes, double Repeated);

    private sealed class StageMeter : IBlockExecutor
    {
        public double Simulating { get; private set; }

        public int Blocks { get; private set; }

        public long Bytes { get; private set; }

        public BlockReport[] Advance(Stage stage, Action<(long Customers, long Steps)> progress, CancellationToken token)
        {
            byte[] message = [];
            Simulating += Seconds(() => message = Wire.Encode(new ThreadExecutor(1).Advance(stage, progress, token)));
            Blocks = Math.Max(Blocks, stage.Orders.Count);
            Bytes += message.Length;
            return Wire.Decode<BlockReport[]>(message);
        }

        public void RunEach(IReadOnlyList<int> numbers, Action<int, IBlockExecutor> study, CancellationToken token) =>
            throw new NotSupportedException("Whole studies are measured by their logs.");
    }

    private sealed class Only(IBlockExecutor executor) : IMachines
    {
        public T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study) => study(executor);
    }
}
