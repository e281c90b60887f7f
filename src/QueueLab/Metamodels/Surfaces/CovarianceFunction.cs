namespace QueueLab;

/// <summary>A place as kriging sees it. All its numbers are of about the size of 1.</summary>
/// <param name="Inputs">What nearness goes by.</param>
/// <param name="Trend">The terms of a linear trend, besides a constant.</param>
internal sealed record KrigingPoint(double[] Inputs, double[] Trend);

/// <summary>
/// The prior covariance: a Matérn 5/2 function with a length for each input, and a linear trend whose coefficients are
/// all but unknown (Rasmussen and Williams 2006, sections 2.7 and 4.2).
/// </summary>
/// <param name="logs">
/// The logarithms of the standard deviation, of the noise's if that is to be learnt, and of each length.
/// </param>
internal sealed class CovarianceFunction(double[] logs)
{
    public const int FirstLength = 2;

    // A judgement: the variance of each of the trend's coefficients.
    private const double TrendVariance = 25;

    private readonly double signal = Math.Exp(2 * logs[0]);
    private readonly double[] weights = [.. logs.Skip(FirstLength).Select(length => Math.Exp(-2 * length))];

    public double[] Logs => logs;

    public double LearntNoise { get; } = Math.Exp(2 * logs[1]);

    /// <summary>In the fitted lengths.</summary>
    public double SquaredDistance(KrigingPoint one, KrigingPoint other)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double gap = one.Inputs[i] - other.Inputs[i];
            sum += weights[i] * gap * gap;
        }

        return sum;
    }

    public double Covariance(KrigingPoint one, KrigingPoint other)
    {
        double r = Math.Sqrt(5 * SquaredDistance(one, other));
        return signal * (1 + r + r * r / 3) * Math.Exp(-r) + TrendVariance * (1 + Cholesky.Dot(one.Trend, other.Trend));
    }

    /// <summary>Adds a multiple of the covariance's derivatives in the logarithms to a gradient.</summary>
    public void AddSlopes(KrigingPoint one, KrigingPoint other, double multiple, double[] gradient)
    {
        double r = Math.Sqrt(5 * SquaredDistance(one, other));
        double decay = multiple * signal * Math.Exp(-r);
        gradient[0] += 2 * decay * (1 + r + r * r / 3);
        double perLength = decay * 5 / 3 * (1 + r);
        for (int i = 0; i < weights.Length; i++)
        {
            double gap = one.Inputs[i] - other.Inputs[i];
            gradient[FirstLength + i] += perLength * weights[i] * gap * gap;
        }
    }
}
