using MathNet.Numerics.RootFinding;

namespace QueueLab;

internal static class Roots
{
    /// <summary>The root of a function whose sign differs at the two ends, which may come in either order.</summary>
    public static double Between(Func<double, double> function, double from, double to)
    {
        // Math.NET takes one absolute tolerance for both axes, so both are scaled to 1: no answer may depend on the unit.
        double atFrom = function(from), atTo = function(to);
        if (atFrom == 0 || atTo == 0)
        {
            return atFrom == 0 ? from : to;
        }

        double scale = Math.Max(Math.Abs(atFrom), Math.Abs(atTo));
        Brent.TryFindRoot(t => function(t == 1 ? to : from + t * (to - from)) / scale, 0, 1, 1e-15, 200, out double root);
        return from + root * (to - from);
    }

    /// <summary>Every root that lies on an ascending grid, or shows as a change of sign between two neighbours on it.</summary>
    public static IEnumerable<double> Along(Func<double, double> function, IReadOnlyList<double> grid)
    {
        int[] signs = [.. grid.Select(x => Math.Sign(function(x)))];
        return Enumerable.Range(0, grid.Count)
            .Where(i => signs[i] == 0 || (i > 0 && signs[i] == -signs[i - 1]))
            .Select(i => signs[i] == 0 ? grid[i] : Between(function, grid[i - 1], grid[i]));
    }
}
