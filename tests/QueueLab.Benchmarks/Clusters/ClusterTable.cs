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

    /// <summary>Logs each study as a rank would, and then times a replay of that log, which simulates nothing.</summary>
    public static void PrintShares()
    {
        Console.WriteLine("| Study | One thread, s | Blocks in the largest stage | Reports, MB | Repeated on every rank, s | Serial share |");
        Console.WriteLine("| --- | --: | --: | --: | --: | --: |");
        foreach (var (name, study) in Studies)
        {
            using var recording = new Recording(new ThreadExecutor(1), rank: 0, default);
            double whole = Seconds(() => study(new Only(recording)));
            byte[] bytes = Wire.Encode(recording.Log);
            double repeated = Seconds(() =>
            {
                using var replay = new Replay(Wire.Decode<StudyLog>(bytes), owner: 0, rank: 1, default);
                study(new Only(replay));
            });
            int blocks = recording.Log.Stages.Max(stage => stage.Reports.Length);
            Console.WriteLine($"| {name} | {whole:F1} | {blocks} | {bytes.Length / 1e6:F1} | {repeated:F2} | {repeated / whole:P2} |");
        }
    }

    private sealed class Only(IBlockExecutor executor) : IMachines
    {
        public T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study) => study(executor);
    }
}
