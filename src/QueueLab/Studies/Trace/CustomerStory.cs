namespace QueueLab;

/// <summary>All that happened to one customer of a trace, in order.</summary>
internal sealed class CustomerStory : Displayable
{
    private const int MostRows = 100;

    private readonly string title;
    private readonly IReadOnlyList<string> warnings;
    private readonly StoryStep[] steps;

    public CustomerStory(SamplePath path, long customer)
    {
        title = $"{path.Title}: the story of customer {Digits.Count(customer)}";
        warnings = path.Warnings;
        steps = path.Log is { } log
            ? [.. log.Steps.Where(step => step.Customer == customer)]
            : [.. StepsOf([.. path.Visits.Where(visit => visit.Customer == customer)])];
    }

    public bool IsEmpty => steps is [];

    internal override View Describe()
    {
        var table = Tabulate([.. steps.Take(MostRows)]) with
        {
            Caption = steps.Length > MostRows ? $"The first {MostRows} of {Digits.Count(steps.Length)} steps" : null,
        };
        return new(title) { Tables = [table], Warnings = warnings };
    }

    internal override IEnumerable<Table> WholeTables(View view) => [Tabulate(steps)];

    /// <summary>In a queue or network, a customer is at one station at a time.</summary>
    private static IEnumerable<StoryStep> StepsOf(Visit[] visits)
    {
        foreach (var visit in visits)
        {
            StoryStep Step(double time, string what) => new(visit.Customer, time, "", what);
            string place = visit.Station is "" ? "the queue" : visit.Station;
            string at = visit.Station is "" ? "service" : $"at {visit.Station}";
            string line = visit.Line is { } number ? $", line {Digits.Count(number)}" : "";
            string attempt = visit.Attempt > 1 ? $", attempt {Digits.Count(visit.Attempt)}" : "";

            yield return Step(visit.Arrival, $"joins {place}{line}{attempt}");
            if (visit.Start is { } start)
            {
                yield return Step(start, $"starts {at}");
            }

            yield return Step(visit.Departure, visit.Outcome switch
            {
                VisitOutcome.Served => visit.Pool is "" ? $"finishes {at}" : $"finishes {at}, with {visit.Pool}",
                VisitOutcome.Blocked => $"is blocked at {place}",
                _ => $"abandons {place}",
            });
        }
    }

    private Table Tabulate(StoryStep[] rows)
    {
        double span = steps[^1].Time - steps[0].Time;
        return Table.Over(
            rows,
            ("Time", step => Cell.Across(step.Time, span)),
            ("Branch", step => step.Branch),
            ("What happened", step => step.What));
    }
}
