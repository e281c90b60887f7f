namespace QueueLab;

/// <summary>A count from 0 with one peak and light tails. A single draw searches from the normal guess, and a sampler lists the values.</summary>
internal abstract record BellCountLaw : CountingLaw
{
    protected const int MostMean = 1_000_000;

    public sealed override double DrawCost => 250 + 20 * Deviation;

    protected virtual double Greatest => double.PositiveInfinity;

    private double Deviation => Mean * Math.Sqrt(Scv);

    public sealed override double UpperQuantile(double tail)
    {
        if (tail is <= 0 or >= 1)
        {
            return tail <= 0 ? Greatest : 0;
        }

        double count = Math.Clamp(Math.Round(Mean + Deviation * Quantiles.NormalUpper(tail)), 0, Greatest);
        double above = Survival(count), mass = Mass(count);
        while (above > tail && mass > 0 && count < Greatest)
        {
            mass *= Step(count++);
            above -= mass;
        }

        while (above + mass <= tail && mass > 0 && count > 0)
        {
            above += mass;
            mass /= Step(--count);
        }

        return count;
    }

    public sealed override double Survival(double x) => x < 0 ? 1 : x >= Greatest ? 0 : Above(Math.Floor(x));

    public sealed override Sampler Sampler(double factor = 1)
    {
        // What lies further out is far rarer than one word in 2^64.
        double reach = 10 * Deviation + 30;
        int first = (int)Math.Max(0, Mean - reach), last = (int)Math.Min(Greatest, Mean + reach);
        return new DiscreteLaw(Enumerable.Range(first, last - first + 1).Select(count => ((double)count, Mass(count)))).Sampler(factor);
    }

    /// <summary>P(X = count).</summary>
    protected double Mass(double count) => Math.Exp(LogMass(count));

    /// <summary>P(X = count + 1) / P(X = count).</summary>
    protected abstract double Step(double count);

    /// <summary>P(X > count).</summary>
    protected abstract double Above(double count);
}
