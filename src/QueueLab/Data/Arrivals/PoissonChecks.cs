namespace QueueLab;

/// <summary>How a log departs from Poisson arrivals. Each check raises a false alarm about once in 1,000 logs.</summary>
internal sealed class PoissonChecks
{
    private const double FalseAlarm = 0.001;

    /// <summary>In a long log even a slight departure is certain. One by less than this factor is not worth a warning.</summary>
    private const double Material = 1.25;

    private const int ArrivalsPerCell = 20, MostCells = 24, FewestPairs = 20;

    public PoissonChecks(ArrivalLog log, RateSteps steps)
    {
        Batches = FindBatches(log);

        // A batch counts once. Spreading each time over its tick undoes the rounding, which would pass for bursts or for regularity.
        var times = Batches is null ? log.Times : log.Instants().Select(instant => instant.Time);
        double[] spread = [.. times.Select((time, i) => time + log.Tick * Sampler.Tail(StreamKey.FromSeed(i).Hash)).Where(time => time < steps.End)];
        Array.Sort(spread);

        int cells = spread.Length / ArrivalsPerCell;
        RateChanges = IsUneven([.. spread.Select(steps.ShareWatched())], Math.Min(cells, MostCells), least: 1);
        if (steps.Repeats)
        {
            var rate = steps.ToSchedule().Bind(ParameterValues.Defaults);
            double before = rate.Area(steps.Start), expected = rate.Area(steps.End) - before;
            int periods = (int)Math.Min(Math.Ceiling(steps.End / steps.Period), cells);
            PeriodsDiffer = IsUneven([.. spread.Select(time => (rate.Area(time) - before) / expected)], periods, Material);
        }

        var scales = Scales(spread, steps, log.Tick);
        double tail = FalseAlarm / Math.Max(scales.Count, 1);
        Bursts = [.. scales.Where(scale => scale.Ratio > Material && scale.IsHigh(tail))];
        var calm = scales.Where(scale => scale.Ratio < 1 / Material && scale.IsLow(tail));
        Calm = Batches is null && Bursts.Length == 0 ? calm.MinBy(scale => scale.Ratio) : null;
    }

    public bool RateChanges { get; }

    /// <summary>Whether some periods are busier than others.</summary>
    public bool PeriodsDiffer { get; }

    /// <summary>The scales at which counts vary more than the schedule explains, longest first.</summary>
    public CountSpread[] Bursts { get; }

    /// <summary>A scale at which they vary less.</summary>
    public CountSpread? Calm { get; }

    /// <summary>The pairs of arrivals with one time, and how many the rounding explains, if that is far fewer.</summary>
    public (double Pairs, double Expected)? Batches { get; }

    /// <summary>Whatever the rate, Poisson arrivals put half as many pairs within one tick as in two neighbouring ticks.</summary>
    private static (double, double)? FindBatches(ArrivalLog log)
    {
        double within = 0, across = 0;
        (double Time, int Count) before = (0, 0);
        foreach (var instant in log.Instants())
        {
            within += instant.Count * (instant.Count - 1.0) / 2;
            across += instant.Time - before.Time < 1.5 * log.Tick ? (double)instant.Count * before.Count : 0;
            before = instant;
        }

        // The margin is wider than the normal law's, since one crowded tick brings many pairs at once.
        double excess = within - across / 2, error = Math.Sqrt((within + across) / 2);
        return within > Material * across / 2 && excess > 4 * error ? (within, across / 2) : null;
    }

    /// <summary>Pearson's test that shares from 0 to 1 are uniform.</summary>
    private static bool IsUneven(double[] shares, int cells, double least)
    {
        if (cells < 2)
        {
            return false;
        }

        double squares = shares.CountBy(share => Math.Clamp((int)(share * cells), 0, cells - 1)).Sum(cell => (double)cell.Value * cell.Value);
        double pearson = squares * cells / shares.Length - shares.Length;
        return pearson > Math.Max(least * (cells - 1), 2 * Quantiles.GammaUpper((cells - 1) / 2.0, FalseAlarm));
    }

    /// <summary>From a whole step down by halves, for as long as the windows hold enough pairs.</summary>
    private static List<CountSpread> Scales(double[] times, RateSteps steps, double tick)
    {
        double[] places = [.. times.Select(steps.Place)];
        double step = steps.Edges.Zip(steps.Edges.Skip(1), (from, to) => to - from).Max();
        double start = steps.Place(steps.Start), end = steps.Place(steps.End);
        List<CountSpread> scales = [];
        for (double width = 1; width * step >= tick && CountSpread.Of(places, start, end, width, step) is { Pairs: >= FewestPairs } scale; width /= 2)
        {
            scales.Add(scale);
        }

        return scales;
    }
}
