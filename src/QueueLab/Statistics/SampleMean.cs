namespace QueueLab;

/// <summary>A mean from independent runs, with all that an interval needs.</summary>
/// <param name="Value">The mean.</param>
/// <param name="StandardError">Its estimated standard deviation.</param>
/// <param name="Skewness">The skewness of the mean itself, not of one run.</param>
/// <param name="DegreesOfFreedom">Those of the standard error.</param>
internal readonly record struct SampleMean(double Value, double StandardError, double Skewness, double DegreesOfFreedom)
{
    // Sums of millions of terms are only this exact, which shows when the model has no randomness.
    private const double RoundingError = 1e-12;

    public static SampleMean Unknown => new(double.NaN, double.PositiveInfinity, 0, 0);

    /// <summary>A weighted sum of independent means, with Satterthwaite's (1946) degrees of freedom.</summary>
    public static SampleMean Combine(IReadOnlyList<double> weights, IReadOnlyList<SampleMean> means)
    {
        double value = 0, error = 0;
        for (int i = 0; i < means.Count; i++)
        {
            value += weights[i] * means[i].Value;
            error = double.Hypot(error, weights[i] * means[i].StandardError);
        }

        if (double.IsNaN(value) || error == 0)
        {
            return double.IsNaN(value) ? Unknown : new(value, 0, 0, double.PositiveInfinity);
        }

        double skewness = 0, inverseFreedom = 0;
        for (int i = 0; i < means.Count; i++)
        {
            double part = weights[i] * means[i].StandardError / error;
            skewness += Cube(part) * means[i].Skewness;
            inverseFreedom += Square(Square(part)) / means[i].DegreesOfFreedom;
        }

        return new(value, error, skewness, 1 / inverseFreedom);
    }

    /// <summary>
    /// Student's interval, widened on the side of the longer tail by δ = γ(2q² + 1)/3: twice the Cornish–Fisher shift,
    /// because a sample that has missed the long tail also understates its skewness γ.
    /// </summary>
    public Estimate ToEstimate(double confidence)
    {
        if (double.IsNaN(Value))
        {
            return Estimate.Unknown(confidence);
        }

        double q = Quantiles.StudentTwoSided(confidence, DegreesOfFreedom);
        double shift = Skewness * (2 * q * q + 1) / 3;
        double rounding = RoundingError * Math.Abs(Value);
        double below = (q + Math.Max(-shift, 0)) * StandardError + rounding;
        double above = (q + Math.Max(shift, 0)) * StandardError + rounding;
        return new(Value, StandardError, Value - below, Value + above, confidence);
    }

    private static double Square(double x) => x * x;

    private static double Cube(double x) => x * x * x;
}
