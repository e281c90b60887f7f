namespace QueueLab;

/// <summary>
/// The importance function of splitting: how near a run is to an event by the nearest of its approaches, in whole cells
/// from 0. Any score gives the right mean, and a poor one a large variance. Threads may share it.
/// </summary>
internal sealed class Score
{
    /// <summary>Anything higher counts as this.</summary>
    public const int HighestCell = 1 << 14;

    // The goal is at most so many cells up.
    private const double CellsToGoal = 1000;

    // A height that is whole but for rounding is not rounded down.
    private const double Rounding = 1e-6;

    // A judgement: a delay's score is read at least after so many events. Where services vary little it is read after
    // each, since splitting the case "M/D/1 wait over 30" otherwise takes ten times as long.
    private const int MostUnread = 3;

    private readonly double eventsPerCell;
    private readonly (Approach Approach, double Slope, double Offset)[] terms;

    public Score(Traffic traffic, Probe probe)
    {
        Approaches = new Approaches(traffic, probe).All();
        var likeliest = Approaches.MinBy(approach => approach.DecayPerCustomer * approach.Goal)!;
        double cell = Approaches is [{ IsWhole: true }] ? 1 : 0.5;
        cell *= Math.Max(1, Math.Ceiling(likeliest.Goal / cell / CellsToGoal));
        GoalCell = (int)(likeliest.Goal / cell + Rounding);

        // All goals fall on one cell, and a cell is worth as much on each approach.
        (Approach, double, double) Term(Approach approach)
        {
            double slope = approach.DecayPerCustomer / likeliest.DecayPerCustomer / cell;
            return (approach, slope, likeliest.Goal / cell - slope * approach.Goal + Rounding);
        }

        terms = Array.ConvertAll(Approaches, Term);
        eventsPerCell = Approaches is [DelayApproach { HasEvenServices: false }] ? cell : 0;
        Tick = Approaches.Min(approach => approach.Tick);
        Cost = (Approaches.Sum(one => one.Cost.Fixed), Approaches.Sum(one => one.Cost.PerCustomer));
    }

    public Approach[] Approaches { get; }

    public int GoalCell { get; }

    /// <inheritdoc cref="Approach.Tick"/>
    public double Tick { get; }

    /// <inheritdoc cref="Approach.Cost"/>
    public (double Fixed, double PerCustomer) Cost { get; }

    /// <summary>
    /// The events after which it need not be read, so many cells below the next threshold. A delay's score costs
    /// several events, and rises by about one customer with each at most.
    /// </summary>
    public int EventsWithin(int cells) => (int)Math.Min(MostUnread, (cells - 1) * eventsPerCell);

    public int CellOf(NetworkRun run)
    {
        double highest = 0;
        foreach (var (approach, slope, offset) in terms)
        {
            double height = offset + slope * approach.Height(run);
            highest = height > highest ? height : highest;
        }

        return highest < HighestCell ? (int)highest : HighestCell;
    }
}
