namespace QueueLab;

/// <summary>Finds the optimal design: a rough one on a grid, then polished, with points added until its certificate holds.</summary>
internal static class DesignOptimizer
{
    private const int Candidates = 161;
    private const int MultiplicativeSteps = 60;
    private const int MostAdditions = 30;
    private const double Tolerance = 1e-5;

    // Each ridge costs about its own root in efficiency, and is the start for the next.
    private static readonly double[] Ridges = [1e-3, 1e-5, 1e-7, 1e-9, 1e-11];

    public static Support Optimize(DesignProblem problem) =>
        Eased(problem, Rough, (eased, start) => Complete(eased, start, Held.Nothing, assessment => assessment.Peak()));

    /// <summary>
    /// The best design with one point for each term and a point at each end, whose fit never extrapolates. An end whose value is known needs none.
    /// </summary>
    public static Support OptimizePinned(DesignProblem problem) => Eased(
        problem,
        eased =>
        {
            var start = Support.Of(
                Complete(eased, Rough(eased), Held.Nothing, assessment => assessment.Peak()).Pairs().OrderByDescending(pair => pair.Share).Take(problem.Terms));
            start.Points[0] = problem.IsInformative(problem.From) ? problem.From : start.Points[0];
            start.Points[^1] = problem.IsInformative(problem.To) ? problem.To : start.Points[^1];
            return start;
        },
        (eased, start) => DesignPolisher.Polish(eased, start, Held.Ends));

    /// <summary>The best shares for given, distinct points. Those that are not worth running get none.</summary>
    public static Support OptimizeShares(DesignProblem problem, IReadOnlyList<double> points)
    {
        double[] useful = [.. points.Where(problem.IsInformative).Order()];
        var best = Eased(
            problem,
            eased =>
            {
                var (shares, heights) = Gather(eased, useful);
                var kept = Assessment.LocalMaxima(heights).Union(Enumerable.Range(0, useful.Length).OrderByDescending(i => shares[i]).Take(problem.Terms));
                return Support.Of(kept.Select(i => (useful[i], shares[i] + 1e-6)));
            },
            (eased, start) =>
                Complete(eased, start, Held.Points, assessment => useful.Select(x => (Place: x, Height: assessment.Sensitivity(x))).MaxBy(at => at.Height)));
        return Support.Of(points.Select(x => (x, best.Pairs().Where(pair => pair.Point == x).Sum(pair => pair.Share))));
    }

    /// <summary>A singular optimum has no inverse to work with, so it is approached through ever smaller ridges.</summary>
    private static Support Eased(DesignProblem problem, Func<DesignProblem, Support> start, Func<DesignProblem, Support, Support> improve)
    {
        if (!problem.MayBeSingular)
        {
            return improve(problem, start(problem));
        }

        List<Support> path = [];
        foreach (var eased in Ridges.Select(problem.WithRidge))
        {
            path.Add(improve(eased, path.LastOrDefault() ?? start(eased)));
        }

        // Every design on the way bounds the optimum from below, and the nearest to singular need not do so best.
        double floor = path.Select(problem.Assess).Max(assessment => assessment.Value * assessment.Efficiency());
        return path.MinBy(support => problem.Assess(support).Value)! with { Floor = floor };
    }

    private static Support Complete(DesignProblem problem, Support start, Held held, Func<Assessment, (double Place, double Height)> peak)
    {
        var support = DesignPolisher.Polish(problem, start, held);
        for (int added = 0; added < MostAdditions; added++)
        {
            var assessment = problem.Assess(support);
            var (place, height) = peak(assessment);
            if (height <= 1 + Tolerance || support.Points.Contains(place))
            {
                break;
            }

            // The new point starts with the largest share that helps, so that no addition loses ground.
            var wider = Enumerable.Range(2, 7)
                .Select(digits => Support.Of([.. support.Pairs(), (place, Math.Pow(10, -digits))]))
                .FirstOrDefault(candidate => problem.Assess(candidate).Value < assessment.Value);
            if (wider is null)
            {
                break;
            }

            support = DesignPolisher.Polish(problem, wider, held);
        }

        return support;
    }

    private static Support Rough(DesignProblem problem)
    {
        double[] grid = Grid.Chebyshev(problem.From, problem.To, Candidates);
        var (shares, heights) = Gather(problem, grid);
        double[] peaks = [.. Assessment.LocalMaxima(heights).Where(i => heights[i] > 0.9).Select(i => grid[i])];
        if (peaks.Length < problem.Terms)
        {
            peaks = [.. Grid.Chebyshev(problem.From, problem.To, problem.Terms + problem.Form.KnownCount + 2).Where(problem.IsInformative)];
            problem.RequireEnough(peaks);
        }

        var nearest = grid.Zip(shares).ToLookup(pair => peaks.MinBy(peak => Math.Abs(peak - pair.First)), pair => pair.Second);
        return Support.Of(peaks.Select(peak => (peak, nearest[peak].Sum() + 1e-6)));
    }

    /// <summary>The multiplicative algorithm (Silvey, Titterington and Torsney 1978) gathers the shares round the optimal points.</summary>
    private static (double[] Shares, double[] Heights) Gather(DesignProblem problem, double[] grid)
    {
        double[][] information = [.. grid.Select(problem.Information)];
        double[] shares = [.. grid.Select(_ => 1.0 / grid.Length)], heights = [];
        for (int step = 0; step < MultiplicativeSteps; step++)
        {
            heights = [.. information.Select(problem.Assess(information, shares).Sensitivity)];
            double[] raised = [.. shares.Zip(heights, (share, height) => Math.Max(share * Math.Sqrt(height), 1e-100))];
            double total = raised.Sum();
            shares = [.. raised.Select(share => share / total)];
        }

        return (shares, heights);
    }
}
