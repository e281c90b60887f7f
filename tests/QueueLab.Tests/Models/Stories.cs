using System.Globalization;

namespace QueueLab.Tests;

/// <summary>Small logs, and what became of their customers, in words that can be checked by hand.</summary>
internal static class Stories
{
    public static QueueModel Log(params (double At, double Size)[] jobs) => Model.Queue().Playing(jobs);

    public static QueueModel Log(string @class, params (double At, double Size)[] jobs) =>
        Model.Queue().And(@class, jobs);

    public static QueueModel And(this QueueModel queue, string @class, params (double At, double Size)[] jobs) =>
        queue.Class(@class, c => c.Playing(jobs));

    public static QueueModel Taking(double time) => Model.Queue().Service(Fixed(time));

    public static Dist Fixed(Quantity time) => Dist.Constant(time);

    public static NetworkModel Network(params (string Name, QueueModel Queue)[] stations) =>
        stations.Aggregate(Model.Network(), (network, station) => network.Station(station.Name, station.Queue));

    /// <summary>
    /// The customers in order of arrival, each with their visits, as in "a 0-2 > b blocked 2, a 2-3". A visit that was
    /// served gives its first start and its departure, after any station, pool and line.
    /// </summary>
    public static void Tells(string story, Model model)
    {
        var journeys = model.Trace().Visits.GroupBy(visit => visit.Customer).OrderBy(journey => journey.Key);
        Assert.Equal(story, string.Join(", ", journeys.Select(journey => string.Join(" > ", journey.Select(Tell)))));
    }

    public static void Gives(double value, Measure measure, Model model) =>
        Assert.Equal(value, model.Simulate(measure).Run()[measure].Value, 1e-9);

    private static QueueModel Playing(this QueueModel queue, (double At, double Size)[] jobs) =>
        queue.Replay([.. jobs.Select(job => job.At)], [.. jobs.Select(job => job.Size)]);

    private static string Tell(Visit visit)
    {
        string times = visit.Outcome switch
        {
            VisitOutcome.Served => $"{Time(visit.Start.Value)}-{Time(visit.Departure)}",
            VisitOutcome.Blocked => $"blocked {Time(visit.Departure)}",
            _ => $"abandoned {Time(visit.Departure)}",
        };
        string[] parts = [visit.Station, visit.Pool, visit.Line is null ? "" : $"#{visit.Line}", times];
        return string.Join(" ", parts.Where(part => part.Length > 0));
    }

    private static string Time(double time) => Math.Round(time, 9).ToString(CultureInfo.InvariantCulture);
}
