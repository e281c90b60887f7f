namespace QueueLab;

/// <summary>The optima that Cheng, Kleijnen and Melas derive, for the factor 1/(1 - x) and the variance (1 - x)⁻⁴.</summary>
internal static class ClosedForms
{
    // The points stop short of this at every degree.
    private const double HighestLoad = 0.999;

    /// <summary>xᵢ = sin²(iπ/(2k + 2)) / cos²(π/(4k + 4)), with shares in proportion to |Lᵢ(1)|/(1 - xᵢ) for Lagrange's Lᵢ.</summary>
    public static Design Chebyshev(int degree)
    {
        var problem = Problem(degree, Criterion.VarianceAtSaturation);
        double[] points =
            [.. Enumerable.Range(0, degree + 1).Select(i => Math.Pow(Math.Sin(i * Math.PI / (2 * degree + 2)) / Math.Cos(Math.PI / (4 * degree + 4)), 2))];
        double[] lagrange = new Interpolation(points, _ => 1).Weights(1);
        return new(problem, Support.Of(points.Select((x, i) => (x, Math.Abs(lagrange[i]) / (1 - x)))));
    }

    /// <summary>Equal shares at 0 and at the roots of P′ₖ₊₁(2x - 1).</summary>
    public static Design Legendre(int degree)
    {
        var problem = Problem(degree, Criterion.Determinant);
        var legendre = new Basis(Metamodel.Polynomial(0).WithDegree(degree + 1), 0, 1);

        // (1 - t²) P′ₖ₊₁(t) = (k + 1)(Pₖ(t) - t Pₖ₊₁(t)).
        double Slope(double x) => legendre.PolynomialAt(x).Weights is var p ? p[^2] - (2 * x - 1) * p[^1] : 0;
        return new(problem, Support.Of(Roots.Along(Slope, Grid.Chebyshev(0, 1, 200)[1..^1]).Append(0).Select(x => (x, 1.0))));
    }

    private static DesignProblem Problem(int degree, Criterion criterion) =>
        new(Metamodel.Polynomial(degree).WithPole(1).WithVariance(x => Math.Pow(1 - x, -4)), 0, HighestLoad, criterion);
}
