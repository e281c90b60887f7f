using MathNet.Numerics;

namespace QueueLab;

/// <summary>Its scale is the median.</summary>
internal sealed record LogNormalLaw : TabulatedLaw
{
    private const double MostLogSd = 4;

    private LogNormalLaw(double median, double logSd)
        : base(median) => LogSd = logSd;

    public double LogSd { get; }

    public override double Scv => NearOne.Expm1(LogSd * LogSd);

    protected override double StandardMean => Math.Exp(LogSd * LogSd / 2);

    public static LogNormalLaw OfMoments(double mean, double sd)
    {
        double spread = Require.Positive(sd) / Require.Positive(mean);
        Require.That(spread <= 1000, sd, nameof(sd), "Give at most 1,000 times the mean, in the mean's unit.");
        double logVariance = NearOne.Log1p(spread * spread);
        return new(mean * Math.Exp(-logVariance / 2), Math.Sqrt(logVariance));
    }

    public static LogNormalLaw OfLogarithm(double logMean, double logSd) => new(
        Math.Exp(Require.That(Math.Abs(logMean) <= 200, logMean, nameof(logMean), "Give the mean of the logarithm, from -200 to 200, or use mean: and sd:.")),
        Require.That(logSd is > 0 and <= MostLogSd, logSd, nameof(logSd), "Give the logarithm's deviation, above 0 and at most 4, or use mean: and sd:."));

    public override double Survival(double x) => x > 0 ? SpecialFunctions.Erfc(Math.Log(x / Scale) / LogSd / Constants.Sqrt2) / 2 : 1;

    public override double RelativeMoment(int order) => Math.Exp(order * (order - 1) * LogSd * LogSd / 2);

    protected override double StandardLogDensity(double x) =>
        x > 0 ? -Math.Pow(Math.Log(x) / LogSd, 2) / 2 - Math.Log(x * LogSd * Constants.Sqrt2Pi) : double.NegativeInfinity;

    protected override double StandardUpperQuantile(double tail) => Math.Exp(LogSd * Quantiles.NormalUpper(tail));
}
