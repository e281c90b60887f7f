namespace QueueLab;

/// <summary>A law on the whole numbers, with a mean above 0.</summary>
internal abstract record CountingLaw : Law
{
    public sealed override bool IsWhole => true;

    public sealed override bool HasDensity => true;

    // A count that was shifted or scaled comes back with a rounding error.
    public sealed override double LogDensity(double x) =>
        Math.Round(x) is >= 0 and var count && Math.Abs(x - count) <= 1e-9 + 1e-15 * count ? LogMass(count) : double.NegativeInfinity;

    public sealed override double RelativeMoment(int order)
    {
        // A power is a sum of falling factorials, weighted by Stirling's numbers of the second kind.
        double[] stirling = [1, .. new double[order]];
        for (int n = 1; n <= order; n++)
        {
            for (int k = n; k >= 0; k--)
            {
                stirling[k] = k == 0 ? 0 : k * stirling[k] + stirling[k - 1];
            }
        }

        return stirling.Select((count, k) => count == 0 ? 0 : count * RelativeFactorialMoment(k) * Math.Pow(Mean, k - order)).Sum();
    }

    /// <summary>ln P(X = count), for a whole count of 0 or more.</summary>
    protected abstract double LogMass(double count);

    /// <summary>E[X (X - 1) ... (X - order + 1)] / mean^order.</summary>
    protected abstract double RelativeFactorialMoment(int order);
}
