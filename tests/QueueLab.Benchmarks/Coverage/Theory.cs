namespace QueueLab.Benchmarks;

/// <summary>Textbook answers for a mean service time of 1, written apart from the library's own formulas.</summary>
internal static class Theory
{
    public static double PollaczekKhinchine(double load, double scv) => load * (1 + scv) / (2 * (1 - load));

    /// <summary>From the birth–death chain's state probabilities.</summary>
    public static double ManyServerWait(int servers, double load)
    {
        double term = 1, below = 0;
        for (int n = 0; n < servers; n++)
        {
            below += term;
            term *= load * servers / (n + 1);
        }

        double busy = term / (1 - load);
        return busy / (below + busy) / (servers * (1 - load));
    }

    /// <summary>GI/M/1 by fixed-point iteration, given the Laplace transform of a gap whose mean is 1.</summary>
    public static double RenewalWait(Func<double, double> transform, double load)
    {
        double sigma = 0;
        for (int step = 0; step < 100_000; step++)
        {
            sigma = transform((1 - sigma) / load);
        }

        return sigma / (1 - sigma);
    }

    public static double HyperExponentialTransform(double scv, double s)
    {
        double p = (1 + Math.Sqrt((scv - 1) / (scv + 1))) / 2, q = 1 - p;
        return p * 2 * p / (2 * p + s) + q * 2 * q / (2 * q + s);
    }
}
