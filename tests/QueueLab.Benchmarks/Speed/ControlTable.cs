using static QueueLab.Benchmarks.Stopwatches;
using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>What controls are worth on the models that people run, and whether they move the mean.</summary>
internal static class ControlTable
{
    private static readonly Dist Skewed = Dist.LogNormal(mean: 1, sd: 1);

    private static readonly QueueModel Hour =
        Model.Queue().ArrivalRate(50).Servers(50).Service(Skewed).Patience(Dist.Exponential(mean: 2));

    public static IReadOnlyList<(string Name, Model Model, Measure Measure)> Rows { get; } =
    [
        ("A call centre's hour, wait", Hour, Wait),
        ("… abandoned", Hour, Abandoned),
        ("… late by 0.2", Hour, Late(0.2)),
        ("… 99% quantile of the wait", Hour, Wait.Quantile(0.99)),
        ("A call centre's day, wait", Day(), Wait),
        ("M/G/50/50, blocked", Model.Queue().ArrivalRate(45).Servers(50).WaitingRoom(0).Service(Skewed), Blocked),
        ("Ten stations in line, wait", Trial.Line(10, 0.8), Wait),
    ];

    public static void Print(int seeds, string partOfName = "")
    {
        const double Customers = 2e6;
        Console.WriteLine("\n| | Off, ns a customer | On | Times less variance | Times the efficiency |");
        Console.WriteLine("| --- | --: | --: | --: | --: |");
        foreach (var (name, model, measure) in Rows.Where(row => row.Name.Contains(partOfName, StringComparison.Ordinal)))
        {
            var study = model.Simulate(measure).Customers(Customers).Threads(1);

            // By turns, so that a busy spell meets both alike.
            var pairs = Enumerable.Range(1, seeds)
                .Select(seed => (On: Timed(study.Seed(seed), measure), Off: Timed(study.Seed(seed).VarianceReduction(false), measure)))
                .ToArray();
            double gain = Variance([.. pairs.Select(pair => pair.Off.Value)]) / Variance([.. pairs.Select(pair => pair.On.Value)]);
            double timeOn = 1e9 * Median(pairs.Select(pair => pair.On.Seconds)) / Customers;
            double timeOff = 1e9 * Median(pairs.Select(pair => pair.Off.Seconds)) / Customers;
            Console.WriteLine($"| {name} | {timeOff:F0} | {timeOn:F0} | {gain:N0} | {gain * timeOff / timeOn:N0} |");
        }
    }

    /// <summary>The mean error over seeds, which shows a bias far smaller than one interval does. False if there is one.</summary>
    public static bool PrintBias(int seeds, string partOfName)
    {
        const double Precision = 0.002;
        const double Plausible = 3.5;
        Console.WriteLine("| | Exact | Mean error, % | In standard errors | Covered |\n| --- | --: | --: | --: | --: |");
        bool isUnbiased = true;
        foreach (var station in BirthDeathCases.Stations.Where(one => one.Name.Contains(partOfName, StringComparison.Ordinal)))
        {
            var study = station.Study.UntilPrecision(Precision);
            Estimate[] all = [.. Enumerable.Range(1, seeds).AsParallel().Select(seed => study.Seed(seed).Run()[station.Measure])];
            double truth = station.Truth.Value;
            double[] errors = Array.ConvertAll(all, estimate => estimate.Value / truth - 1);
            double score = errors.Average() / Math.Sqrt(Variance(errors) / seeds);
            isUnbiased &= Math.Abs(score) < Plausible;
            int covered = all.Count(estimate => estimate.Contains(truth));
            Console.WriteLine($"| {station.Name} | {truth:G7} | {100 * errors.Average():F4} | {score:F1} | {covered} of {seeds} |");
        }

        return isUnbiased;
    }

    /// <summary>λ = 15 + 15 sin(πt/48) until 48, with 30 servers from 12 to 36 and otherwise 20.</summary>
    private static QueueModel Day() => Model.Queue()
        .ArrivalRate(Schedule.Every(0.5, Enumerable.Range(0, 96).Select(i => 15 + 15 * Math.Sin(Math.PI * (i + 0.5) / 96))))
        .Servers(Schedule.Steps((0, 20), (12, 30), (36, 20)))
        .Service(Skewed)
        .Until(48);

    private static (double Value, double Seconds) Timed(SimulationStudy study, Measure measure)
    {
        double value = 0;
        double seconds = CpuSeconds(() => value = study.Run()[measure].Value);
        return (value, seconds);
    }

    private static double Variance(double[] values) => MathNet.Numerics.Statistics.Statistics.Variance(values);

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
