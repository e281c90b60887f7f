using System.Collections.Immutable;

namespace QueueLab;

/// <summary>A network's routes, kept by where they start, so that adding one does not pass over all the others.</summary>
internal sealed class RouteTable
{
    private readonly ImmutableDictionary<RouteStart, (int Number, RouteSpec Route)[]> byStart;
    private readonly int added;

    private RouteTable(ImmutableDictionary<RouteStart, (int Number, RouteSpec Route)[]> byStart, int added)
    {
        this.byStart = byStart;
        this.added = added;
    }

    public static RouteTable Empty { get; } = new([], 0);

    /// <summary>In the order in which they were given.</summary>
    public RouteSpec[] All =>
        field ??= [.. byStart.Values.SelectMany(own => own).OrderBy(one => one.Number).Select(one => one.Route)];

    /// <summary>Adds a route, in place of any that it replaces, and refuses a bad number.</summary>
    public RouteTable With(RouteSpec route, ParameterValues values)
    {
        var kept = byStart.GetValueOrDefault(route.Start, []).Where(one => !route.Replaces(one.Route));
        (int Number, RouteSpec Route)[] own = [.. kept, (added, route)];
        RouteSpec.CheckSum(route.Start, own.Sum(one => one.Route.Check(values)));
        return new(byStart.SetItem(route.Start, own), added + 1);
    }

    public void Check(ParameterValues values)
    {
        foreach (var chances in All.GroupBy(route => route.Start, route => route.Check(values)))
        {
            RouteSpec.CheckSum(chances.Key, chances.Sum());
        }
    }
}
