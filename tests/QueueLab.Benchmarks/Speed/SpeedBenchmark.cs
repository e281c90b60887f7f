using System.Diagnostics;
using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>Speed and memory through the public API.</summary>
internal static class SpeedBenchmark
{
    private const double Customers = 2e8;

    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.9).ServiceRate(1);

    public static void Print()
    {
        Console.WriteLine($"{Environment.ProcessorCount} cores, {Lanes.NativeBits}-bit vectors, .NET {Environment.Version}\n");
        PrintCurves();
        PrintThroughput();
        PrintMemory();
    }

    private static void PrintCurves()
    {
        var load = new Parameter("load", 0.5);
        List<(string, QueueModel)> models = [("M/M/1", Desk.ArrivalRate(load))];
        if (Environment.GetEnvironmentVariable("QUEUELAB_DATA") is { Length: > 0 } folder)
        {
            var grill = Dist.Empirical(MeasuredTimes.TylersGrill(folder));
            models.Add(("3 servers, 110 measured times", Model.Queue().ArrivalRate(3 * load / grill.Mean).Service(grill).Servers(3)));
        }

        Console.WriteLine("| Curve to 1%, loads 0.5 to 0.95 | Customers | First call, s | Again, s | One thread, s |\n| --- | --: | --: | --: | --: |");
        foreach (var (name, model) in models)
        {
            var study = model.Curve(Measure.Wait).Over(load, 0.5, 0.95);
            double first = Seconds(() => study.Run());
            double[] best = Best(() => Seconds(() => study.Run()), () => Seconds(() => study.Threads(1).Run()));
            Console.WriteLine($"| {name} | {study.Run().Customers:0.0e0} | {first:F2} | {best[0]:F2} | {best[1]:F2} |");
        }
    }

    private static void PrintThroughput()
    {
        var baseline = Peer.Baseline();
        (string Name, string Workload, QueueModel Model)[] rows =
        [
            ("M/M/1", "W1", Desk),
            ("M/M/10", "W2", Desk.ArrivalRate(9).Servers(10)),
            ("M/lognormal/1", null, Desk.Service(Dist.LogNormal(mean: 1, sd: 1))),
            ("M/empirical/1", null, Desk.Service(Dist.Empirical(Enumerable.Range(0, 101).Select(i => i / 50.0)))),
            ("M/M/100", null, Desk.ArrivalRate(90).Servers(100)),
        ];
        Console.WriteLine("\n| Load 0.9 | ns a customer | C, ns | Times as fast as C | Two threads over one |\n| --- | --: | --: | --: | --: |");
        foreach (var (name, workload, model) in rows)
        {
            var study = model.Simulate(Measure.Wait).Customers(Customers);
            bool compared = baseline is not null && workload is not null;
            double[] best = Best(
                () => Seconds(() => study.Threads(1).Run()), () => Seconds(() => study.Threads(2).Run()), () => compared ? baseline.Seconds(workload, Customers) : 0);
            string against = compared ? $"{1e9 * best[2] / Customers:F2} | {best[2] / best[0]:F2}" : " | ";
            Console.WriteLine($"| {name} | {1e9 * best[0] / Customers:F2} | {against} | {best[0] / best[1]:F2} |");
        }
    }

    private static void PrintMemory()
    {
        Console.WriteLine("\n| M/M/1, customers | Allocated, kB | Peak working set, MB |\n| --- | --: | --: |");
        foreach (double customers in new[] { 1e7, 1e8, 1e9, 1e10 })
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            Desk.Simulate(Measure.Wait).Customers(customers).Run();
            long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            using var process = Process.GetCurrentProcess();
            Console.WriteLine($"| {customers:0e0} | {allocated / 1e3:F0} | {process.PeakWorkingSet64 / 1e6:F0} |");
        }
    }
}
