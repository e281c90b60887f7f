using MathNet.Numerics;

namespace QueueLab;

internal sealed record BetaLaw : TabulatedLaw
{
    private const string ShapeRange = "Give a shape from 0.1 to 10,000.";

    private readonly double alpha, beta, logNorm;

    // The minimum, with the maximum at 1.
    private readonly double low;

    public BetaLaw(double alpha, double beta, double minimum, double maximum)
        : base(UniformLaw.RequireAbove(minimum, maximum))
    {
        this.alpha = Require.That(alpha is >= 0.1 and <= 1e4, alpha, nameof(alpha), ShapeRange);
        this.beta = Require.That(beta is >= 0.1 and <= 1e4, beta, nameof(beta), ShapeRange);
        low = minimum / maximum;
        logNorm = SpecialFunctions.BetaLn(alpha, beta) + Math.Log(1 - low);
    }

    public override double Scv => alpha * beta / (alpha + beta + 1) * Math.Pow((1 - low) / (alpha + beta) / StandardMean, 2);

    public override double DrawCost => 1500;

    protected override double StandardMean => low + (1 - low) * alpha / (alpha + beta);

    protected override (double Least, double Greatest) Support => (low, 1);

    public override double Survival(double x)
    {
        double part = Math.Clamp((x / Scale - low) / (1 - low), 0, 1);
        return Below(beta, alpha, 1 - part, part);
    }

    public override double RelativeMoment(int order)
    {
        double sum = 0, moment = 1;
        for (int k = 0; k <= order; k++)
        {
            sum += SpecialFunctions.Binomial(order, k) * Math.Pow(low, order - k) * moment;
            moment *= (1 - low) * (alpha + k) / (alpha + beta + k);
        }

        return sum / Math.Pow(StandardMean, order);
    }

    protected override double StandardLogDensity(double x) =>
        LogPower((x - low) / (1 - low), alpha - 1) + LogPower((1 - x) / (1 - low), beta - 1) - logNorm;

    protected override double StandardUpperQuantile(double tail) =>
        low + (1 - low) * SpecialFunctions.Logistic(tail < 0.5 ? -LogOdds(beta, alpha, tail) : LogOdds(alpha, beta, 1 - tail));

    /// <summary>P(X ≤ x). The rest, 1 - x, is given apart, since it keeps the digits that x loses near 1.</summary>
    private static double Below(double a, double b, double x, double rest) =>
        x < (a + 1) / (a + b + 2) ? SpecialFunctions.BetaRegularized(a, b, x) : 1 - SpecialFunctions.BetaRegularized(b, a, rest);

    /// <summary>The log-odds of the value with a given share below it.</summary>
    private static double LogOdds(double a, double b, double share)
    {
        if (share <= 0)
        {
            return double.NegativeInfinity;
        }

        // The log of the share is concave in the log-odds, so Newton's method converges from any start.
        double logBeta = SpecialFunctions.BetaLn(a, b), odds = Math.Log(a / b) - Quantiles.NormalUpper(share) * Math.Sqrt(1 / a + 1 / b);
        for (int step = 0; step < 100; step++)
        {
            double x = SpecialFunctions.Logistic(odds), rest = SpecialFunctions.Logistic(-odds), mass = Below(a, b, x, rest);
            double slope = Math.Exp(a * Math.Log(x) + b * Math.Log(rest) - logBeta) / mass;
            double move = mass > 1e-290 ? Math.Log(share / mass) / slope : (Math.Log(a / b) - odds) / 2;
            odds += move;
            if (Math.Abs(move) < 1e-8)
            {
                break;
            }
        }

        return odds;
    }
}
