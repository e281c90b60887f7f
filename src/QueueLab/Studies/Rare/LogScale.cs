namespace QueueLab;

/// <summary>
/// A rare share's error is in proportion to its size, so its interval and its curves are made for the logarithm.
/// </summary>
internal static class LogScale
{
    /// <summary>By the delta method. It is unknown unless the mean is above 0.</summary>
    public static SampleMean Of(SampleMean mean) => mean.Value > 0
        ? new(Math.Log(mean.Value), mean.StandardError / mean.Value, Skewness: 0, mean.DegreesOfFreedom)
        : SampleMean.Unknown;

    public static Estimate Back(Estimate log)
    {
        if (!log.IsKnown)
        {
            return log;
        }

        double value = Math.Exp(log.Value);
        return new(
            value, value * log.StandardError, Math.Exp(log.Low), Math.Exp(log.High), log.Confidence, log.CodedWarnings);
    }
}
