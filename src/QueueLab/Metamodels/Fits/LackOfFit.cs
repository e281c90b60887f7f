using MathNet.Numerics;

namespace QueueLab;

/// <summary>A test of whether the points' means stray further from the fit than their noise explains.</summary>
public sealed class LackOfFit : Displayable
{
    private LackOfFit(double statistic, int freedom, double noiseFreedom)
    {
        (Statistic, DegreesOfFreedom) = (statistic, freedom);
        PValue = statistic == 0 ? 1
            : double.IsInfinity(statistic) ? 0
            : noiseFreedom > 1e6 ? SpecialFunctions.GammaUpperRegularized(freedom / 2.0, freedom * statistic / 2)
            : SpecialFunctions.BetaRegularized(noiseFreedom / 2, freedom / 2.0, noiseFreedom / (noiseFreedom + freedom * statistic));
    }

    /// <summary>The F ratio of misfit to noise. It is near 1 if the form is right.</summary>
    public double Statistic { get; }

    /// <summary>How many more points there are than unknowns.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The chance of a misfit this large if the form is right. A small one is evidence against the form.</summary>
    public double PValue { get; }

    /// <summary>Null without a spare point, or without a measure of the noise.</summary>
    internal static LackOfFit? Of(Observations data, LinearFit fit)
    {
        int spare = data.X.Length - fit.Form.Terms;
        if (spare == 0)
        {
            return null;
        }

        if (data.Weighting is Weighting.Pooled)
        {
            double misfit = fit.Misfit(data.Values);
            return data.PureFreedom == 0
                ? null
                : new(misfit <= data.Rounding ? 0 : misfit / spare / (data.PureError / data.PureFreedom), spare, data.PureFreedom);
        }

        if (Array.Exists(data.Means, mean => mean.StandardError == 0))
        {
            return null;
        }

        // The misfit is χ² if the variances are known. Johansen (1980) extends Welch's correction for estimated ones to any linear model.
        var weighted = new LinearFit(fit.Form, data.X, [.. data.Means.Select(mean => Math.Pow(mean.StandardError, -2))]);
        double a = data.Means.Select((mean, i) => Math.Pow(1 - weighted.Leverage(i), 2) / mean.DegreesOfFreedom).Sum();
        return new(weighted.Misfit(data.Values) / (spare + 2 * a - 6 * a / (spare + 2)), spare, spare * (spare + 2.0) / (3 * a));
    }

    internal override View Describe() =>
        new($"F = {Digits.Of(Statistic, 3)} with {Digits.Count(DegreesOfFreedom)} spare point{(DegreesOfFreedom == 1 ? "" : "s")}, p = {Digits.Of(PValue, 2)}");
}
