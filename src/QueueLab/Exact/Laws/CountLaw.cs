using MathNet.Numerics;

namespace QueueLab;

/// <summary>The law of a number of customers: listed chances from 0 up, which may go on for ever as a geometric series.</summary>
internal sealed class CountLaw
{
    private const int MostStates = 1 << 20;

    /// <param name="weights">In proportion to the chances.</param>
    /// <param name="ratio">Of each chance past the list to the one before.</param>
    public CountLaw(double[] weights, double ratio = 0)
    {
        double total = weights.Sum() + weights[^1] * ratio / (1 - ratio);
        (Chances, Ratio) = (Array.ConvertAll(weights, weight => weight / total), ratio);
    }

    public double[] Chances { get; }

    public double Ratio { get; }

    private int Last => Chances.Length - 1;

    private double Unlisted => Chances[^1] * Ratio / (1 - Ratio);

    /// <summary>The balance of a birth–death chain, or null if it has too many states that matter.</summary>
    /// <param name="step">The chance of n + 1 over that of n.</param>
    /// <param name="steadyFrom">A state from which the step is constant and below 1.</param>
    public static CountLaw? Balanced(Func<int, double> step, int steadyFrom = int.MaxValue)
    {
        List<double> steps = [];
        double logOverMode = 0;
        int mode = 0;
        while (steps.Count < steadyFrom && logOverMode > -700 && steps.Count < MostStates && step(steps.Count) is var next and not 0)
        {
            steps.Add(next);
            logOverMode += Math.Log(next);
            (logOverMode, mode) = logOverMode > 0 ? (0, steps.Count) : (logOverMode, mode);
        }

        if (double.IsNaN(logOverMode) || (steps.Count == MostStates && logOverMode > -60))
        {
            return null;
        }

        // Working outwards from the mode cannot overflow.
        double[] weights = new double[steps.Count + 1];
        weights[mode] = 1;
        for (int n = mode; n > 0 && weights[n] > 1e-300; n--)
        {
            weights[n - 1] = weights[n] / steps[n - 1];
        }

        for (int n = mode; n < steps.Count; n++)
        {
            weights[n + 1] = weights[n] * steps[n];
        }

        return new(weights, steps.Count == steadyFrom ? step(steadyFrom) : 0);
    }

    public double Of(Statistic statistic) => statistic.Kind switch
    {
        StatisticKind.Exceeds => Above(Math.Floor(Tally.Threshold(statistic.Argument))),
        StatisticKind.Quantile => Quantile(statistic.Argument),
        _ => Moment(statistic.Power),
    };

    /// <summary>The chance of more than a whole number.</summary>
    public double Above(double count) => count < 0 ? 1 : count < Last ? Chances[((int)count + 1)..].Sum() + Unlisted : Unlisted * Math.Pow(Ratio, count - Last);

    /// <summary>The mean of a function that is constant past the list.</summary>
    public double Expect(Func<int, double> function)
    {
        double sum = Ratio > 0 ? Unlisted * function(Last + 1) : 0;
        for (int n = 0; n <= Last; n++)
        {
            sum += Chances[n] == 0 ? 0 : Chances[n] * function(n);
        }

        return sum;
    }

    /// <summary>The law of those left over when so many are served. A geometric series must start by then.</summary>
    public CountLaw Beyond(int servers) => servers < Last
        ? new([Chances[..(servers + 1)].Sum(), .. Chances[(servers + 1)..]], Ratio)
        : new([Chances.Sum(), Chances[^1] * Ratio], Ratio);

    private double Moment(int order)
    {
        // Past the list, a count is the last listed plus a geometric G, which is 1 plus, with the chance of the ratio, another G.
        double[] geometric = new double[order + 1];
        for (int k = 0; k <= order; k++)
        {
            geometric[k] = 1 + Ratio / (1 - Ratio) * Enumerable.Range(0, k).Sum(i => SpecialFunctions.Binomial(k, i) * geometric[i]);
        }

        double unlisted = Delay.MomentOfSum(order, k => geometric[k], k => Math.Pow(Last, k));
        return Expect(n => n > Last ? unlisted : order == 1 ? n : Math.Pow(n, order));
    }

    private double Quantile(double probability)
    {
        double allowed = (1 - probability) * (1 + 1e-12), above = Unlisted;
        if (!(above <= allowed))
        {
            return Last + Math.Ceiling(Math.Log(allowed / above) / Math.Log(Ratio));
        }

        int count = Last;
        while (count > 0 && (above += Chances[count]) <= allowed)
        {
            count--;
        }

        return count;
    }
}
