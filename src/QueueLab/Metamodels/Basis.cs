using MathNet.Numerics;

namespace QueueLab;

/// <summary>
/// A form in terms that are safe to compute with. Its polynomial is K(x) + N(x) Σ aₖ Pₖ(x), where K passes through the known values,
/// N is zero at them, and Pₖ are the Legendre polynomials of a range: plain powers would be nearly collinear.
/// </summary>
internal sealed class Basis(Metamodel form, double from, double to)
{
    private readonly (double X, double Value)[] knots = form.Knots();
    private readonly double width = to > from ? to - from : 1;

    /// <summary>The response at x, as a function of the aₖ.</summary>
    public Combination Response(double x) => Scaled(x, form.Factor(x));

    public Combination PolynomialAt(double x) => Scaled(x, 1);

    /// <summary>A central difference, since a factor comes without its derivative.</summary>
    public Combination Slope(double x)
    {
        double step = 1e-5 * Math.Min(width, form.Pole - x ?? width);
        return Response(x + step).Plus(-1, Response(x - step)).Times(1 / (2 * step));
    }

    /// <summary>The coefficient of each plain power of x.</summary>
    public Combination[] Coefficients()
    {
        Polynomial Vanishing(int skipped) =>
            knots.Where((_, j) => j != skipped).Aggregate(new Polynomial(1.0), (product, knot) => product * new Polynomial(-knot.X, 1));
        var known = knots.Select((knot, i) => Vanishing(i) * (knot.Value / Distances(knot.X, i))).Aggregate(new Polynomial(0.0), (sum, term) => sum + term);

        var t = new Polynomial(-(from + to) / width, 2 / width);
        List<Polynomial> terms = [Vanishing(-1)];
        for (int k = 0; k + 1 < form.Terms; k++)
        {
            terms.Add((t * terms[k] * (2.0 * k + 1) - terms[Math.Max(k - 1, 0)] * k) / (k + 1.0));
        }

        return [.. Enumerable.Range(0, form.Degree + 1).Select(power =>
            new Combination(known.Coefficients.ElementAtOrDefault(power), [.. terms.Select(term => term.Coefficients.ElementAtOrDefault(power))]))];
    }

    /// <summary>ln det of the change from the aₖ to plain coefficients. It is triangular, so only the leading coefficients count.</summary>
    public double LogScale() => Enumerable.Range(0, form.Terms).Sum(k => SpecialFunctions.BinomialLn(2 * k, k) - k * Math.Log(width));

    private Combination Scaled(double x, double factor)
    {
        double t = (2 * x - from - to) / width, previous = 0, current = factor * Distances(x, -1), known = 0;
        double[] terms = new double[form.Terms];
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = current;
            (previous, current) = (current, ((2 * k + 1) * t * current - k * previous) / (k + 1));
        }

        for (int i = 0; i < knots.Length; i++)
        {
            known += knots[i].Value * Distances(x, i) / Distances(knots[i].X, i);
        }

        return new(factor * known, terms);
    }

    private double Distances(double x, int skipped)
    {
        double product = 1;
        for (int j = 0; j < knots.Length; j++)
        {
            product *= j == skipped ? 1 : x - knots[j].X;
        }

        return product;
    }
}
