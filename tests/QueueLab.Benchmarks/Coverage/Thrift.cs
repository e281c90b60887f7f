namespace QueueLab.Benchmarks;

/// <summary>How many times more customers an even grid of raw means needs to match a curve's average variance, for M/M/1.</summary>
internal static class Thrift
{
    private const double Budget = 1e6;

    public static bool Print()
    {
        double saving = Saving(seeds: 10_000);
        Console.WriteLine($"An even ten-point grid needs {saving:F2} times the customers of a curve with a budget of {Budget:N0}.");
        return saving >= 4;
    }

    public static double Saving(int seeds)
    {
        var load = new Parameter("load", 0.5);
        var study = Model.Queue().ArrivalRate(load).ServiceRate(1).Curve(Measure.Wait).Over(load, 0.5, 0.95).Customers(Budget).Threads(1)
            .VarianceReduction(false);
        double[] loads = Grid.Even(0.5, 0.95, 10);
        double ours = Enumerable.Range(1, seeds).AsParallel().Select(seed => study.Seed(seed).Run())
            .Average(curve => loads.Average(x => Math.Pow(curve.At(x).Value - x / (1 - x), 2)));

        // The grid gets its best case: no warm-up, no bias, and the exact variance constant of Daley (1968).
        double grid = loads.Average(x => x * (2 + 5 * x - 4 * x * x + x * x * x) / Math.Pow(1 - x, 4) / (Budget / loads.Length));
        return grid / ours;
    }
}
