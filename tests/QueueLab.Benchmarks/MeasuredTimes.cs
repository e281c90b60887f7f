using System.Globalization;

namespace QueueLab.Benchmarks;

internal static class MeasuredTimes
{
    /// <summary>The 110 service times, in seconds, collected at the University of Richmond and published with the R package simEd.</summary>
    public static double[] TylersGrill(string folder) =>
    [
        .. File.ReadLines(Path.Combine(folder, "tylers-grill.csv")).Skip(1)
            .Select(line => line.Split(',').ElementAtOrDefault(1))
            .Where(cell => !string.IsNullOrWhiteSpace(cell))
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
    ];
}
