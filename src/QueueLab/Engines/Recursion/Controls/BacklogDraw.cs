namespace QueueLab;

internal enum DrawKind
{
    Gap,
    Service,
    Coin,
}

/// <summary>How one source of randomness moves the backlogs. Each draw has a deviation d, whose mean is 0.</summary>
/// <param name="Number">Its place in <see cref="BacklogPlan.Draws"/>.</param>
/// <param name="Kind">What is drawn.</param>
/// <param name="Centring">What makes d of a time, and the variance of d. A coin's d is 1 or 0, less its chance.</param>
/// <param name="Jump">The change for each unit of d, in the columns of <see cref="WorkAhead"/>.</param>
/// <param name="Drift">The change that comes before it: with each gap, or for each unit of idle time.</param>
internal sealed record BacklogDraw(int Number, DrawKind Kind, Centring Centring, double[] Jump, double[] Drift);

/// <summary>
/// A choice among ways, seen as tosses that each halve the ways that are left. Heads are the later half.
/// </summary>
/// <param name="Draw">How a toss moves the backlogs.</param>
/// <param name="Middle">The first way of the later half.</param>
/// <param name="Chance">Of heads.</param>
/// <param name="AfterTails">The next toss; null if only one way is left.</param>
/// <param name="AfterHeads">The same for the later half.</param>
internal sealed record RouteCoin(
    BacklogDraw Draw, int Middle, double Chance, RouteCoin? AfterTails, RouteCoin? AfterHeads);
