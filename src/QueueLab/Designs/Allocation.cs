namespace QueueLab;

/// <summary>How much effort each point gets, where effort nᵢ there gives its mean the variance vᵢ/nᵢ.</summary>
internal static class Allocation
{
    private const int BalancingSteps = 60;

    /// <summary>Spreads a total in proportion to the priorities, except that no point gets less than it already has.</summary>
    public static double[] Spread(double total, IReadOnlyList<double> priorities, IReadOnlyList<double> floors)
    {
        // Points join in the order in which a rising level reaches their floors.
        double level = 0, priority = 0, rest = total - floors.Sum();
        foreach (int i in Enumerable.Range(0, floors.Count).Where(i => priorities[i] > 0).OrderBy(i => floors[i] / priorities[i]))
        {
            if (priority > 0 && level <= floors[i] / priorities[i])
            {
                break;
            }

            (rest, priority) = (rest + floors[i], priority + priorities[i]);
            level = rest / priority;
        }

        return [.. floors.Select((floor, i) => Math.Max(floor, level * priorities[i]))];
    }

    /// <summary>
    /// About the least effort for which every demand holds: Σᵢ demands[j][i] / nᵢ ≤ 1 for each j. Raising the multipliers
    /// of the demands that fail, again and again, converges to the optimum; a last scaling makes all of them hold.
    /// </summary>
    public static double[] Meet(IReadOnlyList<double[]> demands)
    {
        double[] multipliers = [.. demands.Select(_ => 1.0)], effort = [], use = [];
        for (int step = 0; step < BalancingSteps; step++)
        {
            effort = new double[demands[0].Length];
            for (int i = 0; i < effort.Length; i++)
            {
                for (int j = 0; j < demands.Count; j++)
                {
                    effort[i] += multipliers[j] * demands[j][i];
                }

                effort[i] = Math.Sqrt(effort[i]);
            }

            use = [.. demands.Select(demand => Use(demand, effort))];
            multipliers = [.. multipliers.Zip(use, (multiplier, used) => multiplier * used)];
        }

        double worst = use.Max();
        return [.. effort.Select(amount => amount * worst)];
    }

    private static double Use(double[] demand, double[] effort)
    {
        double use = 0;
        for (int i = 0; i < effort.Length; i++)
        {
            use += effort[i] > 0 ? demand[i] / effort[i] : 0;
        }

        return use;
    }
}
