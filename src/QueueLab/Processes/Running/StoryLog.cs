namespace QueueLab;

/// <summary>One thing that happened in a traced story.</summary>
/// <param name="Customer">Their number, from 1.</param>
/// <param name="Time">When.</param>
/// <param name="Branch">Such as "2.1" for the first branch of the second; empty for the customer's own function.</param>
/// <param name="What">In words that follow the customer's name.</param>
internal sealed record StoryStep(long Customer, double Time, string Branch, string What);

/// <summary>A journey that has ended in a trace.</summary>
internal sealed record TracedJourney(long Customer, double Arrival, double Departure, VisitOutcome Outcome);

/// <summary>Writes down what the customers of a traced run do.</summary>
internal sealed class StoryLog
{
    public List<StoryStep> Steps { get; } = [];

    public List<TracedJourney> Journeys { get; } = [];

    public void Add(Strand strand, string what) => Add(strand.Journey, strand.Run.Now, BranchOf(strand), what);

    public void Add(Strand strand, string station, VisitOutcome outcome) => Add(strand, outcome switch
    {
        VisitOutcome.Served => $"finishes at {station}",
        VisitOutcome.Blocked => $"is blocked at {station}",
        _ => $"abandons {station}",
    });

    public void Add(Journey journey, double now, VisitOutcome outcome)
    {
        if (journey.Customer.IsMeasured)
        {
            Journeys.Add(new(journey.Customer.Number, journey.Customer.Entered, now, outcome));
        }

        Add(journey, now, "", $"leaves, {outcome.ToString().ToLowerInvariant()}");
    }

    private static string BranchOf(Strand strand) => strand.Fork?.NameOf(strand.Branch) ?? "";

    private void Add(Journey journey, double now, string branch, string what)
    {
        if (Steps.Count >= Limits.TracedVisits)
        {
            throw Refusal.Operation($"A trace holds at most {Digits.Count(Limits.TracedVisits)} steps of stories. End the run sooner.");
        }

        if (journey.Customer.IsMeasured)
        {
            Steps.Add(new(journey.Customer.Number, now, branch, what));
        }
    }
}
