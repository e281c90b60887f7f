namespace QueueLab;

/// <summary>An offset plus a weighted sum: of a basis's coefficients or, from a fit, of the points' means.</summary>
internal sealed record Combination(double Offset, double[] Weights)
{
    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    public double Of(double[] values) => Offset + Dot(Weights, values);

    /// <summary>With all that a band needs. A mean that has no weight may be unknown.</summary>
    public SampleMean Of(IReadOnlyList<SampleMean> means)
    {
        var sum = SampleMean.Combine(Weights, [.. means.Select((mean, i) => Weights[i] == 0 ? new(0, 0, 0, 1) : mean)]);
        return sum with { Value = sum.Value + Offset };
    }

    public Combination Times(double factor) => new(factor * Offset, [.. Weights.Select(weight => factor * weight)]);

    public Combination Plus(double factor, Combination other) =>
        new(Offset + factor * other.Offset, [.. Weights.Zip(other.Weights, (own, added) => own + factor * added)]);
}
