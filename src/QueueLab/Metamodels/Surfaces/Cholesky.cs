using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>
/// The factor L of a positive definite matrix L Lᵀ. Math.NET's has no solve by L alone, which a kriging variance needs,
/// and takes several times as long to factor and invert.
/// </summary>
internal sealed class Cholesky
{
    // A pivot that rounding has taken below this share of its diagonal is put back there, as if by a little noise.
    private const double LeastPivot = 1e-13;

    private readonly double[][] rows;

    /// <param name="lower">The matrix's rows up to the diagonal. They are overwritten.</param>
    public Cholesky(double[][] lower)
    {
        rows = lower;
        for (int i = 0; i < rows.Length; i++)
        {
            double[] row = rows[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dot(row.AsSpan(0, j), rows[j])) / rows[j][j];
            }

            row[i] = Math.Sqrt(Math.Max(row[i] - Dot(row.AsSpan(0, i), row), LeastPivot * row[i]));
        }
    }

    /// <summary>Over the length of the first. It adds in one order, so no bit depends on the processor.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector256<double>>(right[..left.Length]);
        var even = Vector256<double>.Zero;
        var odd = Vector256<double>.Zero;
        int pairs = lefts.Length / 2 * 2;
        for (int i = 0; i < pairs; i += 2)
        {
            even += lefts[i] * rights[i];
            odd += lefts[i + 1] * rights[i + 1];
        }

        even += odd;
        double sum = even[0] + even[1] + even[2] + even[3];
        for (int i = pairs * Vector256<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>L⁻¹ b, where b is 0 before some index.</summary>
    public double[] Whiten(double[] b, int first = 0)
    {
        double[] x = new double[b.Length];
        for (int i = first; i < x.Length; i++)
        {
            x[i] = (b[i] - Dot(rows[i].AsSpan(first..i), x.AsSpan(first))) / rows[i][i];
        }

        return x;
    }

    /// <summary>The whole matrix's inverse, by its rows.</summary>
    public double[][] Inverse()
    {
        int count = rows.Length;
        double[][] columns = [.. rows.Select((_, j) => Whiten(new double[count].With(j, 1), j))];
        double[][] inverse = [.. rows.Select(_ => new double[count])];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                inverse[i][j] = Dot(columns[i].AsSpan(i), columns[j].AsSpan(i));
                inverse[j][i] = inverse[i][j];
            }
        }

        return inverse;
    }
}
