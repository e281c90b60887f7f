namespace QueueLab.Benchmarks;

/// <summary>Measures how often 95% intervals hold the truth, over enough seeds that noise does not decide.</summary>
internal static class FullCoverage
{
    public static IReadOnlyList<CoverageCase> Cases { get; } =
    [
        .. FirstComeCases.All(),
        .. SystemCases.All(),
        .. RicherCases.All(),
        .. RicherCases.Quick(),
        .. BurstCases.All(),
        .. EventControlCases.All(),
        .. NetworkControlCases.All(),
        .. ProcessCases.All(),
        .. OutcomeCases.All(),
        .. DerivedCases.All(),
        .. FitCases.All(),
        .. ScalabilityCases.All(),
        .. InputCases.All(),
        .. SeekCases.All(),
        .. DecisionCases.All(),
        .. CurveCases.All(),
        .. BirthDeathCases.All(),
        .. ControlCases.All(),
        .. SensitivityCases.All(),
    ];

    /// <param name="names">Parts that a case's name must have. The word "quick" picks the cheap cases.</param>
    public static bool Print(string[] names)
    {
        Console.WriteLine("| Study | Worst | Mean |\n| --- | --: | --: |");
        List<(CoverageCase Study, double Worst, double Mean)> rows = [];
        foreach (var study in Cases.Where(study => names.All(name => name == "quick" ? study.Quick : study.Name.Contains(name, StringComparison.Ordinal))))
        {
            double[] coverage = study.Measure(study.Seeds);
            rows.Add((study, coverage.Min(), coverage.Average()));
            Console.WriteLine($"| {study.Name} | {100 * rows[^1].Worst:F1}% | {100 * rows[^1].Mean:F1}% |");
        }

        if (rows.Count == 0)
        {
            Console.WriteLine($"No case has \"{string.Join("\" and \"", names)}\" in its name.");
            return false;
        }

        double worst = rows.Min(row => row.Worst);
        double[] means = [.. rows.Where(row => !row.Study.IsGenerous).Select(row => row.Mean)];
        Console.WriteLine($"| All | {100 * worst:F1}% | {100 * rows.Average(row => row.Mean):F1}% |");
        return worst >= 0.92 && (means.Length == 0 || means.Average() is >= 0.94 and <= 0.97);
    }
}
