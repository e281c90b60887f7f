using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>The four workloads written as stories, with controls off, beside Sim# and the same models with routes.</summary>
internal static class ProcessTable
{
    private const double LeastOverSimSharp = 6;
    private const double MostBytes = 200;

    /// <summary>False if a figure is past its limit.</summary>
    public static bool Print()
    {
        var simSharp = Peer.SimSharp();
        Model[] stories =
        [
            OneVisit(0.9, Trial.Server),
            OneVisit(9, Trial.Server.Servers(10)),
            OneVisit(0.9, Trial.Server.Discipline(Discipline.ShortestFirst)),
            LineWithFeedback(),
        ];
        Console.WriteLine("| | Stories, ns a customer | Routes, ns | Sim#, ns | Times as fast as Sim# | Bytes a customer |");
        Console.WriteLine("| --- | --: | --: | --: | --: | --: |");
        bool[] rows = [.. Trial.All.Zip(stories, (trial, model) => Row(trial, model, simSharp))];
        return rows.All(isKept => isKept);
    }

    private static ProcessModel OneVisit(double rate, QueueModel queue) => Model.Process(sim =>
    {
        var station = sim.Station("station", queue);
        sim.Source("customer", Model.Queue().ArrivalRate(rate), async me => await me.Use(station));
    });

    private static ProcessModel LineWithFeedback() => Model.Process(sim =>
    {
        Resource[] line = [.. sim.Stations("station", 3, Trial.Server)];
        sim.Source("customer", Model.Queue().ArrivalRate(0.72), async me =>
        {
            do
            {
                foreach (var station in line)
                {
                    await me.Use(station);
                }
            }
            while (me.Chance(0.1));
        });
    });

    private static bool Row(Trial trial, Model model, Peer simSharp)
    {
        double customers = Math.Min(2 * trial.Customers, 4e6);
        double theirCustomers = customers / 8;
        var study = Trial.Plain(model).Customers(customers);
        double[] best = Best(
            () => 1e9 * CpuSeconds(() => study.Run()) / customers,
            () => 1e9 * CpuSeconds(() => Trial.OnEvents(trial.Model).Customers(customers).Run()) / customers,
            () => 1e9 * simSharp?.Seconds(trial.Name, theirCustomers) / theirCustomers ?? double.NaN);
        var (own, routes, theirs) = (best[0], best[1], best[2]);

        long before = GC.GetTotalAllocatedBytes(precise: true);
        study.Run();
        double bytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / customers;
        string beside = simSharp is null ? "| " : $"{theirs:F0} | {theirs / own:F1}";
        Console.WriteLine($"| {trial.Name} | {own:F0} | {routes:F0} | {beside} | {bytes:F0} |");
        return bytes < MostBytes && (simSharp is null || theirs / own >= LeastOverSimSharp);
    }
}
