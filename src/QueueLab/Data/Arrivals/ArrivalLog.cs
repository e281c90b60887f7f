namespace QueueLab;

/// <summary>Times of arrival in order, and the tick of the clock that took them.</summary>
internal sealed class ArrivalLog
{
    // Times that differ only in their last bits are one time.
    private readonly double noise;

    /// <param name="times">Two different times or more, ascending.</param>
    public ArrivalLog(double[] times)
    {
        (Times, noise) = (times, 1e-15 * times[^1]);
        Tick = times.Zip(times.Skip(1), (before, time) => time - before).Where(gap => gap > noise).DefaultIfEmpty(Span).Min();
    }

    public double[] Times { get; }

    public double Span => Times[^1] - Times[0];

    /// <summary>The least gap that is not 0. In a rounded log with ties, that is the unit of rounding.</summary>
    public double Tick { get; }

    /// <summary>Each different time, and how many arrive then.</summary>
    public IEnumerable<(double Time, int Count)> Instants()
    {
        for (int first = 0, next = 1; first < Times.Length; next++)
        {
            if (next == Times.Length || Times[next] - Times[first] > noise)
            {
                yield return (Times[first], next - first);
                first = next;
            }
        }
    }
}
