using System.Runtime.InteropServices;
using static QueueLab.Benchmarks.Stopwatches;
using static QueueLab.Benchmarks.Trial;

namespace QueueLab.Benchmarks;

/// <summary>Every table of the manual's page on performance.</summary>
internal static class SpeedBenchmark
{
    public static void Print(int seeds)
    {
        Console.Write($"{Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture}, {Lanes.NativeBits}-bit vectors, ");
        Console.WriteLine($".NET {Environment.Version}, {seeds} seeds\n");
        PeerTable.Print(seeds);
        ControlTable.Print(seeds);
        PrintCurves();
        PrintLaws();
        PrintGrowth();
        PrintMemory();
    }

    private static void PrintCurves()
    {
        var load = new Parameter("load", 0.5);
        List<(string, QueueModel)> models = [("M/M/1", Trial.Server.ArrivalRate(load))];
        if (Peer.Variable("QUEUELAB_DATA") is { } folder)
        {
            var grill = Dist.Empirical(MeasuredTimes.TylersGrill(folder));
            models.Add(("Tyler's Grill, 3 servers", Model.Queue().ArrivalRate(3 * load / grill.Mean).Service(grill).Servers(3)));
        }

        Console.WriteLine("\n| Curve to 1%, loads 0.5 to 0.99 | Controls | Customers | One thread, s | Reached 1% |");
        Console.WriteLine("| --- | --- | --: | --: | --- |");
        foreach (var (name, model) in models)
        {
            var study = model.Curve(Measure.Wait).Over(load, 0.5, 0.99).Threads(1);
            CurveResult result = null;
            Row("on", Best(() => CpuSeconds(() => result = study.Run()))[0]);

            // With no controls it takes many seconds, so one model is enough.
            if (name == models[^1].Item1)
            {
                Row("off", CpuSeconds(() => result = study.VarianceReduction(false).Run()));
            }

            void Row(string controls, double seconds)
            {
                bool reached = !result.Warnings.Any(warning => warning.Contains("was not reached", StringComparison.Ordinal));
                Console.WriteLine($"| {name} | {controls} | {result.Customers:0.0e0} | {seconds:F3} | {(reached ? "yes" : "no")} |");
            }
        }
    }

    private static void PrintLaws()
    {
        const double Customers = 4e7;
        var desk = Trial.Server.ArrivalRate(0.9);
        Model[] models =
        [
            desk.Service(Dist.LogNormal(mean: 1, sd: 1)),
            desk.Service(Dist.Empirical(Enumerable.Range(0, 101).Select(i => i / 50.0))),
            desk.ArrivalRate(90).Servers(100),
        ];
        Console.WriteLine("\n| Lanes engine, load 0.9 | M/lognormal/1 | M/empirical/1 | M/M/100 |\n| --- | --: | --: | --: |");
        var times = models.Select(model => $"{Nanoseconds(Plain(model).Customers(Customers), Customers):F1}");
        Console.WriteLine($"| ns a customer | {string.Join(" | ", times)} |");
    }

    private static void PrintGrowth()
    {
        Console.WriteLine("\n| ns an event at load 0.8 | 10 | 100 | 1,000 |\n| --- | --: | --: | --: |");
        Console.WriteLine($"| Servers, events engine | {Row(OnEvents, size => (Trial.Server.ArrivalRate(0.8 * size).Servers(size), 2))} |");

        // Each customer crosses ten stations, whatever the number of such lines side by side.
        Console.WriteLine($"| Stations, events engine | {Row(OnEvents, size => (Line(size, 0.8, length: 10), 11))} |");
        Console.WriteLine($"| Stations, recursion | {Row(Plain, size => (Line(size, 0.8, length: 10), 11))} |");

        static string Row(Func<Model, SimulationStudy> study, Func<int, (Model Model, int Events)> build) => string.Join(" | ", new[] { 10, 100, 1000 }.Select(size =>
        {
            var (model, events) = build(size);
            double customers = Math.Max(Math.Round(1e7 / events), 1500.0 * size);
            return $"{Nanoseconds(study(model).WarmUp(100L * size).Replications(2).Customers(customers), customers * events):F0}";
        }));
    }

    private static void PrintMemory()
    {
        Console.WriteLine("\n| Memory | Customers | Allocated, kB |\n| --- | --: | --: |");
        foreach (var (trial, customers) in new[] { (All[0], 1e7), (All[0], 1e9), (All[3], 1e6), (All[3], 2e7) })
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            trial.Model.Simulate(Measure.Wait).Replications(32).Customers(customers).Run();
            long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            Console.WriteLine($"| {trial.Name} | {customers:0e0} | {allocated / 1e3:N0} |");
        }
    }

    private static double Nanoseconds(SimulationStudy study, double steps) => 1e9 * Best(() => CpuSeconds(() => study.Run()))[0] / steps;
}
