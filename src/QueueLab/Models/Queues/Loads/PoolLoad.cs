namespace QueueLab;

/// <summary>
/// The load of the busiest pool when the work is shared out as well as it can be: the static planning problem of
/// Harrison and López (1999). No rule does better, and some do worse.
/// </summary>
internal static class PoolLoad
{
    // A smaller entry of the scaled table is rounding.
    private const double Rounding = 1e-13;

    /// <param name="loads">
    /// For each class and pool, the pool's load if it did all that class's work; infinite if it cannot.
    /// </param>
    public static double Least(double[][] loads)
    {
        double[][] classes = [.. loads.Where(ofClass => ofClass.Min() > 0)];
        double unit = classes.Select(ofClass => ofClass.Min()).DefaultIfEmpty().Max();
        return unit is 0 or double.PositiveInfinity ? unit : unit / Maximum(Tableau(classes, unit));
    }

    /// <summary>
    /// Maximise θ, where each class has θ times its work done, and no pool's load is above 1. The columns are θ, a share
    /// for each skill, a slack for each row, and the bound. The last row is the objective.
    /// </summary>
    private static double[][] Tableau(double[][] classes, double unit)
    {
        (int Class, int Pool)[] skills =
        [
            .. from ofClass in classes.Index()
               from pool in ofClass.Item.Index()
               where double.IsFinite(pool.Item)
               select (ofClass.Index, pool.Index),
        ];
        int rows = classes.Length + classes[0].Length;
        double[][] table = [.. Enumerable.Range(0, rows + 1).Select(_ => new double[1 + skills.Length + rows + 1])];
        for (int row = 0; row < rows; row++)
        {
            bool isClass = row < classes.Length;
            table[row][0] = isClass ? 1 : 0;
            table[row][1 + skills.Length + row] = 1;
            table[row][^1] = isClass ? 0 : 1;
        }

        foreach (var (column, (k, pool)) in skills.Index())
        {
            table[k][1 + column] = -1;
            table[classes.Length + pool][1 + column] = classes[k][pool] / unit;
        }

        table[rows][0] = -1;
        return table;
    }

    /// <summary>The simplex method, with Bland's (1977) rule, since the first steps are all degenerate.</summary>
    private static double Maximum(double[][] table)
    {
        int rows = table.Length - 1;
        int[] basis = [.. Enumerable.Range(table[0].Length - 1 - rows, rows)];
        while (Array.FindIndex(table[rows], cost => cost < -Rounding) is >= 0 and var entering)
        {
            int leaving = Enumerable.Range(0, rows)
                .Where(row => table[row][entering] > Rounding)
                .MinBy(row => (Math.Max(0, table[row][^1]) / table[row][entering], basis[row]));
            Pivot(table, leaving, entering);
            basis[leaving] = entering;
        }

        return table[rows][^1];
    }

    private static void Pivot(double[][] table, int row, int column)
    {
        double[] pivot = Array.ConvertAll(table[row], entry => entry / table[row][column]);
        foreach (double[] other in table.Where(other => other[column] != 0))
        {
            double factor = other[column];
            for (int i = 0; i < other.Length; i++)
            {
                other[i] -= factor * pivot[i];
            }
        }

        table[row] = pivot;
    }
}
