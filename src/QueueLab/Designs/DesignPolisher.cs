using MathNet.Numerics.LinearAlgebra;

namespace QueueLab;

/// <summary>Which of a design's points may not move.</summary>
internal enum Held
{
    Nothing,
    Ends,
    Points,
}

/// <summary>Moves a design's points and log-shares together to the nearest minimum of ln Φ, by Newton's method within a trust region.</summary>
internal static class DesignPolisher
{
    private const int MostSteps = 100;

    public static Support Polish(DesignProblem problem, Support support, Held held)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            support = Tidy(problem, support, held);
            if (Improve(problem, support, held) is not { } better)
            {
                break;
            }

            support = better;
        }

        return support;
    }

    private static Support? Improve(DesignProblem problem, Support support, Held held)
    {
        // A point moves in units of the gap to its nearest neighbour, so every variable has about the same scale.
        int n = support.Count;
        double[] gaps = [.. Enumerable.Range(0, n).Select(i => Gap(problem, support, i))];
        Support Moved(Func<int, double> move) => Support.Of(Enumerable.Range(0, n).Select(i =>
            (move(i) == 0
                ? support.Points[i]
                : Math.Clamp(support.Points[i] + gaps[i] * move(i), problem.From, problem.To), support.Shares[i] * Math.Exp(move(n + i)))));

        double[] gradient = Gradient(problem, support, gaps);
        bool pinEnds = held is Held.Ends;
        bool IsHeld(int i) => i < n && (held is Held.Points ||
            (support.Points[i] == problem.From && (pinEnds || gradient[i] > 0)) || (support.Points[i] == problem.To && (pinEnds || gradient[i] < 0)));
        int[] free = [.. Enumerable.Range(0, 2 * n).Where(i => !IsHeld(i))];

        // Dividing by the root of the share evens out the curvature between points with much and with little of the budget.
        double[] scale = [.. free.Select(i => 1 / Math.Sqrt(support.Shares[i % n]))];
        var slope = Vector<double>.Build.Dense(free.Length, a => gradient[free[a]] * scale[a]);
        if (slope.Select((value, a) => Math.Abs(value * scale[a])).Max() < 1e-7)
        {
            return null;
        }

        var curvature = Matrix<double>.Build.DenseOfColumnArrays(free.Select((variable, b) =>
        {
            double nudge = variable < n && support.Points[variable] + 1e-5 * gaps[variable] > problem.To ? -1e-5 : 1e-5;
            double[] nudged = Gradient(problem, Moved(i => i == variable ? nudge : 0), gaps);
            return free.Select((i, a) => (nudged[i] - gradient[i]) / nudge * scale[a] * scale[b]).ToArray();
        }));
        if (!curvature.ForAll(double.IsFinite))
        {
            return null;
        }

        // Taking the eigenvalues' sizes makes the step go downhill near a saddle too.
        var eigen = ((curvature + curvature.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var along = eigen.EigenVectors.TransposeThisAndMultiply(slope);
        double current = problem.Assess(support).Value;
        for (double damping = 1e-4; damping < 1e6; damping *= 10)
        {
            var direction = eigen.EigenVectors * along.MapIndexed((a, value) => -value / (Math.Abs(eigen.EigenValues[a].Real) + damping));
            double[] move = new double[2 * n];
            for (int a = 0; a < free.Length; a++)
            {
                // A third of the gap keeps points from crossing.
                double reach = free[a] < n ? 1 / 3.0 : 2;
                move[free[a]] = Math.Clamp(direction[a] * scale[a], -reach, reach);
            }

            var candidate = Moved(i => move[i]);
            if (problem.Assess(candidate).Value < current * (1 - 1e-14))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>The slope of ln Φ is -pᵢ φ′(xᵢ) for a point, and -pᵢ (φ(xᵢ) - 1) for a log-share.</summary>
    private static double[] Gradient(DesignProblem problem, Support support, double[] gaps)
    {
        var assessment = problem.Assess(support);
        int n = support.Count;
        double[] gradient = new double[2 * n];
        for (int i = 0; i < n; i++)
        {
            double x = support.Points[i], left = Math.Max(x - 1e-6 * gaps[i], problem.From), right = Math.Min(x + 1e-6 * gaps[i], problem.To);
            gradient[i] = -support.Shares[i] * gaps[i] * (assessment.Sensitivity(right) - assessment.Sensitivity(left)) / (right - left);
            gradient[n + i] = -support.Shares[i] * (assessment.Sensitivity(x) - 1);
        }

        return gradient;
    }

    private static double Gap(DesignProblem problem, Support support, int i) => Math.Min(
        i > 0 ? support.Points[i] - support.Points[i - 1] : problem.To - problem.From,
        i < support.Count - 1 ? support.Points[i + 1] - support.Points[i] : problem.To - problem.From);

    /// <summary>While there are points to spare, merges one that has met its neighbour or lost its share into the nearest.</summary>
    private static Support Tidy(DesignProblem problem, Support support, Held held)
    {
        int spare = Enumerable.Range(0, support.Count)
            .OrderBy(i => support.Shares[i])
            .FirstOrDefault(i => support.Shares[i] < 1e-9 || (held is not Held.Points && Gap(problem, support, i) < 1e-4 * (problem.To - problem.From)), -1);
        if (spare < 0 || support.Count <= problem.Terms)
        {
            return support;
        }

        var others = support.Pairs().Where((_, i) => i != spare).ToArray();
        var nearest = others.MinBy(pair => Math.Abs(pair.Point - support.Points[spare]));
        return Tidy(problem, Support.Of(others.Select(pair => pair == nearest ? (pair.Point, pair.Share + support.Shares[spare]) : pair)), held);
    }
}
