namespace QueueLab;

/// <summary>How times were recorded.</summary>
/// <param name="Step">Each was rounded to the nearest multiple of this; 0 if they are exact.</param>
/// <param name="ZeroBelow">A time below this was recorded as 0.</param>
internal readonly record struct Rounding(double Step, double ZeroBelow)
{
    /// <summary>Times that differ by less than this share of the longest are one, as differences of time stamps often do.</summary>
    public const double Noise = 1e-11;

    // Where there are ties, the two nearest times are hardly ever more steps apart than this.
    private const int MostSteps = 20;

    /// <summary>Among exact times a zero has no likelihood, so it stands for any time below the least of the others.</summary>
    public static Rounding Of(double[] times, double? given) => (given ?? FindStep(times)) is > 0 and var step
        ? new(step, step / 2)
        : new(0, times.Contains(0) ? times.Where(time => time > 0).DefaultIfEmpty().Min() : 0);

    /// <summary>The true times that are recorded as this one.</summary>
    public (double Low, double High) Cell(double time) => time == 0 ? (0, ZeroBelow) : (Math.Max(0, time - Step / 2), time + Step / 2);

    public double Record(double time) => time < ZeroBelow ? 0 : Step > 0 ? Step * Math.Round(time / Step) : time;

    /// <summary>The greatest common divisor, so the unit of time plays no part. Without ties or zeros, rounding is too fine to matter.</summary>
    private static double FindStep(double[] times)
    {
        double[] ascending = [0, .. times];
        Array.Sort(ascending);
        double[] gaps = [.. ascending.Skip(1).Zip(ascending, (time, before) => time - before).Where(gap => gap > Noise * ascending[^1])];
        return gaps.Length == times.Length || gaps.Length == 0 ? 0 : Enumerable.Range(1, MostSteps)
            .Select(steps => Refine(gaps.Min() / steps, ascending)).FirstOrDefault(step => step > 0);
    }

    /// <summary>The step as the longest time gives it, or 0 if some time is off its grid.</summary>
    private static double Refine(double step, double[] ascending)
    {
        foreach (double time in ascending)
        {
            double steps = Math.Round(time / step);
            if (Math.Abs(time / step - steps) > 1e-3)
            {
                return 0;
            }

            step = steps > 0 ? time / steps : step;
        }

        return step;
    }
}
