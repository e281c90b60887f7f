namespace QueueLab;

/// <summary>What has been said of stations and the routes between them. A lone queue is one station with no name.</summary>
internal sealed record NetworkSpec(StationSpec[] Stations, RouteTable Routes, Ending Ending, bool LosesWhenFull)
{
    public IEnumerable<Parameter> Parameters =>
    [
        .. Stations.SelectMany(station => station.Queue.Parameters),
        .. Routes.All.SelectMany(route => route.Parameters),
        .. Ending.Parameters,
    ];
}

internal sealed record StationSpec(string Name, QueueModel Queue)
{
    /// <inheritdoc cref="Station.Group"/>
    public string? Group { get; init; }

    /// <summary>The network's values go before those that were set on the queue.</summary>
    public ParameterValues Values(ParameterValues network) => network.Over(Queue.Values);
}
