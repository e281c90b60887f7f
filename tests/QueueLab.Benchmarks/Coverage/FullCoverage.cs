namespace QueueLab.Benchmarks;

/// <summary>Measures how often 95% intervals hold the truth, over enough seeds that noise does not decide.</summary>
internal static class FullCoverage
{
    public static IReadOnlyList<CoverageCase> Cases { get; } =
        [.. FirstComeCases.All(), .. SystemCases.All(), .. OutcomeCases.All(), .. FitCases.All(), .. CurveCases.All()];

    public static bool Print(string[] names)
    {
        Console.WriteLine("| Study | Worst | Mean |\n| --- | --: | --: |");
        List<double> worsts = [], means = [];
        foreach (var study in Cases.Where(study => names.All(study.Name.Contains)))
        {
            double[] coverage = study.Measure(study.Seeds);
            worsts.Add(coverage.Min());
            means.Add(coverage.Average());
            Console.WriteLine($"| {study.Name} | {100 * worsts[^1]:F1}% | {100 * means[^1]:F1}% |");
        }

        if (means.Count == 0)
        {
            Console.WriteLine($"No case has \"{string.Join("\" and \"", names)}\" in its name.");
            return false;
        }

        Console.WriteLine($"| All | {100 * worsts.Min():F1}% | {100 * means.Average():F1}% |");

        // Allowances for rare events and sharp bends are meant to be generous, so only the typical case has an upper limit.
        return (means.Count < 20 || means.Order().ElementAt(means.Count / 2) <= 0.97) && worsts.Min() >= 0.92 && means.Average() >= 0.94;
    }
}
