namespace QueueLab;

/// <summary>Exponential parts that work in turn, as a Markov chain. Its matrix exponential needs no care for equal or nearly equal rates.</summary>
internal static class ExponentialStandby
{
    public static double Survival(double[] rates, double switchSuccess, double time)
    {
        // Doubling a short step keeps every term positive, and costs only the logarithm of the time.
        int doublings = Math.Max(0, Math.ILogB(Math.Clamp(rates.Max() * time, 1e-3, 1e300)) + 2);
        double step = Math.ScaleB(time, -doublings);
        double[][] moves = [.. rates.Select((_, from) => ShortStep(rates, switchSuccess, step, from))];
        for (int i = 0; i < doublings; i++)
        {
            step *= 2;
            for (int from = 0; from < rates.Length; from++)
            {
                // In place: a row needs only later rows, and its own entries further left.
                for (int to = rates.Length - 1; to > from; to--)
                {
                    double sum = 0;
                    for (int via = from; via <= to; via++)
                    {
                        sum += moves[from][via] * moves[via][to];
                    }

                    moves[from][to] = sum;
                }

                moves[from][from] = Math.Exp(-rates[from] * step);
            }
        }

        return Math.Min(1, moves[0].Sum());
    }

    /// <summary>The chance that each part is the one at work after a short step, by Taylor's series.</summary>
    private static double[] ShortStep(double[] rates, double switchSuccess, double step, int from)
    {
        double[] term = new double[rates.Length], sum = new double[rates.Length];
        term[from] = sum[from] = 1;
        for (int order = 1; order < rates.Length + 16; order++)
        {
            for (int to = rates.Length - 1; to >= from; to--)
            {
                double inflow = to > from ? switchSuccess * rates[to - 1] * term[to - 1] : 0;
                sum[to] += term[to] = (inflow - rates[to] * term[to]) * step / order;
            }
        }

        return sum;
    }
}
