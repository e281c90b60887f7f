using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>What the richer stations cost beside a plain one on the events engine, as ratios in one run.</summary>
internal static class FeatureCosts
{
    private const double Customers = 1e6;
    private const int Rounds = 15;

    private static readonly QueueModel Ten = Trial.Server.Servers(10);
    private static readonly QueueModel TwoClasses = Ten.Class("a", c => c.ArrivalRate(5)).Class("b", c => c.ArrivalRate(4));

    /// <summary>False if a ratio is past its limit.</summary>
    public static bool Print()
    {
        var plain = Ten.ArrivalRate(9);
        var pools = TwoClasses.Pool("p", p => p.Servers(4).Serves("a")).Pool("q", p => p.Servers(6).Serves("b").Serves("a"));
        Console.WriteLine("| For each visit | ns | Plain, ns | Ratio | Bytes for each further customer |\n| --- | --: | --: | --: | --: |");
        bool[] features =
        [
            Row("two pools", pools, TwoClasses, limit: 2),
            Row("two pools, by priority", pools.Discipline(Discipline.Priority), TwoClasses.Discipline(Discipline.Priority), limit: 2),
            Row("retries", plain.ArrivalRate(8).WaitingRoom(0).Retries(Dist.Exponential(mean: 1)), plain, limit: 2),
            Row("batches of 2 to 4", plain.ServiceRate(0.3).ServeInBatches(2, 4), plain, limit: 2),
        ];

        Console.WriteLine("\n| Separate lines | 1,000 servers, ns | 10, ns | Ratio | Bytes for each further customer |\n| --- | --: | --: | --: | --: |");
        Pick[] picks = [Pick.RoundRobin, Pick.Random, Pick.ShortestOf(2), Pick.Shortest, Pick.By(line => line.Present)];
        static QueueModel Farm(int servers, Pick pick) => Trial.Server.ArrivalRate(0.8 * servers).Servers(servers).SeparateLines(pick);
        bool[] balancers = [.. picks.Select(pick => Row(pick.ToString(), Farm(1000, pick), Farm(10, pick), limit: 3))];
        return features.Concat(balancers).All(isKept => isKept);
    }

    private static bool Row(string name, Model model, Model other, double limit)
    {
        var (own, theirs) = (Timer(model), Timer(other));
        (double Own, double Other)[] times = [.. Enumerable.Range(0, Rounds).Select(_ => (own(), theirs()))];
        double ratio = times.Select(round => round.Own / round.Other).Order().ElementAt(Rounds / 2);
        long before = GC.GetAllocatedBytesForCurrentThread();
        own();
        double bytes = (GC.GetAllocatedBytesForCurrentThread() - before) / Customers;
        Console.WriteLine(
            $"| {name} | {times.Min(round => round.Own):F1} | {times.Min(round => round.Other):F1} | {ratio:F2} | {bytes:F3} |");
        return ratio <= limit;
    }

    /// <summary>Each call takes one run further, and gives its time for a visit. A first stretch warms it up.</summary>
    private static Func<double> Timer(Model model)
    {
        var system = ((IQueueing)model).Traffic.System;
        double visits = system.HasTransits ? model.Simulate(Measure.Attempts).Run()[Measure.Attempts].Value : 1;
        var driver = new RunDriver(new(system, [Measure.Wait.Probe], new()));
        driver.Start(StreamKey.FromSeed(1), [new(Statistic.Mean, 1)], default);
        double Time() =>
            1e9 * CpuSeconds(() => driver.ContinueToArrival(driver.Run.Arrivals + (long)Customers, default)) / (visits * Customers);

        Time();
        return Time;
    }
}
