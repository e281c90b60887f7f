namespace QueueLab;

/// <summary>What a network shows of what has been said of it, even while it is incomplete.</summary>
internal sealed class NetworkView(NetworkSpec spec, ParameterValues values)
{
    private const int MostNamed = 3;

    /// <summary>Every result's title has this, so it tells of a rule that a user might not expect.</summary>
    public string Summary =>
        $"network of {Digits.Count(spec.Stations.Length)} {(spec.Stations.Length == 1 ? "station" : "stations")}"
        + TurningAllAway() switch
        {
            [] => "",
            { Length: <= MostNamed } few => $" (everyone is turned away when {string.Join(" or ", few)} is full)",
            _ => " (everyone is turned away when a station with preemption is full)",
        };

    public static string Word(VisitOutcome outcome) => outcome.ToString().ToLowerInvariant();

    /// <summary>Those of the pools, the retries and the routes, where there are any.</summary>
    public Table[] Tables() => [.. new[] { Pools(), Retries(), Routes() }.Where(table => table.Rows.Count > 0)];

    public IEnumerable<Fact> WhenFull() => TurningAllAway() is [_, ..] names
        ? [new("When full", $"at {string.Join(", ", names)}, {QueueParts.TurnsAllAway}")]
        : [];

    private string[] TurningAllAway() =>
    [
        .. spec.Stations
            .Where(station => station.Queue.Parts.RuleWhenFull(station.Values(values)) is not null)
            .Select(station => station.Name),
    ];

    private Table Pools() => Table.Of(
        from station in spec.Stations
        from pool in (station.Queue.Parts.Servers as ServersSpec.Pooled)?.Pools ?? []
        select (Station: station.Name, pool.Name, pool.Spec, Values: station.Values(values)),
        ("Station", pool => pool.Station),
        ("Pool", pool => pool.Name),
        ("Servers", pool => pool.Spec.Servers.Show(pool.Values)),
        ("Speed", pool => pool.Spec.Speed?.Show(pool.Values) ?? ""),
        ("Serves", pool => pool.Spec.ShowSkills(pool.Values)));

    private Table Retries() => Table.Of(
        from station in spec.Stations
        from named in station.Queue.Parts.Classes.Prepend((Name: "", station.Queue.Parts.Flow))
        from retries in named.Flow.Features.OfType<Retries.Spec>().OrderBy(own => own.After)
        group Word(retries.After)
            by (Station: station.Name, Class: named.Name, How: retries.Show(station.Values(values))),
        ("Station", alike => alike.Key.Station),
        ("Class", alike => alike.Key.Class),
        ("When", alike => string.Join(" or ", alike)),
        ("Retries", alike => alike.Key.How));

    private Table Routes() => Table.Of(
        spec.Routes.All,
        ("From", route => route.From),
        ("To", route => route.Destination(values)),
        ("When", route => route.Outcome is VisitOutcome.Served ? "" : Word(route.Outcome)),
        ("Class", route => route.Class ?? ""),
        ("Probability", route => new(route.Probability.Show(values), route.Check(values))),
        ("On the way", route => route.OnTheWay(values)));
}
