namespace QueueLab;

/// <summary>Turns a budget into whole runs at given points.</summary>
internal static class WholeRuns
{
    /// <summary>Spreads the budget by the shares with at least one run each, rounds down, and spends what is left where it helps most.</summary>
    public static int[] Round(DesignProblem problem, Support support, double budget)
    {
        double[] costs = Costs(problem, support.Points, budget);
        double[] floors = [.. costs.Select((cost, i) => support.Shares[i] > 0 ? cost : 0)];
        RequireAffordable(budget, floors.Sum(), "one run at each point");
        int[] runs = [.. Allocation.Spread(budget, support.Shares, floors).Select((amount, i) => (int)(amount / costs[i]))];
        return Extend(problem, support.Points, runs, budget - runs.Zip(costs, (count, cost) => count * cost).Sum());
    }

    /// <summary>While a run is affordable, adds the one that lowers the criterion most for its cost. A point without runs gets none.</summary>
    public static int[] Extend(DesignProblem problem, double[] points, int[] start, double budget)
    {
        double[] costs = Costs(problem, points, budget);
        double[][] information = [.. points.Select(problem.Information)];
        int[] runs = [.. start];
        double Value(int point, int added) =>
            problem.Assess(information, [.. runs.Select((count, i) => costs[i] * (i == point ? count + added : count))]).Value;

        // Costs such as 0.1 do not add up exactly. Far from the end, runs are added in small batches, so no budget takes long.
        double slack = 1e-12 * (budget + costs.Max());
        int Batch(int point) => (int)Math.Max(1, budget / costs[point] / 200);
        while (Enumerable.Range(0, runs.Length).Where(i => runs[i] > 0 && costs[i] <= budget + slack).ToArray() is { Length: > 0 } affordable)
        {
            double current = Value(0, 0);
            int best = affordable.MaxBy(i => (current - Value(i, Batch(i))) / (Batch(i) * costs[i])), batch = Batch(best);
            runs[best] += batch;
            budget -= batch * costs[best];
        }

        return runs;
    }

    public static void RequireAffordable(double budget, double needed, string what) =>
        Require.That(budget >= needed * (1 - 1e-12), budget, nameof(budget), $"Give at least {Digits.Given(needed)}, which pays for {what}.");

    private static double[] Costs(DesignProblem problem, double[] points, double budget)
    {
        double[] costs = [.. points.Select(problem.Cost)];
        Require.That(budget / costs.Min() <= 1e9, budget, nameof(budget), "Give a budget that pays for at most a billion runs, or count in longer runs.");
        return costs;
    }
}
