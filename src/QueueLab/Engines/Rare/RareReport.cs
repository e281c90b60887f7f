namespace QueueLab;

/// <summary>What a block of an engine for a rare event has found besides its tallies.</summary>
/// <param name="Excursions">One for each probe.</param>
internal sealed record RareReport(ExcursionReport[] Excursions)
{
    /// <summary>Whether an excursion was given up as endless. The block has done nothing since.</summary>
    public bool IsCutOff { get; init; }

    /// <summary>From a pilot for splitting.</summary>
    public Tuning? Tuning { get; init; }
}

/// <summary>
/// The weighted hits of those excursions that had any. Their squares could underflow, so none is kept.
/// </summary>
/// <param name="Count">How many there were.</param>
/// <param name="Sum">The sum of their totals.</param>
/// <param name="Norm">The root of the sum of their squares.</param>
/// <param name="Largest">The largest of the totals, descending.</param>
internal sealed record ExcursionReport(long Count, double Sum, double Norm, double[] Largest)
{
    /// <summary>How many of the largest are kept.</summary>
    public const int Kept = 256;

    public static ExcursionReport Empty { get; } = new(0, 0, 0, []);

    /// <summary>(Σy)² / Σy²: how many equal totals would be as precise (Kish 1965).</summary>
    public double EffectiveCount => Sum > 0 ? Math.Pow(Sum / Norm, 2) : 0;

    /// <summary>
    /// The mean log ratio of the largest totals to the next, which estimates one over their tail index (Hill 1975). It
    /// is 0 where there are too few to tell.
    /// </summary>
    public double TailWeight
    {
        get
        {
            int count = (int)Math.Min(Math.Min(Count / 5.0, 3 * Math.Sqrt(Count)), Largest.Length - 1);
            return count > 0 ? Largest.Take(count).Average(total => Math.Log(total / Largest[count])) : 0;
        }
    }

    public static ExcursionReport operator +(ExcursionReport left, ExcursionReport right) => new(
        left.Count + right.Count,
        left.Sum + right.Sum,
        double.Hypot(left.Norm, right.Norm),
        [.. left.Largest.Concat(right.Largest).OrderDescending().Take(Kept)]);
}
