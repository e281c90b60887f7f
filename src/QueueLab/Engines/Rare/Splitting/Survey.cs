namespace QueueLab;

/// <summary>What a pilot has learnt, over all its rounds, of the time that the score spends in each cell.</summary>
/// <remarks>The constants are judgements, which the rare cases of the benchmark hold.</remarks>
internal sealed class Survey
{
    // The step up to a cell is trusted once so many paths have taken it.
    private const int TrustedCrossings = 100;

    // T₀ is the highest cell with a tail above the first, and the tail falls by the second from one threshold to the
    // next.
    private const double TailAtBase = 0.74;
    private const double FallPerLevel = 3;

    // The log tail is carried on by the first beyond what is trusted, at its slope over the last of the second.
    private const double Extrapolation = 1;
    private const double SlopeSpan = 2;

    // Splitting is of use as far up as this share of the hits comes from.
    private const double ShareAtSummit = 0.4;

    private readonly List<Cell> cells = [];
    private double exposure;

    /// <summary>The walks that have had a hit.</summary>
    public long Hits { get; private set; }

    /// <summary>A rough estimate of the share.</summary>
    public double Share => exposure > 0 ? cells.Sum(cell => cell.Hits) / exposure : 0;

    public int HighestSeen => cells.Count - 1;

    public int HighestTrusted => Math.Max(0, cells.FindLastIndex(cell => cell.Crossings >= TrustedCrossings));

    /// <summary>The highest cell at or above which a good share of the hits falls.</summary>
    public int Summit
    {
        get
        {
            double left = ShareAtSummit * cells.Sum(cell => cell.Hits);
            return Math.Max(0, cells.FindLastIndex(cell => (left -= cell.Hits) <= 0));
        }
    }

    /// <summary>A path has stayed in one cell, and is now in another or the same.</summary>
    /// <param name="from">That cell.</param>
    /// <param name="to">Where it is now.</param>
    /// <param name="weight">That of its level.</param>
    /// <param name="time">How long it stayed.</param>
    /// <param name="seen">The probe's totals meanwhile.</param>
    public void Note(int from, int to, double weight, double time, Ratio seen)
    {
        while (cells.Count <= Math.Max(from, to))
        {
            cells.Add(new());
        }

        var cell = cells[from];
        cell.Time += weight * time;
        cell.Visits++;
        cell.Hits += weight * seen.Numerator;
        exposure += weight * seen.Denominator;
        Hits += seen.Numerator > 0 ? 1 : 0;
        for (int crossed = from + 1; crossed <= to; crossed++)
        {
            cells[crossed].Crossings++;
            cells[crossed].Visits++;
        }
    }

    /// <summary>
    /// Pools the ratios of neighbouring tails. Pooled tails would be ruled by the rounds with large weights.
    /// </summary>
    public void EndRound()
    {
        double above = 0;
        foreach (var cell in Enumerable.Reverse(cells))
        {
            double tail = above + cell.Time;
            if (tail > 0)
            {
                cell.Ratios += new Ratio(cell.Visits * above / tail, cell.Visits);
            }

            above = tail;
            cell.Time = 0;
            cell.Visits = 0;
        }
    }

    /// <summary>For each cell up to one, the logarithm of the share of the time spent at or above it.</summary>
    public List<double> LogTails(int highest)
    {
        List<double> logs = [0];
        foreach (var cell in cells.Take(highest))
        {
            var (sum, visits) = cell.Ratios;
            logs.Add(logs[^1] + (sum > 0 ? Math.Log(sum / visits) : 0));
        }

        return logs;
    }

    /// <summary>Thresholds for the next round, which reach a little past what is known.</summary>
    public Thresholds Exploring()
    {
        var logs = LogTails(HighestTrusted);
        double last = logs[^1];
        int spanStart = Math.Max(0, logs.FindLastIndex(log => log >= Math.Min(last + SlopeSpan, Math.Log(TailAtBase))));
        double slope = (logs[spanStart] - last) / (logs.Count - 1 - spanStart);
        while (slope > 0 && logs[^1] > last - Extrapolation && logs.Count <= Score.HighestCell)
        {
            logs.Add(logs[^1] - slope);
        }

        return Place(logs);
    }

    /// <summary>Thresholds for the runs: up to the hits or, where there were none, as far as is known.</summary>
    public Thresholds Final() => Place(LogTails(Hits > 0 ? Math.Min(Summit, HighestTrusted) : HighestTrusted));

    private static Thresholds Place(List<double> logTails)
    {
        List<int> placed = [logTails.FindLastIndex(log => log > Math.Log(TailAtBase))];
        List<double> factors = [1];
        for (int cell = placed[0] + 1; cell < logTails.Count; cell++)
        {
            // Rounded, so that a change of unit gives the same clones.
            double fall = Math.Exp(logTails[placed[^1]] - logTails[cell]);
            if (fall >= FallPerLevel)
            {
                placed.Add(cell);
                factors.Add(Digits.Significant(fall, 3));
            }
        }

        return placed.Count > 1 ? new([.. placed], [.. factors]) : Thresholds.None;
    }

    private sealed class Cell
    {
        /// <summary>Weighted, in this round.</summary>
        public double Time { get; set; }

        /// <summary>The walks in it and the rises past it, in this round.</summary>
        public long Visits { get; set; }

        /// <summary>The next cell's tail over its own, summed over the rounds and weighted by their visits.</summary>
        public Ratio Ratios { get; set; }

        public long Crossings { get; set; }

        public double Hits { get; set; }
    }
}
