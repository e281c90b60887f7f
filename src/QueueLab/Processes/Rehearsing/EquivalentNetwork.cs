namespace QueueLab;

/// <summary>
/// A network with routes that has a process model's stations and sources, and the flows that its rehearsal saw. It is
/// never run. It lets all that plans a network's study plan this one: customers enter at a hub that stands for their
/// delays, and go from there to each place as often as they were seen to.
/// </summary>
internal static class EquivalentNetwork
{
    private const string HubName = "delays";

    /// <param name="system">The model's own, with only the classes that it declares.</param>
    /// <param name="rehearsal">What its stories did.</param>
    /// <param name="hasLoads">Whether the flows say what the loads are, and are not just a guess.</param>
    public static Traffic Of(QueueSystem system, Rehearsal rehearsal, bool hasLoads)
    {
        int hub = system.Stations.Length;
        double customers = Math.Max(1, rehearsal.Customers);
        var seen = rehearsal.Notes.Times.ToLookup(
            entry => entry.Key.At with { Class = Math.Min(entry.Key.At.Class, system.LastDeclaredClass) },
            entry => entry.Value);
        (Place At, double Visits)[] places =
        [
            .. seen.Where(times => times.Key.Station >= 0)
                .Select(times => (times.Key, times.Sum(one => one.Count) / customers)),
        ];
        double hubVisits = 1 + places.Sum(place => place.Visits);

        Law ServiceAt(Place at) =>
            seen.Contains(at) ? Mixture(seen[at], 0) : Any(system.Stations[at.Station], at.Class);

        Station Visited(Station station, int index) => station with
        {
            Service = [.. system.Classes.Select((_, k) => ServiceAt(new(index, k)))],
            Features = [.. station.Features.Where(feature => feature is not WaitingChange)],
        };

        var delays = seen[new(RehearsalNotes.InDelay, 0)];
        double atHub = hubVisits * customers;
        var delay = Mixture(delays, Math.Max(0, atHub - delays.Sum(one => one.Count)), atHub);
        bool takesNoTime = delay.Mean == 0 && seen.All(times => times.All(one => one.Mean == 0));
        var hubStation = new Station(HubName, StepFunction.Constant(double.PositiveInfinity), [new InfiniteServers()])
        {
            Service = [.. system.Classes.Select(_ => takesNoTime ? new ConstantLaw(TypicalTime(rehearsal)) : delay)],
            Priority = new int[system.Classes.Length],
        };

        Hop Onward((Place At, double Visits) place, int number) =>
            new(place.Visits / hubVisits, [place.At.Station], [new ClassChange(place.At.Class)], number);

        Hop[] onward = [.. places.Select(Onward)];
        Hop[] back = [new(1, [hub], [new ClassChange(system.LastDeclaredClass)], places.Length)];
        Hop[][] ForAll(Hop[] hops) => [.. system.Classes.Select(_ => hops)];

        Source[] sources =
        [
            .. system.Sources.Select(source => source with
            {
                Station = hub,
                Features = [.. source.Features.Where(feature => !hasLoads || feature is not Stories)],
            }),
        ];
        var network = new QueueSystem(
            [.. system.Stations.Select(Visited), hubStation],
            system.Classes,
            sources,
            [.. system.Stations.Select(_ => ForAll(back)), ForAll(onward)],
            [.. Enumerable.Repeat(ForAll([]), hub + 1)],
            system.End,
            LosesWhenFull: true);

        // One of a crowd follows their whole story, and so crowds every station on their way.
        double stationsVisited =
            places.GroupBy(place => place.At.Station).Sum(same => Math.Min(1, same.Sum(place => place.Visits)));
        return new(network) { CrowdShare = 1 / Math.Max(1, stationsVisited) };
    }

    private static Law Any(Station station, int @class) => station.Service[@class] ?? new ConstantLaw(0);

    private static double TypicalTime(Rehearsal rehearsal) =>
        rehearsal.OpenTime > 0 ? rehearsal.OpenTime / Math.Max(1, rehearsal.Customers) : 1;

    /// <param name="seen">The times of each call site.</param>
    /// <param name="zeros">The further visits that take no time.</param>
    /// <param name="visits">If given, the law is stretched so that this many visits have the whole time.</param>
    private static Law Mixture(IEnumerable<TimesSeen> seen, double zeros, double? visits = null)
    {
        (double Weight, Law Law)[] parts =
            [.. seen.Where(one => one.Count > 0).Select(one => (one.Count, one.ToLaw()))];
        double stretch = Math.Max(1, parts.Sum(part => part.Weight) / visits ?? 1);
        parts = zeros > 0 ? [.. parts, (zeros, new ConstantLaw(0))] : parts;
        var law = parts switch
        {
            [] => new ConstantLaw(0),
            [var only] => only.Law,
            _ => new MixtureLaw(parts),
        };
        return stretch > 1 && law.Mean > 0 ? new ScaledLaw(law, stretch * law.Mean) : law;
    }
}
