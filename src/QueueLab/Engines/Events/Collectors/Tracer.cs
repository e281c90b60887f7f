namespace QueueLab;

/// <summary>Writes down each visit as it ends.</summary>
internal sealed class Tracer(QueueSystem system, List<Visit> visits, Func<Stay, VisitRole>? roleOf)
{
    public void Add(Stay stay, VisitOutcome outcome, double now, double wait)
    {
        if (visits.Count >= Limits.TracedVisits)
        {
            throw Refusal.Operation($"A trace holds at most {Digits.Count(Limits.TracedVisits)} visits. End the run sooner.");
        }

        // Within one instant the clock may step back by its last bits.
        double departure = Math.Max(now, stay.Arrived);
        var station = system.Stations[stay.Station];
        visits.Add(new()
        {
            Customer = stay.Customer.Number,
            Class = stay.Customer.ClassName ?? system.Classes[stay.Class],
            Station = station.Name,
            Pool = stay.HasStarted && station.Pools is not [] ? station.Pools[stay.Pool].Name : "",
            Line = station.Find<SeparateLines>() is null ? null : stay.Line,
            Attempt = 1 + stay.Retries,
            Arrival = stay.Arrived,
            Start = stay.HasStarted ? Math.Clamp(stay.Started, stay.Arrived, departure) : null,
            Departure = departure,
            Wait = wait,
            Outcome = outcome,
            Role = roleOf?.Invoke(stay),
        });
    }
}
