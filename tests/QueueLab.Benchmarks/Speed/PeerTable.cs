using static QueueLab.Benchmarks.Stopwatches;

namespace QueueLab.Benchmarks;

/// <summary>The four workloads through the public API, beside the peers.</summary>
internal static class PeerTable
{
    // Of the plain variance, each measures 255 degrees of freedom.
    private const int PlainRuns = 256;

    public static void Print(int seeds)
    {
        Peer[] peers = [Peer.Baseline(), Peer.SimSharp(), Peer.SimPy()];
        (string Label, double Value)[][] columns = [.. Trial.All.Select(trial => Column(trial, peers, seeds))];
        Console.WriteLine($"| | {string.Join(" | ", Trial.All.Select(trial => trial.Name))} |\n| --- | --: | --: | --: | --: |");
        foreach (var (row, (label, _)) in columns[0].Index().Where(row => !double.IsNaN(row.Item.Value)))
        {
            Console.WriteLine($"| {label} | {string.Join(" | ", columns.Select(column => Rounded(column[row].Value)))} |");
        }
    }

    /// <summary>Times a process's first study, with all its compiling, and answers as a peer does.</summary>
    public static void PrintFirstCall(string name)
    {
        double seconds = Seconds(() => Trial.All.Single(trial => trial.Name == name).Model.Simulate(Measure.Wait).Run());
        Console.WriteLine($"queuelab {name} default {seconds} s");
    }

    private static (string Label, double Value)[] Column(Trial trial, Peer[] peers, int seeds)
    {
        double customers = 4 * trial.Customers, onEvents = Math.Min(customers, 4e6), variance = 0;
        int seed = 0;
        double Theirs(int peer, double count) => 1e9 * peers[peer]?.Seconds(trial.Name, count) / count ?? double.NaN;
        var plain = Trial.Plain(trial.Model).Customers(customers);

        // About half a second on one thread. A second one takes some milliseconds to get going.
        var lengthy = plain.Replications(PlainRuns).Customers(trial.Name is "W1" or "W2" ? 10 * customers : customers);
        double[] best = Best(
            () => Theirs(0, customers),
            () => Theirs(1, onEvents / 8),
            () => Theirs(2, onEvents / 200),
            () => 1e9 * CpuSeconds(() => plain.Run()) / customers,
            () => 1e9 * CpuSeconds(() => Trial.OnEvents(trial.Model).Customers(onEvents).Run()) / onEvents,
            () => Seconds(() => variance += Math.Pow(plain.Replications(PlainRuns).Seed(++seed).Run()[Measure.Wait].StandardError, 2)),
            () => Seconds(() => lengthy.Run()),
            () => Seconds(() => lengthy.Threads(2).Run()),
            () => 1e3 * Peer.FirstCall.Seconds(trial.Name, 0));
        var (c, simSharp, simPy, off, events) = (best[0], best[1], best[2], best[3], best[4]);

        // The peers take a plain mean of the same model, so they have its variance, without the customers that a warm-up costs.
        double measured = customers - PlainRuns * trial.Model.Profile.WarmUp.Customers;
        var (on, squaredError) = Controlled(trial, seeds);
        double gain = variance / seed * measured / (squaredError * trial.Customers);
        return
        [
            ("C baseline, ns a customer", c),
            ("Sim#, ns", simSharp),
            ("SimPy, ns", simPy),
            ("QueueLab with controls off, ns", off),
            ("… times as fast as C", c / off),
            ("… times as fast as Sim#", simSharp / off),
            ("… times as fast as SimPy", simPy / off),
            ("QueueLab with controls on, ns", on),
            ("… times less variance", gain),
            ("… times the efficiency of C", gain * c / on),
            ("Events engine with controls off, ns", events),
            ("… times as fast as Sim#", simSharp / events),
            ("Two threads over one", best[6] / best[7]),
            ("First study in a process, to 1%, ms", best[8]),
        ];
    }

    /// <summary>The median time for a customer, and the mean squared error over seeds, which counts any bias too.</summary>
    private static (double Nanoseconds, double SquaredError) Controlled(Trial trial, int seeds)
    {
        var study = trial.Model.Simulate(Measure.Wait).Customers(trial.Customers).Threads(1);
        double exact = trial.Model.ExactOrNull(Measure.Wait).Value, squares = 0;
        void Run(int seed) => squares += Math.Pow(study.Seed(seed).Run()[Measure.Wait].Value - exact, 2);
        double[] times = [.. Enumerable.Range(1, seeds).Select(seed => CpuSeconds(() => Run(seed)))];
        return (1e9 * times.Order().ElementAt(seeds / 2) / trial.Customers, squares / seeds);
    }

    private static string Rounded(double value) => Digits.Significant(value, 3).ToString("#,0.###", null);
}
