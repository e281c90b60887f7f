namespace QueueLab;

/// <summary>
/// What a study must know before it simulates: the load, and rough guesses from heavy-traffic theory. The guesses only
/// plan the effort, and never enter an estimate. All are rounded, so that a change of time unit cannot tip a decision.
/// </summary>
internal sealed class Traffic(Station station)
{
    // These stand in for moments that are infinite, where the study goes on with a warning.
    private const double InfiniteScv = 100;
    private const double InfiniteRarity = 1000;

    public double Load { get; } = Math.Round(station.Load, 12);

    public bool IsStable => Load < 1;

    public int Servers => station.Servers;

    public double MeanService => station.Service.Mean;

    /// <summary>The laws' squared coefficients of variation, which stay the same when only rates change.</summary>
    public (double Arrivals, double Service) Shapes { get; } = (Rounded(station.Arrivals.Scv), Rounded(station.Service.Scv));

    /// <summary>1 for M/M/c, and 0 where nothing is random. Delays and the time to settle grow in proportion to it.</summary>
    public double Variability => (Shapes.Arrivals + Shapes.Service) / 2;

    /// <summary>
    /// The customers after which a run that starts empty has settled: 5/(1 - load)² for the queue to build up
    /// (Whitt 1989), and some service times for the servers to fill.
    /// </summary>
    public double WarmUp => Math.Ceiling(
        5 * Math.Max(Variability, 0.25) / Math.Pow(1 - Load, 2) + (5 + Math.Log(Servers)) * Servers * Math.Max(1, (1 + Shapes.Service) / 2));

    /// <summary>
    /// The run length from which a run's mean is nearly unbiased, and near enough to normal for an interval. Waits grow with
    /// the squares of service times, so a run must also meet the rare long ones: about one in E[S⁴]/E[S²]² counts.
    /// </summary>
    public double SoundLength
    {
        get
        {
            double rarity = station.Service.RelativeMoment(4) / Math.Pow(1 + station.Service.Scv, 2);
            return Math.Max(Math.Max(500, 5 * WarmUp), 8 * Math.Round(double.IsFinite(rarity) ? rarity : InfiniteRarity));
        }
    }

    /// <summary>The time that all customers together wait in one typical spell of congestion.</summary>
    public double WaitPerCongestion => Variability * MeanService / (Servers * Math.Pow(1 - Load, 2));

    public void RequireStable()
    {
        if (!IsStable)
        {
            throw new InvalidOperationException(
                $"The {station.Kendall} queue has a load of {Digits.Given(Load)}, so it grows without end and has no steady state. " +
                $"Bring the load below 1: an arrival rate under {Digits.Of(Servers / MeanService)}, faster service, " +
                $"or at least {Digits.Count(Math.Floor(Math.Round(station.OfferedLoad, 9)) + 1)} servers.");
        }
    }

    /// <summary>Refuses a measure that has no finite long-run value.</summary>
    public void RequireFinite(Measure measure)
    {
        RequireStable();

        // Each server that can be spared absorbs one huge job (Scheller-Wolf and Vesilo 2006).
        double needed = 1 + 1 / (Servers - Math.Floor(Math.Round(station.OfferedLoad, 9)));
        if (measure.GrowsWithLoad && station.Service.TailIndex <= needed)
        {
            throw new InvalidOperationException(
                $"{measure.Name} has an infinite mean: the service law's tail is too heavy, with a shape of {Digits.Given(station.Service.TailIndex)}. " +
                $"Give a shape above {Digits.Of(needed)}, or a law with a longest time, such as Dist.Empirical.");
        }
    }

    /// <summary>Reasons why no interval for the measure can be trusted, however long the run.</summary>
    public IEnumerable<string> Doubts(Measure measure)
    {
        // A mean wait has a finite variance only if the service time has a fourth moment.
        double serviceNeeds = measure.GrowsWithLoad ? 4 : 2;
        return new (string Kind, Law Law, double Needs)[] { ("service", station.Service, serviceNeeds), ("arrival", station.Arrivals, 2) }
            .Where(input => input.Law.TailIndex <= input.Needs)
            .Select(input =>
                $"The {input.Kind} law has a heavy tail (a shape of {Digits.Of(input.Law.TailIndex)}, not above {Digits.Of(input.Needs)}), " +
                "so rare huge times rule the result and the interval may be too narrow.");
    }

    private static double Rounded(double scv) => double.IsFinite(scv) ? Math.Round(scv, 9) : InfiniteScv;
}
