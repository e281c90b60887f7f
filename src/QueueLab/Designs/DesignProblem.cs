using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace QueueLab;

/// <summary>
/// Minimise a fit's weighted average variance over a range: Φ = tr(W M⁻¹), where M = Σ pᵢ u(xᵢ)u(xᵢ)ᵀ is the information,
/// u = h/√v, and W is the weighted average of hhᵀ (Cheng and Kleijnen 1999).
/// </summary>
internal sealed class DesignProblem
{
    private const int QuadratureOrder = 128;

    private readonly Metamodel form;

    // W = rootᵀ root. Working with square roots keeps the digits that forming M and W would lose.
    private readonly Matrix<double> root;

    public DesignProblem(Metamodel form, double from, double to, Func<double, double>? importance = null)
    {
        (this.form, From, To) = (form, from, to);
        var rule = new GaussLegendreRule(from, to, QuadratureOrder);
        double[] weights = [.. rule.Weights.Zip(rule.Abscissas, (weight, x) => weight * (importance?.Invoke(x) ?? 1))];
        double total = weights.Sum();
        root = Triangle([.. rule.Abscissas.Select(x => form.Basis(x, from, to))], [.. weights.Select(weight => weight / total)]);
    }

    public double From { get; }

    public double To { get; }

    public int Terms => form.Terms;

    /// <summary>u(x): what one unit of effort at x tells about the coefficients.</summary>
    public double[] Information(double x)
    {
        double[] terms = form.Basis(x, From, To);
        double deviation = Math.Sqrt(form.Variance(x));
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] /= deviation;
        }

        return terms;
    }

    public Assessment Assess(Support support) => Assess([.. support.Points.Select(Information)], support.Shares);

    public Assessment Assess(double[][] information, double[] shares)
    {
        var inverse = Triangle(information, shares).Inverse();
        var half = root * inverse;
        double value = Math.Pow(half.FrobeniusNorm(), 2);
        return new(this, value, half.TransposeAndMultiply(inverse).ToRowArrays());
    }

    /// <summary>R, such that RᵀR is the weighted sum of the rows' outer products.</summary>
    private Matrix<double> Triangle(double[][] rows, double[] weights)
    {
        double[] roots = [.. weights.Select(Math.Sqrt)];
        return Matrix<double>.Build.Dense(rows.Length, Terms, (i, k) => roots[i] * rows[i][k]).QR(QRMethod.Thin).R;
    }
}
