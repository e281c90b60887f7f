namespace QueueLab;

/// <summary>The form of a response: a polynomial times a known factor, such as 1/(1 - x) (Cheng and Kleijnen 1999).</summary>
/// <param name="Degree">The polynomial's degree.</param>
/// <param name="Factor">What the polynomial is multiplied by.</param>
/// <param name="Variance">The variance of one unit of effort at x. Only its shape matters to a design.</param>
internal sealed record Metamodel(int Degree, Func<double, double> Factor, Func<double, double> Variance)
{
    public int Terms => Degree + 1;

    /// <summary>The factor times the Legendre polynomials of a range. Plain powers would be nearly collinear.</summary>
    public double[] Basis(double x, double from, double to)
    {
        double t = (2 * x - from - to) / (to - from), previous = 0, current = Factor(x);
        double[] terms = new double[Terms];
        for (int k = 0; k < terms.Length; k++)
        {
            terms[k] = current;
            (previous, current) = (current, ((2 * k + 1) * t * current - k * previous) / (k + 1));
        }

        return terms;
    }
}
