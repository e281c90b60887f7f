using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>What one run of a network does besides filling its tallies.</summary>
internal sealed record RunOptions
{
    /// <summary>The count of customers in memory, shared by the runs that are alive together.</summary>
    public StrongBox<int> Allocated { get; init; } = new();

    /// <summary>The arrivals who are measured, if not all whom the system's end allows.</summary>
    public (long After, long Last)? Cohort { get; init; }

    /// <summary>Those who are put at the stations at time 0, besides the model's own.</summary>
    public Crowd[] Crowds { get; init; } = [];

    /// <summary>A guess at the retries for each customer, from which a run can tell that it has far too many.</summary>
    public double ForeseenRetries { get; init; }

    /// <summary>Is given if customers follow code, and not routes.</summary>
    public IScript? Script { get; init; }

    public bool TakesCensus { get; init; }

    /// <summary>Is given the draws from the laws that vary.</summary>
    public Ledger? Ledger { get; init; }

    /// <summary>Names the parameters to follow along the path.</summary>
    public Tracking? Tracking { get; init; }

    /// <summary>Is given if the run keeps martingale controls.</summary>
    public WorkloadPlan? Controls { get; init; }

    /// <summary>Is given if it keeps those of a birth-and-death chain as well.</summary>
    public BirthDeathPlan? BirthDeath { get; init; }

    /// <summary>Is given every visit.</summary>
    public List<Visit>? Trace { get; init; }

    /// <summary>Says what a traced visit is to its story.</summary>
    public Func<Stay, VisitRole>? RoleOf { get; init; }
}
