using MathNet.Numerics;

namespace QueueLab;

/// <summary>As much as is known of the law of a customer's time.</summary>
/// <param name="Moment">Given an order of 1 or more.</param>
/// <param name="Tail">The chance of more than a time, which is 0 or more.</param>
internal sealed record Delay(Func<int, double> Moment, Func<double, double> Tail)
{
    public static Delay None { get; } = new(_ => 0, _ => 0);

    /// <summary>The value exceeded with a given chance, where that is known without a search.</summary>
    private Func<double, double>? UpperQuantile { get; init; }

    /// <summary>One of which at most the mean and the chance of being above 0 are known.</summary>
    public static Delay Sketch(double mean, double positive = double.NaN) =>
        new(order => order == 1 ? mean : double.NaN, time => time == 0 ? positive : double.NaN);

    public static Delay Of(Law law) =>
        new(order => law.MomentIn(1, order), time => law.ExactSurvival(time * (1 + 1e-14)))
        {
            UpperQuantile = law.ExactUpperQuantile,
        };

    /// <summary>The service time of one class at a station, or of all for -1.</summary>
    public static Delay Service(StationLoad at, int @class)
    {
        (double Share, Delay Time)[] parts = @class >= 0
            ? [(1, Of(at.Station.Service[@class]!))]
            : [.. at.Rates.Where(rate => rate > 0).Zip(at.Services, (rate, law) => (rate / at.Rate, Of(law)))];
        return parts is [var only]
            ? only.Time
            : new(order => parts.Sum(part => part.Share * part.Time.Moment(order)), time => parts.Sum(part => part.Share * part.Time.Tail(time)));
    }

    /// <summary>E[(X + Y)^order] for independent X and Y, by the binomial theorem.</summary>
    public static double MomentOfSum(int order, Func<int, double> first, Func<int, double> second)
    {
        double sum = first(order) + second(order);
        for (int k = 1; k < order; k++)
        {
            sum += SpecialFunctions.Binomial(order, k) * first(k) * second(order - k);
        }

        return sum;
    }

    /// <summary>This and then an independent time.</summary>
    public Delay Plus(Delay other, Func<double, double>? tail = null) => new(order => MomentOfSum(order, Moment, other.Moment), tail ?? (_ => double.NaN));

    public double Of(Statistic statistic) => statistic.Kind switch
    {
        StatisticKind.Exceeds => statistic.Argument < 0 ? 1 : Tail(statistic.Argument),
        StatisticKind.Quantile => Quantile(Math.Min((1 - statistic.Argument) * (1 + 1e-12), 1)),
        _ => Moment(statistic.Power),
    };

    private double Quantile(double tail)
    {
        if (UpperQuantile is not null)
        {
            return UpperQuantile(tail);
        }

        double positive = Tail(0);
        if (positive <= tail)
        {
            return 0;
        }

        bool known = true;
        double Excess(double time) => Tail(time) is var above && (known &= double.IsFinite(above)) ? above - tail : 0;
        double low = 0, high = Moment(1) / positive;
        if (!(high > 0))
        {
            return double.NaN;
        }

        while (double.IsFinite(high) && Excess(high) > 0)
        {
            (low, high) = (high, 2 * high);
        }

        double root = Roots.Between(Excess, low, high);
        return known ? root : double.NaN;
    }
}
