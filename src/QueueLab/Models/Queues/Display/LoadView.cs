namespace QueueLab;

/// <summary>How a queue or network shows its loads.</summary>
internal static class LoadView
{
    public static IEnumerable<Fact> Facts(Traffic traffic)
    {
        if (StationLoads.Understood.FirstUnknown(traffic.System) is { } feature)
        {
            return [new("Load", $"not known with {feature.Name}; Measure.Utilization gives what the servers do")];
        }

        if (traffic.Load.Shown is not { } load)
        {
            return [];
        }

        string place = traffic.Stations.Count > 1 ? $" at {traffic.Bottleneck.Station.Name}" : "";
        string verdict = traffic.Load.Saturating >= 1 ? " (no steady state)" : "";
        return [new("Load", load + place + verdict)];
    }

    public static Table Stations(Traffic traffic) => Table.Of(
        traffic.Stations,
        ("Station", at => at.Station.Name),
        ("Servers", at => Servers(at.Station)),
        ("Room", at => Cell.Of(at.Station.Room)),
        ("Order", at => at.Station.Find<ServiceOrder>()?.Name ?? ""),
        ("Time up", at => at.Station.Find<Breakdowns>() is { } breakdowns ? Cell.Share(breakdowns.Availability) : Cell.Empty),
        ("Also", at => string.Join("; ", KendallNotation.Words(at.Station.Features.Where(IsUntold)))),
        ("Arrival rate", at => traffic.KnowsLoads ? new(Digits.Of(at.Rate, 4), at.Rate) : Cell.Empty),
        ("Mean service", at => new(Digits.Of(at.MeanService, 4), at.MeanService)),
        ("Load", at => IsShown(traffic, at) ? new(Digits.Fixed(at.Load, 3), at.Load) : Cell.Empty));

    /// <summary>Whether the station has a load, and it is known.</summary>
    public static bool IsShown(Traffic traffic, StationLoad at) => at.Knowledge is not LoadKnowledge.Unknown && !at.Station.HasInfiniteServers;

    /// <summary>The table has no column for other features. Losses show in the measures that they cause.</summary>
    private static bool IsUntold(Feature feature) => feature is not (ServiceOrder or Breakdowns or Balking or Patience);

    private static Cell Servers(Station station) => station.HasInfiniteServers
        ? "∞"
        : new Cell((station.Servers.IsConstant ? "" : "up to ") + Digits.Count(station.MostServers), station.MostServers);
}
