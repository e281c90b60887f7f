using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>What a customer of one class at one station is to those who may become late.</summary>
internal enum Standing
{
    Elsewhere,

    /// <summary>At a station before theirs, and so behind them all.</summary>
    Upstream,

    /// <summary>Of a higher priority.</summary>
    Ahead,

    /// <summary>In line with them.</summary>
    Alongside,

    /// <summary>Of a lower priority, and so in their way only once in service.</summary>
    Behind,
}

/// <summary>How a <see cref="DelayApproach"/> counts one class at one station.</summary>
/// <param name="Standing">Where they stand.</param>
/// <param name="Weight">What each counts for.</param>
internal sealed record DelayPlace(Standing Standing, double Weight)
{
    /// <summary>Whether the probe observes them.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether their wait can grow once their service has started.</summary>
    public bool MayWaitAgain { get; init; }

    /// <summary>The tail of their service, where that is part of the delay.</summary>
    public TailTable? Service { get; init; }
}

/// <summary>
/// The greatest, over those who wait, of 1 + the number ahead + γ/φ × the time waited; or the number present, which is
/// that of the next to come. One who is late holds the goal until they leave, since only then are they tallied.
/// </summary>
/// <param name="probe">Says which delay counts, and whose.</param>
/// <param name="limit">The delay that is to be passed.</param>
/// <param name="places">By station, and then by class.</param>
/// <param name="decay">γ and φ.</param>
internal sealed class DelayApproach(Probe probe, double limit, DelayPlace[][] places, Decay decay) : Approach
{
    private const int MostBins = 256;

    // Within a tick, the chance of the event grows by a factor of √e at most, and the height by two.
    private const double GrowthPerTick = 0.5;
    private const double CustomersPerTick = 2;

    private readonly double customersPerTime = decay.CustomersPerTime;
    private readonly bool includesService = probe.Observable is Observable.TimeInSystem;
    private readonly double from = probe.Window?.From ?? 0;
    private readonly double to = probe.Window?.To ?? double.PositiveInfinity;
    private readonly int bins = (int)Math.Min(Digits.Significant(decay.CustomersPerTime * limit, 6) + 2, MostBins);

    /// <summary>Whether the delay adds up over visits.</summary>
    public bool IsOfJourneys { get; init; }

    /// <summary>Whether anyone may be served first, so that all count as ahead.</summary>
    public bool IsUnordered { get; init; }

    public bool HasEvenServices => decay.Steeper is not null;

    public override double Tick => Math.Min(GrowthPerTick / decay.PerTime, CustomersPerTick / customersPerTime);

    public override (double Fixed, double PerCustomer) Cost => (15 + bins / 2.0, 6);

    /// <summary>
    /// Those in line go into bins by their delay, which needs no sorting. A bin is worth one customer, so of those in
    /// it the last to come has the greatest height.
    /// </summary>
    public override double Height(NetworkRun run)
    {
        Span<(double Weight, double LeastDelay)> line = stackalloc (double, double)[bins];
        double binsPerTime = bins < MostBins ? customersPerTime : (MostBins - 1) / limit;
        double now = run.Events.Now;
        double ahead = 0;
        double present = 0;
        double height = 0;
        int oldest = -1;
        foreach (var stay in run.Customers.Taken)
        {
            if (!stay.Customer.IsMeasured)
            {
                continue;
            }

            var place = places[stay.Station][stay.Class];
            bool isBetween = stay.Onward.TakesTime;
            if (place.Standing <= Standing.Upstream || (isBetween && !IsOfJourneys))
            {
                present += place.Weight;
                continue;
            }

            bool hasStarted = stay.HasStarted && !isBetween;
            double arrived = IsOfJourneys ? stay.Customer.Entered : stay.Arrived;
            double delay = (hasStarted && !place.MayWaitAgain && !includesService ? stay.Started : now) - arrived;
            delay -= IsOfJourneys && !includesService ? stay.Customer.Served : 0;
            bool isInWindow = arrived >= from && arrived < to;
            if (place.IsObserved && isInWindow && (hasStarted || delay > limit))
            {
                height = Math.Max(height, OwnHeight(hasStarted ? place.Service : null, delay, now - stay.Started));
            }

            if (place.Standing is Standing.Behind && !hasStarted)
            {
                continue;
            }

            present += place.Weight;
            if (place.Standing is Standing.Alongside && isInWindow
                && (!hasStarted || place.MayWaitAgain || IsOfJourneys))
            {
                int bin = Math.Clamp(double.ConvertToIntegerNative<int>(delay * binsPerTime), 0, bins - 1);
                ref var inBin = ref line[bin];
                inBin.LeastDelay = inBin.Weight == 0 ? delay : double.MinNative(inBin.LeastDelay, delay);
                inBin.Weight += place.Weight;
                oldest = Math.Max(oldest, bin);
            }
            else if (place.Standing is not Standing.Alongside || arrived < to)
            {
                ahead += place.Weight;
            }
        }

        // An empty bin has no delay, and so gives no more than the one before it.
        for (int bin = oldest; bin >= 0; bin--)
        {
            ahead += line[bin].Weight;
            height = double.MaxNative(height, HeightInLine(IsUnordered ? present : ahead, line[bin].LeastDelay));
        }

        return now > Closes ? height : Math.Max(height, present);
    }

    /// <summary>
    /// Each tilt bounds the chance that those ahead take too long (Chernoff 1952), and the lesser counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HeightInLine(double place, double delay)
    {
        double height = place + customersPerTime * delay;
        if (decay.Steeper is not { } steeper)
        {
            return height;
        }

        double inLine = place - (Goal - customersPerTime * limit);
        double logChance = steeper.PerCustomer * inLine - steeper.PerTime * (limit - delay);
        return Math.Min(height, Goal + logChance / DecayPerCustomer);
    }

    /// <summary>From the chance that one customer is late whatever the others do.</summary>
    private double OwnHeight(TailTable? service, double delay, double age)
    {
        if (delay > limit)
        {
            return Goal;
        }

        double logChance = service?.LogSurvival(age + limit - delay) ?? TailTable.Never;
        return logChance > TailTable.Never ? Goal + (logChance - service!.LogSurvival(age)) / DecayPerCustomer : 0;
    }
}
