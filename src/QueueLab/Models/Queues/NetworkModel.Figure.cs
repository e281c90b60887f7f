namespace QueueLab;

// A network shows as a diagram or, where that would be a tangle, as a chart of its highest loads.
public sealed partial class NetworkModel
{
    private const int MostBoxes = 30, MostArrows = 80, MostBars = 20;

    internal override Figure? Draw()
    {
        if (this.Trouble() is not null)
        {
            return null;
        }

        var queues = traffic.Value;
        FlowArrow[]? arrows = queues.Stations.Count > MostBoxes
            ? null
            : [.. Entries(queues.System), .. queues.Stations.SelectMany((at, i) => Departures(queues.System, at, i))];
        return arrows is { Length: <= MostArrows }
            ? FlowDiagram.Of($"{Heading}: routes and loads", new([.. queues.Stations.Select(StationBox)], arrows))
            : HighestLoads(queues.Stations);
    }

    private static string LoadText(StationLoad at) => $"load {(at.Load is >= 0.995 and < 1 or >= 100 ? Digits.Of(at.Load, 4) : Digits.Fixed(at.Load, 2))}";

    private static IEnumerable<FlowArrow> Entries(QueueSystem system) => system.Sources.GroupBy(source => source.Station).Select(sources =>
    {
        double rate = sources.Select(source => source.Arrivals).OfType<Renewals>()
            .Sum(arrivals => (arrivals.Rate?.Mean(system.End.Time) ?? 1 / arrivals.Gaps.Mean) * (arrivals.Batch?.Mean ?? 1));
        return new FlowArrow(null, sources.Key, sources.Select(source => source.Arrivals).ToArray() switch
        {
            var all when all.All(arrivals => arrivals is Renewals) => $"rate {Digits.Of(rate, 3)}",
            [Population population] => $"pool of {Digits.Count(population.Size)}",
            _ => "arrivals",
        });
    });

    /// <summary>One arrow for each way on. Where several classes take it, its probability is weighted by their visits.</summary>
    private static IEnumerable<FlowArrow> Departures(QueueSystem system, StationLoad at, int station)
    {
        double[] weights = at.Rate > 0 ? [.. at.Rates.Select(rate => rate / at.Rate)] : [.. at.Rates.Select(_ => 1.0 / at.Rates.Length)];
        int[] classes = [.. Enumerable.Range(0, weights.Length).Where(k => weights[k] > 0)];
        var ways = classes.SelectMany(k => system.Routes[station][k]
            .SelectMany(hop => hop.Targets.Select(target => (To: (int?)target, IsChoice: hop.Targets.Length > 1, Class: k, hop.Probability)))
            .Append((To: null, IsChoice: false, Class: k, Probability: 1 - system.Routes[station][k].Sum(hop => hop.Probability))));
        return ways.Where(way => way.Probability > 1e-9).GroupBy(way => (way.To, way.IsChoice)).Select(takers =>
        {
            var first = takers.First();
            bool isOwn = classes.Length > 1 && takers.Count() == 1 && system.Classes[first.Class].Length > 0;
            double chance = isOwn ? first.Probability : takers.Sum(way => weights[way.Class] * way.Probability);
            string?[] words =
            [
                isOwn ? Lettering.Fit(system.Classes[first.Class], 70) : null,
                chance < 1 - 1e-9 ? Digits.Of(chance, chance > 0.999 ? 9 : 3) : null,
                first.IsChoice ? "if shortest" : first.To is null ? "out" : null,
            ];
            return new FlowArrow(station, first.To, string.Join(' ', words.OfType<string>()));
        });
    }

    private bool IsBottleneck(StationLoad at) =>
        parts.Stations.Length > 1 && at.Load > 0 && traffic.Value.Bottleneck is var worst && (at.SureLoad, at.Load) == (worst.SureLoad, worst.Load);

    private FlowNode StationBox(StationLoad at)
    {
        var station = at.Station;
        string servers = station.Servers is null ? "∞ servers"
            : $"{(station.Servers.IsConstant ? "" : "≤ ")}{Digits.Count(station.MostServers)} server{(station.MostServers == 1 ? "" : "s")}";
        string[] lines =
            [station.Name, servers, .. station.Servers is null ? [] : new[] { LoadText(at) }, .. IsBottleneck(at) ? ["bottleneck"] : Array.Empty<string>()];
        return new(lines, string.Join(", ", lines), station.Servers is null ? null : Math.Min(at.Load, 1), IsBottleneck(at));
    }

    private Figure HighestLoads(IReadOnlyList<StationLoad> stations)
    {
        StationLoad[] highest = [.. stations.Where(at => double.IsFinite(at.Load)).OrderByDescending(at => at.Load).Take(MostBars)];
        Box[] Bars(bool marked) =>
            [.. highest.Index().Where(row => IsBottleneck(row.Item) == marked)
                .Select(row => new Box(row.Index - 0.35, row.Index + 0.35, 0, row.Item.Load, StationBox(row.Item).Note))];

        string label = highest.Length < stations.Count ? $"Load, the highest {Digits.Count(highest.Length)} of {Digits.Count(stations.Count)}" : "Load";
        Panel loads =
            new(label, 1, [new BoxSeries("Bottleneck", SeriesRole.Highlight, Bars(true)), new BoxSeries("Other stations", SeriesRole.Estimate, Bars(false))]);
        return Figure.ByName(
            $"{Heading}: the highest loads",
            [.. highest.Select(at => at.Station.Name)],
            [loads with { YScale = Scale.Holding([1, .. highest.Select(at => at.Load)]) }]);
    }
}
