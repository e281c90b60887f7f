namespace QueueLab;

/// <summary>
/// One way for a run to come near an event. Its height is in customers, and the event is about exp(-φ(goal - height))
/// times as likely as at the goal. A height never reads a time that is still to run, since clones draw those anew.
/// </summary>
internal abstract class Approach
{
    /// <summary>The height at which the event happens, or can begin to.</summary>
    public required double Goal { get; init; }

    /// <summary>φ.</summary>
    public required double DecayPerCustomer { get; init; }

    /// <summary>Where the event happens; null if that is no one station.</summary>
    public BuildUp? BuildUp { get; init; }

    /// <summary>The time after which nothing that begins can be a hit.</summary>
    public double Closes { get; init; } = double.PositiveInfinity;

    /// <summary>The longest that the height should go unread, where it rises with time.</summary>
    public virtual double Tick => double.PositiveInfinity;

    public virtual bool IsWhole => false;

    /// <summary>A guess at the work for one height: so much, and so much for each customer.</summary>
    public abstract (double Fixed, double PerCustomer) Cost { get; }

    public abstract double Height(NetworkRun run);
}

/// <summary>What must build up at a station for an event: so many customers, or else a wait.</summary>
internal sealed record BuildUp(StationLoad At, double Customers, double Wait)
{
    /// <summary>The fewest servers that must be held up for the line to grow.</summary>
    public int FewestHeldUp =>
        (int)Math.Max(1, Math.Floor(At.Station.MostServers - Digits.Significant(At.Work, 9)) + 1);

    /// <summary>The customers that the servers finish in a unit of time, with some of them held up.</summary>
    public double ServiceRate(int heldUp) => (At.Station.MostServers - heldUp) / At.MeanService;

    /// <summary>The time that it takes a fluid to get there from empty; infinite if the line does not grow.</summary>
    public double TimeToBuild(double arrivalRate, int heldUp)
    {
        double growth = arrivalRate - ServiceRate(heldUp);
        if (!(growth > 0))
        {
            return double.PositiveInfinity;
        }

        double line = Customers > 0 ? Customers : At.Station.MostServers - heldUp + Wait * ServiceRate(heldUp);
        return Math.Max(line / growth, heldUp > 0 ? Wait : 0);
    }
}

/// <summary>The number in the whole system.</summary>
internal sealed class TotalApproach : Approach
{
    public override bool IsWhole => true;

    public override (double Fixed, double PerCustomer) Cost => (2, 0);

    public override double Height(NetworkRun run) => run.Events.Now > Closes ? 0 : run.Present;
}

/// <summary>The number at a station, and a part of those who are bound for it (Villén-Altamirano 2010).</summary>
/// <param name="weights">What one customer counts for, at each station where that is above 0.</param>
/// <param name="betweenVisits">The same on a route or in an orbit.</param>
internal sealed class CountApproach((int Station, double Weight)[] weights, double betweenVisits) : Approach
{
    public override bool IsWhole => betweenVisits == 0 && weights.All(at => at.Weight == 1);

    public override (double Fixed, double PerCustomer) Cost => (2 * weights.Length, 0);

    public override double Height(NetworkRun run)
    {
        double height = 0;
        foreach (var (station, weight) in weights)
        {
            height += weight * run.Stations[station].Present;
        }

        if (betweenVisits > 0)
        {
            int between = run.Present;
            foreach (var station in run.Stations)
            {
                between -= station.Present;
            }

            height += betweenVisits * between;
        }

        return run.Events.Now > Closes ? 0 : height;
    }
}

/// <summary>The same where classes count differently.</summary>
/// <param name="weights">By station, and then by class.</param>
internal sealed class ClassCountApproach(double[][] weights) : Approach
{
    public override (double Fixed, double PerCustomer) Cost => (5, 2);

    public override double Height(NetworkRun run)
    {
        double height = 0;
        foreach (var stay in run.Customers.Taken)
        {
            height += stay.Customer.IsMeasured ? weights[stay.Station][stay.Class] : 0;
        }

        return run.Events.Now > Closes ? 0 : height;
    }
}
