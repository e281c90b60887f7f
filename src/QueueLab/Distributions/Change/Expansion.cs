using MathNet.Numerics.LinearAlgebra;

namespace QueueLab;

/// <summary>
/// A function of a draw, as weights on 1, z, z², ln z, ln²z and z ln z, where z is the draw over a unit. The scores and pathwise
/// derivatives of most laws have this form, and then a few sums stand for any number of draws.
/// </summary>
internal sealed record Expansion(double Unit, double[] Weights)
{
    /// <summary>The features that a log-density can have: all but the last.</summary>
    public const int SummedFeatures = 5;

    private static readonly int[][] Bases = [[1], [0], [0, 1], [0, 1, 2], [0, 1, 3], [0, 3, 4], [1, 5]];

    public bool IsLinear { get; } = Weights[2..].All(weight => weight == 0);

    public double Constant => Weights[0];

    public double Slope => Weights[1] / Unit;

    /// <summary>The simplest expansion that passes through all the points, or null.</summary>
    /// <param name="points">Ascending, with no x twice.</param>
    /// <param name="unit">The size of a typical x.</param>
    /// <param name="noise">The rounding error of a y.</param>
    public static Expansion? Through((double X, double Y)[] points, double unit, double noise) => Bases
        .Where(basis => basis.Length <= points.Length && (basis[0] == 0 || points[^1].X > 0))
        .Select(basis => Interpolate(points, unit, basis))
        .FirstOrDefault(form => points.All(at => Math.Abs(form.At(at.X) - at.Y) <= noise + 1e-7 * points.Max(other => Math.Abs(other.Y))));

    public double At(double x)
    {
        double z = x / Unit, line = Weights[0] + Weights[1] * z;
        if (IsLinear)
        {
            return line;
        }

        double log = Log(z);
        return line + Weights[2] * z * z + log * (Weights[3] + Weights[4] * log + Weights[5] * z);
    }

    /// <summary>The total over some draws, from the sums of their first so many features.</summary>
    public double Total(ReadOnlySpan<double> sums)
    {
        double total = 0;
        for (int i = 0; i < sums.Length; i++)
        {
            total += Weights[i] * sums[i];
        }

        return total;
    }

    /// <summary>Finite even for a draw that was rounded to 0.</summary>
    public static double Log(double z) => Math.Log(Math.Max(z, 1e-300));

    private static Expansion Interpolate((double X, double Y)[] points, double unit, int[] basis)
    {
        var nodes = basis.Select((_, i) => points[basis.Length == 1 ? points.Length - 1 : i * (points.Length - 1) / (basis.Length - 1)]).ToArray();
        Expansion Feature(int which) => new(unit, [.. Enumerable.Range(0, SummedFeatures + 1).Select(i => i == which ? 1.0 : 0)]);
        var weights = Matrix<double>.Build.Dense(basis.Length, basis.Length, (row, column) => Feature(basis[column]).At(nodes[row].X))
            .Solve(Vector<double>.Build.Dense([.. nodes.Select(node => node.Y)]));
        return new(unit, [.. Enumerable.Range(0, SummedFeatures + 1).Select(i => Array.IndexOf(basis, i) is var at and >= 0 ? weights[at] : 0)]);
    }
}
