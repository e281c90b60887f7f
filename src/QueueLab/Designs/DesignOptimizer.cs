namespace QueueLab;

/// <summary>Finds the optimal design: a rough one on a grid, then polished, with points added until its certificate holds.</summary>
internal static class DesignOptimizer
{
    private const int Candidates = 161;
    private const int MultiplicativeSteps = 60;
    private const int MostAdditions = 30;
    private const double Tolerance = 1e-5;

    public static Support Optimize(DesignProblem problem)
    {
        var support = DesignPolisher.Polish(problem, Rough(problem), pinEnds: false);
        for (int added = 0; added < MostAdditions; added++)
        {
            var (place, height) = problem.Assess(support).Peak();
            if (height <= 1 + Tolerance)
            {
                break;
            }

            support = DesignPolisher.Polish(problem, Support.Of([.. support.Pairs(), (place, 0.01)]), pinEnds: false);
        }

        return support;
    }

    /// <summary>The best design with one point for each term and a point at each end, whose fit never extrapolates.</summary>
    public static Support OptimizePinned(DesignProblem problem)
    {
        var free = Optimize(problem);
        var start = Support.Of(free.Pairs().OrderByDescending(pair => pair.Share).Take(problem.Terms));
        return DesignPolisher.Polish(problem, start with { Points = [problem.From, .. start.Points[1..^1], problem.To] }, pinEnds: true);
    }

    /// <summary>The multiplicative algorithm (Silvey, Titterington and Torsney 1978) gathers the shares round the optimal points.</summary>
    private static Support Rough(DesignProblem problem)
    {
        double[] grid = Grid.Chebyshev(problem.From, problem.To, Candidates);
        double[][] information = [.. grid.Select(problem.Information)];
        double[] shares = [.. grid.Select(_ => 1.0 / Candidates)], heights = [];
        for (int step = 0; step < MultiplicativeSteps; step++)
        {
            heights = [.. information.Select(problem.Assess(information, shares).Sensitivity)];
            double[] raised = [.. shares.Zip(heights, (share, height) => Math.Max(share * Math.Sqrt(height), 1e-100))];
            double total = raised.Sum();
            shares = [.. raised.Select(share => share / total)];
        }

        double[] peaks = [.. Assessment.LocalMaxima(heights).Where(i => heights[i] > 0.9).Select(i => grid[i])];
        if (peaks.Length < problem.Terms)
        {
            peaks = Grid.Chebyshev(problem.From, problem.To, problem.Terms);
        }

        var nearest = grid.Zip(shares).ToLookup(pair => peaks.MinBy(peak => Math.Abs(peak - pair.First)), pair => pair.Second);
        return Support.Of(peaks.Select(peak => (peak, nearest[peak].Sum() + 1e-6)));
    }
}
