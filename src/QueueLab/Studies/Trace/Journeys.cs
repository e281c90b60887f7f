namespace QueueLab;

/// <summary>What became of a customer whose visit ended unserved.</summary>
internal enum Mishap
{
    TurnedAway,

    /// <summary>They were displaced from their server, and lost.</summary>
    Dropped,
    Abandoned,
    Retried,

    /// <summary>They took a route for the blocked, or for those who abandon.</summary>
    Diverted,
}

/// <summary>The time between two visits of one customer, in an orbit or on a route.</summary>
internal sealed record Interlude(Visit Last, Visit Next)
{
    public double From => Last.Departure;

    public double To => Next.Arrival;

    public bool IsInOrbit => Next.Attempt > 1;

    public string Note =>
        $"Customer {Digits.Count(Last.Customer)} {(IsInOrbit ? "in orbit" : $"on the way to {Next.Station}")}: " +
        $"{Digits.Of(From)} to {Digits.Of(To)}";
}

/// <summary>The visits of a trace that have begun by some time, each linked to its customer's next.</summary>
internal sealed class Journeys
{
    // The clock's last bits make no interlude.
    private const double Rounding = 1e-12;

    private readonly Dictionary<Visit, Visit> next = [];

    /// <param name="all">In order of arrival.</param>
    /// <param name="until">The time.</param>
    public Journeys(IReadOnlyList<Visit> all, double until)
    {
        Visits = [.. all.TakeWhile(visit => visit.Arrival <= until)];
        Dictionary<long, Visit> latest = [];
        foreach (var visit in all)
        {
            if (latest.Remove(visit.Customer, out var last))
            {
                next[last] = visit;
            }

            if (visit.Arrival <= until)
            {
                latest[visit.Customer] = visit;
            }
        }
    }

    public Visit[] Visits { get; }

    /// <summary>Those that follow some of the visits.</summary>
    public Interlude[] InterludesAfter(IEnumerable<Visit> visits) =>
    [
        .. visits.Where(next.ContainsKey)
            .Select(visit => new Interlude(visit, next[visit]))
            .Where(interlude => interlude.To - interlude.From > Rounding * interlude.To),
    ];

    /// <summary>Null for a visit that was served.</summary>
    public Mishap? MishapOf(Visit visit) => (visit, next.GetValueOrDefault(visit)) switch
    {
        ({ Outcome: VisitOutcome.Served }, _) => null,
        (_, { Attempt: > 1 }) => Mishap.Retried,
        (_, not null) => Mishap.Diverted,
        ({ Outcome: VisitOutcome.Abandoned }, _) => Mishap.Abandoned,
        ({ Start: null }, _) => Mishap.TurnedAway,
        _ => Mishap.Dropped,
    };
}
