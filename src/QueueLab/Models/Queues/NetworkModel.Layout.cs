namespace QueueLab;

public sealed partial class NetworkModel
{
    /// <summary>Every station's laws and every route, which the network's own tables only sum up.</summary>
    /// <param name="list">Puts one station's facts on a line.</param>
    internal IEnumerable<Fact> Layout(Func<IEnumerable<Fact>, string> list) =>
    [
        .. parts.Stations.Select(at => new Fact($"Station {at.Name}", list(at.Queue.Parts.Facts(Values.Over(at.Queue.Values))))),
        .. parts.Routes.Select(route => new Fact(
            $"Route from {route.From}{(route.Class is null ? "" : $" for {route.Class}")}",
            $"to {(route.To.Length > 1 ? "the shortest of " : "")}{string.Join(", ", route.To)} with probability {route.Probability.Show(Values)}")),
        .. parts.LosesWhenFull ? [new("At a full station", "the customer is lost")] : Array.Empty<Fact>(),
    ];
}
