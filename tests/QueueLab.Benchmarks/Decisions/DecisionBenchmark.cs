using System.Diagnostics;

namespace QueueLab.Benchmarks;

/// <summary>Measures the studies that decide against exact answers, over many seeds and on one thread.</summary>
internal static class DecisionBenchmark
{
    public static bool Print(string kind, int seeds, string name) => kind switch
    {
        "surfaces" => Surfaces(seeds, name),
        _ => false,
    };

    private static bool Surfaces(int seeds, string name)
    {
        Console.WriteLine("| Surface | Mean coverage | Worst point | Median half-width | Points | Customers | CPU seconds | Warned |");
        bool passes = true;
        foreach (var problem in SurfaceProblems.All.Where(problem => problem.Name.Contains(name, StringComparison.Ordinal)))
        {
            var tests = problem.Tests();
            var runs = Timed(seeds, seed => problem.Study.Seed(seed).Threads(1).Run());
            Estimate[][] bands = [.. runs.Select(run => tests.Select(test => run.Result.At(test.Setting)).ToArray())];
            double[] coverage = [.. tests.Select((test, i) => bands.Count(band => band[i].Contains(test.Truth)) / (double)seeds)];

            // All of these problems have the floor 0.01, or more where a service is longer than 1.
            double halfWidth = Median(bands.SelectMany(band => band.Select((at, i) => at.HalfWidth / (tests[i].Truth + 0.01))));
            Console.WriteLine(
                $"| {problem.Name} | {coverage.Average():P1} | {coverage.Min():P1} | {halfWidth:P2} | {runs.Average(run => run.Result.Points):F0} | " +
                $"{runs.Average(run => run.Result.Customers):0.0e0} | {Seconds(runs)} | {Warned(runs)} |");
            passes &= coverage.Average() >= 0.93 && coverage.Min() >= 0.9 && halfWidth <= 0.02;
        }

        return passes;
    }

    private static (TResult Result, double Seconds)[] Timed<TResult>(int seeds, Func<int, TResult> study) =>
    [
        .. Enumerable.Range(1, seeds).Select(seed =>
        {
            var before = Process.GetCurrentProcess().TotalProcessorTime;
            var result = study(seed);
            return (result, (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds);
        }),
    ];

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static string Seconds<TResult>((TResult Result, double Seconds)[] runs) =>
        $"{Median(runs.Select(run => run.Seconds)):F1}, at most {runs.Max(run => run.Seconds):F1}";

    private static string Warned<TResult>((TResult Result, double Seconds)[] runs)
        where TResult : StudyResult =>
        string.Join(", ", runs.SelectMany(run => run.Result.WarningIds.Distinct()).CountBy(id => id).Select(id => $"{id.Value} {id.Key}"));
}
