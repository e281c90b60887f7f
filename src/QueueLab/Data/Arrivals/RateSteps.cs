namespace QueueLab;

/// <summary>The arrivals in each step of time, and for how long each step was watched. With a period, all periods are laid over one.</summary>
internal sealed class RateSteps
{
    private const int MostSteps = 10_000;

    /// <summary>A time on an edge may miss it by its last bits, in some units. It belongs to the later step.</summary>
    private const double Nudge = 1 + 1e-14;

    /// <param name="log">With a period, it starts in the first one and skips none.</param>
    /// <param name="step">Steps start at its multiples.</param>
    /// <param name="period">Infinite for none.</param>
    public RateSteps(ArrivalLog log, double step, double period)
    {
        Period = period;
        double range = Repeats ? period : log.Span, first = log.Times[0], last = log.Times[^1];
        string wayOut = $"Give one long enough for at most {Digits.Count(MostSteps)} steps.";
        Require.That(range / step <= MostSteps && step > 1e-12 * last, step, nameof(step), wayOut);

        // A log does not say when the watch began or ended. One mean gap at each end leaves the rate unbiased.
        double margin = log.Span / (log.Times.Length - 1);
        double StepStart(double time) => (Repeats ? Periods(time * Nudge) * period : 0) + step * Math.Floor(Phase(time) / step);
        Start = Math.Max(first - margin, StepStart(first));
        End = Math.Min(last + Math.Max(margin, log.Tick), StepStart(last) + step);

        var (from, to) = Repeats ? (0, period) : (Start, End);
        var inner = Enumerable.Range(1, (int)(range / step) + 2).Select(i => (Math.Floor(from / step) + i) * step);
        Edges = [from, .. inner.Where(edge => edge > from + 1e-3 * Math.Min(step, margin) && edge < to - 1e-3 * Math.Min(step, margin)), to];
        Watched = [.. Enumerable.Range(0, Edges.Length - 1).Select(i => WatchedUpTo(End, i) - WatchedUpTo(Start, i))];
        Counts = new int[Watched.Length];
        foreach (double time in log.Times)
        {
            Counts[StepOf(Phase(time))]++;
        }

        Rates = [.. Counts.Zip(Watched, (count, watched) => watched > 0 ? count / watched : 0)];
    }

    public double Period { get; }

    public bool Repeats => double.IsFinite(Period);

    public double Start { get; }

    public double End { get; }

    public double[] Edges { get; }

    public int[] Counts { get; }

    public double[] Watched { get; }

    public double[] Rates { get; }

    public double MeanRate => Counts.Sum() / Watched.Sum();

    /// <summary>Outside a log that does not repeat, the rate is 0.</summary>
    public Schedule ToSchedule()
    {
        (double, Quantity)[] steps = [.. Edges.Zip(Rates, (time, rate) => (time, (Quantity)rate))], before = Start > 0 ? [(0, 0)] : [];
        return Repeats ? Schedule.Steps(steps).Repeat(Period) : Schedule.Steps([.. before, .. steps, (End, 0)]);
    }

    /// <summary>A time in steps since the first edge.</summary>
    public double Place(double time)
    {
        int step = StepOf(time % Period);
        return Periods(time) * Counts.Length + step + (time % Period - Edges[step]) / (Edges[step + 1] - Edges[step]);
    }

    /// <summary>Gives, for a time, the share of the watch that lies earlier in the period. At a constant rate, that is uniform.</summary>
    public Func<double, double> ShareWatched()
    {
        double total = Watched.Sum();
        double[] places = [.. Watched.Select((_, i) => (double)i)], shares = [.. Watched.Select(watched => watched / total)];
        var share = new StepFunction(places, shares, double.PositiveInfinity);
        return time => share.Area(Place(time % Period));
    }

    private double Phase(double time) => time * Nudge % Period;

    private double Periods(double time) => Math.Round((time - time % Period) / Period);

    private int StepOf(double phase) => Math.Clamp(Grid.CountAtMost(Edges, phase) - 1, 0, Edges.Length - 2);

    private double WatchedUpTo(double time, int step)
    {
        double width = Edges[step + 1] - Edges[step];
        return Periods(time) * width + Math.Clamp(time % Period - Edges[step], 0, width);
    }
}
