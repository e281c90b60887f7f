using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>The events engine on one thread: against Sim#, and as systems grow.</summary>
internal static class EventsBenchmark
{
    private const double Customers = 1e7;
    private const double PeerCustomers = 1e6;

    private static readonly QueueModel Server = Model.Queue().ServiceRate(1);

    public static void Print()
    {
        PrintWorkloads();
        PrintGrowth();
    }

    private static void PrintWorkloads()
    {
        var simSharp = Peer.SimSharp();
        (string Name, string Workload, Model Model)[] rows =
        [
            ("M/M/1", "W1", Server.ArrivalRate(0.9)),
            ("M/M/10", "W2", Server.ArrivalRate(9).Servers(10)),
            ("M/M/1, shortest first", "W3", Server.ArrivalRate(0.9).Discipline(Discipline.ShortestFirst)),
            ("Three stations, 10% fed back", "W4", Line(3, 0.72).Route("2", "0", 0.1)),
        ];
        Console.WriteLine("\n| Events engine | ns a customer | Sim#, ns | Times as fast as Sim# | Bytes for each further customer |\n| --- | --: | --: | --: | --: |");
        foreach (var (name, workload, model) in rows)
        {
            var study = OnEvents(model);
            double[] best = Best(() => Seconds(() => study.Customers(Customers).Run()) / Customers, () => simSharp?.Seconds(workload, PeerCustomers) / PeerCustomers ?? 0);
            double bytes = (Allocated(study.Replications(16).Customers(2 * Customers)) - Allocated(study.Replications(16).Customers(Customers))) / Customers;
            Console.WriteLine($"| {name} | {1e9 * best[0]:F0} | {(simSharp is null ? " | " : $"{1e9 * best[1]:F0} | {best[1] / best[0]:F1}")} | {bytes:F3} |");
        }
    }

    private static void PrintGrowth()
    {
        Console.WriteLine("\n| ns an event, at load 0.8 | 10 | 100 | 1,000 |\n| --- | --: | --: | --: |");
        Console.WriteLine($"| Servers | {Row(size => (Server.ArrivalRate(0.8 * size).Servers(size), 2))} |");

        // Each customer crosses ten stations, whatever the number of such lines side by side.
        Console.WriteLine($"| Stations | {Row(size => (Line(size, 0.8, length: 10), 11))} |");

        static string Row(Func<int, (Model Model, int Events)> build) => string.Join(" | ", new[] { 10, 100, 1000 }.Select(size =>
        {
            var (model, events) = build(size);
            double customers = Math.Max(Math.Round(2e7 / events), 8000.0 * size);
            var study = OnEvents(model).Replications(8).Customers(customers);
            return $"{1e9 * Best(() => Seconds(() => study.Run()))[0] / (customers * events):F0}";
        }));
    }

    private static NetworkModel Line(int stations, double rate, int length = int.MaxValue) => Enumerable.Range(0, stations).Aggregate(
        Model.Network(), (network, i) => i % length == 0 ? network.Station($"{i}", Server.ArrivalRate(rate)) : network.Station($"{i}", Server).Route($"{i - 1}", $"{i}"));

    /// <summary>Simulate's own study, except that a plain queue is kept off the lanes engine.</summary>
    private static SimulationStudy OnEvents(Model model) => new SimulationStudy(new(model, [Measure.Wait]) { Options = new(NeedsEvents: true) }).Threads(1);

    private static double Allocated(SimulationStudy study)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        study.Run();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
