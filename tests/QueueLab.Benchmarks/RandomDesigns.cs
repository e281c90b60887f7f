using System.Diagnostics;

namespace QueueLab.Benchmarks;

/// <summary>Optimises random design problems of degree 1 to 8, with poles, variances and costs, and checks each one's proof.</summary>
internal static class RandomDesigns
{
    private const int Problems = 500;

    public static (string Criterion, DesignPlan Plan) Draw(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double pole = Math.Pow(10, Between(-2, 3)), from = pole * Between(0.02, 0.6), to = pole * Between(0.7, 0.99), width = to - from;
        double order = Between(0.5, 2), growth = Between(0, 5), ripple = Between(0, 0.5),
            waves = Between(0, 12), slope = Between(0, 10), dearness = Between(0, 1);

        var form = Metamodel.Polynomial(random.Next(1, 9)).WithPole(pole, order)
            .WithVariance(x => x * Math.Pow(1 - x / pole, -growth) * (1 + ripple * Math.Sin(waves * x / pole)));
        form = random.Next(4) == 0 ? form.Through(0, 0) : form;
        (string Name, Criterion Criterion)[] criteria =
        [
            ("average variance", Criterion.AverageVariance()),
            ("average over another range", Criterion.AverageVariance(from + width * Between(0, 0.5), (to + pole) / 2)),
            ("relative variance", Criterion.AverageVariance().RelativeTo(x => x / (pole - x))),
            ("determinant", Criterion.Determinant),
            ("at saturation", Criterion.VarianceAtSaturation),
            ("unknown pole", Criterion.VarianceOfPole),
            ("at a point outside", Criterion.VarianceAt(to + (pole - to) * Between(0.1, 0.9))),
            ("at a point inside", Criterion.VarianceAt(Between(from, to))),
            ("slope", Criterion.VarianceOfSlope(Between(from, to))),
        ];
        var (name, criterion) = criteria[seed % criteria.Length];
        return (name, Design.For(criterion == Criterion.VarianceOfPole ? form.WithUnknownPole() : form)
            .Over(from, to).Minimize(criterion).Cost(x => (1 + slope * x / pole) * Math.Pow(1 - x / pole, -dearness)));
    }

    public static bool Print()
    {
        var results = Enumerable.Range(1, Problems).Select(Draw).Select(problem =>
        {
            long start = Stopwatch.GetTimestamp();
            return (problem.Criterion, problem.Plan.Optimize().Efficiency, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }).ToArray();

        Console.WriteLine("| Criterion | Problems | Least proven efficiency | Below 0.9999 | Median ms | Longest ms |\n| --- | --: | --: | --: | --: | --: |");
        foreach (var group in results.GroupBy(result => result.Criterion).Concat(results.GroupBy(_ => "All")))
        {
            double[] times = [.. group.Select(result => result.TotalMilliseconds).Order()];
            Console.WriteLine(
                $"| {group.Key} | {times.Length} | {group.Min(result => result.Efficiency):F6} | {group.Count(result => result.Efficiency < 0.9999)} | " +
                $"{times[times.Length / 2]:F1} | {times[^1]:F0} |");
        }

        return results.All(result => result.Efficiency >= 0.9999) && results.Count(result => result.TotalMilliseconds < 50) > Problems / 2;
    }
}
