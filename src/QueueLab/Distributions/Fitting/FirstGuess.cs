namespace QueueLab;

/// <summary>Where the searches start, and the room that the data leave for a law's ends. It takes censored times as they stand.</summary>
internal sealed class FirstGuess
{
    private readonly double latestStart, earliestEnd;

    public FirstGuess(TimeSample sample)
    {
        var seen = sample.Times.Where(time => !(time.IsCensored && time.Time == 0)).ToArray();
        double count = seen.Sum(time => time.Count);
        double Average(Func<double, double> of) =>
            seen.Sum(time => time.Count * of(time.Time > 0 ? time.Time : sample.Rounding.ZeroBelow / 2)) / count;
        Mean = Average(time => time);
        Cv = Math.Max(Math.Sqrt(Average(time => Math.Pow(time / Mean - 1, 2))), 1e-9);
        LogMean = Average(Math.Log);
        LogSd = Math.Max(Math.Sqrt(Average(time => Math.Pow(Math.Log(time) - LogMean, 2))), 1e-9);
        (latestStart, earliestEnd) = (sample.Cell(sample.Uncensored.First()).High, sample.Times.Max(time => sample.Cell(time).Low));
        (Range, Margin) = (sample.Times[^1].Time - sample.Uncensored.First().Time, 1 / (count * count));
    }

    public double Mean { get; }

    public double Cv { get; }

    public double LogMean { get; }

    public double LogSd { get; }

    public double Range { get; }

    /// <summary>The share of the range to keep between the data and an end at which the density can be infinite, as the likelihood then is.</summary>
    public double Margin { get; }

    /// <summary>The square, or 0 where that is tiny, so that a search that nears a bound of 0 ends on it.</summary>
    public static double Square(double t) => Math.Abs(t) < 1e-3 ? 0 : t * t;

    /// <summary>For any number, a least value from 0 to the shortest time. It is smooth at both, so a search can settle there.</summary>
    public double Minimum(double t, double margin = 0) =>
        Math.Max(0, latestStart - margin * Range) * Square(Math.Cos((t + 0.3) * Math.Sqrt(Math.Min(1, Range / latestStart))));

    /// <summary>For any number, a greatest value from the longest time up, and above every <see cref="Minimum"/>.</summary>
    public double Maximum(double t, double margin = 0) =>
        Math.Max(earliestEnd, latestStart) * (1 + 1e-14) + Range * (margin + Math.Pow(Math.Sinh(Math.Clamp(t + 0.3, -10, 10)), 2));
}
