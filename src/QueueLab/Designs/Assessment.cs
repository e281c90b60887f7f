namespace QueueLab;

/// <summary>
/// How good a design is. By the equivalence theorem (Kiefer 1974) it is optimal exactly when its sensitivity φ is at most 1
/// everywhere, and any design's efficiency is at least 1/max φ.
/// </summary>
/// <param name="problem">What is minimised.</param>
/// <param name="value">The criterion Φ, for a budget of 1.</param>
/// <param name="kernel">The rows of K, where φ(x) = |K u(x)|² / divisor.</param>
/// <param name="divisor">Φ for a variance, and the number of terms for the determinant.</param>
internal sealed class Assessment(DesignProblem problem, double value, double[][] kernel, double divisor)
{
    private const int SearchPoints = 1001;

    public double Value => value;

    public double Sensitivity(double x) => Sensitivity(problem.Information(x));

    public double Sensitivity(double[] information)
    {
        double sum = 0;
        foreach (double[] row in kernel)
        {
            double product = Combination.Dot(row, information);
            sum += product * product;
        }

        return sum / divisor;
    }

    /// <summary>The highest sensitivity in the region, and its place.</summary>
    public (double Place, double Height) Peak()
    {
        double[] grid = Grid.Chebyshev(problem.From, problem.To, SearchPoints);
        return LocalMaxima([.. grid.Select(Sensitivity)])
            .SelectMany(i => Grid.Even(grid[Math.Max(i - 1, 0)], grid[Math.Min(i + 1, grid.Length - 1)], 41))
            .Select(x => (Place: x, Height: Sensitivity(x)))
            .MaxBy(candidate => candidate.Height);
    }

    public double Efficiency() => Math.Min(1, 1 / Peak().Height);

    public static IEnumerable<int> LocalMaxima(double[] heights) => Enumerable.Range(0, heights.Length)
        .Where(i => (i == 0 || heights[i] > heights[i - 1]) && (i == heights.Length - 1 || heights[i] >= heights[i + 1]));
}
