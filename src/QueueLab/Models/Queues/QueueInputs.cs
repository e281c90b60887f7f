namespace QueueLab;

/// <summary>Lists the numbers in a queue or network, from what its features declare.</summary>
internal static class QueueInputs
{
    public static Inputs Of(QueueSystem system) => new(Laws(system).ToDictionary(), [.. Fixed(system)]);

    /// <summary>Where a route's coin or its delay is drawn.</summary>
    public static DrawSite SiteOf(InputKind kind, Place from, Hop hop) => new(kind, from.Station, from.Class, hop.Route);

    private static IEnumerable<(DrawSite, Law)> Laws(QueueSystem system) =>
    [
        .. system.Sources.SelectMany(Declared),
        .. system.Stations.SelectMany((station, index) => Declared(station, index).Concat(ByClass(system, index))),
    ];

    private static IEnumerable<(DrawSite, Law)> Declared(IHasFeatures part, int place) =>
        from feature in part.Features
        where feature is not Retries retries || MayEnd((Station)part, retries.After)
        from input in feature.RandomInputs
        select (new DrawSite(input.Kind, place, feature.Class ?? 0), input.Law);

    /// <summary>
    /// A law for an outcome that cannot happen is left out, or a study would doubt what it never drew from it.
    /// </summary>
    private static bool MayEnd(Station station, VisitOutcome outcome) =>
        outcome is VisitOutcome.Served || station.MayEnd(outcome);

    private static IEnumerable<(DrawSite, Law)> ByClass(QueueSystem system, int station)
    {
        for (int k = 0; k < system.Classes.Length; k++)
        {
            if (system.Stations[station].Service[k] is { } service)
            {
                yield return (new(InputKind.Service, station, k), service);
            }

            foreach (var outcome in Enum.GetValues<VisitOutcome>()
                .Where(outcome => MayEnd(system.Stations[station], outcome)))
            {
                foreach (var input in OfWays(system.Ways(new(station, k), outcome), new(station, k)))
                {
                    yield return input;
                }
            }
        }
    }

    /// <summary>A choice of ways is one coin for each, tossed until one comes up.</summary>
    private static IEnumerable<(DrawSite, Law)> OfWays(Hop[] hops, Place from)
    {
        double taken = 0;
        foreach (var hop in hops)
        {
            yield return (SiteOf(InputKind.Route, from, hop), Inputs.Coin(hop.Probability / (1 - taken)));
            taken += hop.Probability;
            foreach (var input in hop.Features.SelectMany(feature => feature.RandomInputs))
            {
                yield return (SiteOf(input.Kind, from, hop), input.Law);
            }
        }
    }

    private static IEnumerable<(int, FixedInput)> Fixed(QueueSystem system)
    {
        var ways = system.Routes.Concat(system.Detours).SelectMany(byClass => byClass).Select(hops => (double)hops.Length);
        return
        [
            (0, new("the end of the run", system.End.Time, system.End.Customers)),
            (0, new("which routes exist", [.. ways])),
            .. system.Stations.SelectMany((station, index) => Numbers(station, index).Prepend((index, Servers(station)))),
            .. system.Sources.SelectMany(Numbers),
            .. system.Hops.SelectMany(Numbers),
        ];
    }

    private static FixedInput Servers(Station station) =>
        new("the servers", [.. station.Servers.Times, .. station.Servers.Values, station.Servers.Period]);

    private static IEnumerable<(int, FixedInput)> Numbers(IHasFeatures part, int place) =>
        part.Features.SelectMany(feature => feature.FixedInputs).Select(input => (place, input));
}
