namespace QueueLab;

/// <summary>The forms that a curve fits when the user gives none.</summary>
internal static class CurveForms
{
    /// <summary>A polynomial over a power of (1 - load), with the variance load/(1 - load)⁴ for a mean delay (Cheng and Kleijnen 1999).</summary>
    public static Metamodel For(CurveAxis axis, Measure measure, int degree)
    {
        int order = axis.PoleOrder(measure);
        var polynomial = Metamodel.Polynomial(degree);
        return order == 0 ? polynomial : (axis.Coordinate is Coordinate.Load ? polynomial.WithPole(1, order) : polynomial.Times(x => Math.Pow(1 - axis.LoadAt(x), -order)))
            .WithVariance(x => Size(axis, measure, x) * Math.Pow(1 - axis.LoadAt(x), -order - 2));
    }

    /// <summary>A guess at the curve's shape.</summary>
    public static double Size(CurveAxis axis, Measure measure, double x) =>
        axis.PoleOrder(measure) is var order and > 0 && axis.LoadAt(x) is var load ? Math.Max(load, 1e-9) * Math.Pow(1 - load, -order) : 1;

    /// <summary>
    /// The polynomial's error does not shrink with the budget, so the degree must rise with it. Many servers keep the wait
    /// flat for longer and then turn more sharply, which takes more terms.
    /// </summary>
    public static int Degree(double customers, int servers) =>
        (int)Math.Min(Math.Max(Math.Round(Math.Log10(customers)) - 1, 5) + Math.Floor(Math.Sqrt(servers) / 2.5), Metamodel.HighestDegree - 4);

    public static string Describe(CurveAxis axis, Measure measure, int degree) =>
        $"a polynomial of degree {Digits.Count(degree)} in {axis.CoordinateName}" +
        axis.PoleOrder(measure) switch { 0 => "", 1 => ", over (1 - load)", var order => $", over (1 - load)^{Digits.Count(order)}" };
}
