namespace QueueLab;

/// <summary>A network shows as a diagram or, where that would be a tangle, as a chart of its highest loads.</summary>
internal sealed class NetworkFigure(Traffic traffic, string heading)
{
    private const int MostBars = 20;
    private const double BarHalfWidth = 0.35;

    private readonly KnownFlows known = new(traffic);

    private QueueSystem System => traffic.System;

    /// <summary>How some sources send their customers, in a word or two.</summary>
    public static string Arrivals(QueueSystem system, Source[] sources)
    {
        if (sources.All(source => source.Arrivals is Renewals or SwitchedRenewals))
        {
            double rate = sources.Sum(source =>
                source.Arrivals!.MeanRate(system.End.Time, 0) * (source.Batch?.Mean ?? 1));
            return $"rate {Digits.Of(rate, 3)}";
        }

        return sources is [{ Arrivals: Population { Size: var size } }] ? $"{Digits.Count(size)} in all" : "arrivals";
    }

    public Figure? Draw()
    {
        if (traffic.Stations.Count <= FlowGraph.MostNodes)
        {
            var departures = known.Stations.SelectMany(station => new RouteArrows(traffic, known, station).All());
            FlowArrow[] arrows = [.. Entries(), .. departures];
            if (arrows.Length <= FlowGraph.MostArrows)
            {
                return FlowDiagram.Of($"{heading}: routes and loads", new([.. known.Stations.Select(Box)], arrows));
            }
        }

        return HighestLoads();
    }

    /// <summary>How the servers are arranged, if not behind one line, each with one customer.</summary>
    private static string? Arrangement(Station station) => station switch
    {
        { Pools.Length: > 1 and var pools } => $"in {Digits.Count(pools)} pools",
        { Lines: > 1 } => "a line each",
        _ => station.Find<BatchService>() is null ? null : "in batches",
    };

    /// <summary>A load just below 1 must not show as 1.00.</summary>
    private static string Rounded(double load) =>
        load is >= 0.995 and < 1 or >= 100 ? Digits.Of(load, 4) : Digits.Fixed(load, 2);

    private IEnumerable<FlowArrow> Entries() => System.Sources
        .GroupBy(source => source.Station)
        .Select(sources => new FlowArrow(null, sources.Key, [Arrivals(System, [.. sources])]));

    private bool IsBottleneck(StationLoad at) =>
        traffic.Stations.Count > 1 && at.Load > 0 &&
        at.SureLoad == traffic.Bottleneck.SureLoad && at.Load == traffic.Bottleneck.Load && known.KnowsLoads;

    private FlowNode Box(int station)
    {
        var at = traffic.Stations[station];
        string? load = known.OfLoad(station) switch
        {
            _ when at.Station.HasInfiniteServers => null,
            LoadKnowledge.Known => $"load {Rounded(at.Load)}",
            LoadKnowledge.AtLeast => $"load ≥ {Rounded(at.Load)}",
            _ => $"load {LoadView.NotKnown}",
        };
        string?[] parts =
        [
            at.Station.Name,
            LoadView.Servers(at.Station.Servers),
            Arrangement(at.Station),
            load,
            IsBottleneck(at) ? "bottleneck" : null,
        ];
        string[] lines = [.. parts.OfType<string>()];
        bool hasGauge = load is not null && known.OfLoad(station) is not LoadKnowledge.Unknown;
        return new(lines, string.Join(", ", lines), hasGauge ? Math.Min(at.Load, 1) : null, IsBottleneck(at));
    }

    /// <summary>Null if no load is known.</summary>
    private Figure? HighestLoads()
    {
        double Load(int station) => traffic.Stations[station].Load;
        int[] shown = [.. known.Stations.Where(station => known.OfLoad(station) is not LoadKnowledge.Unknown)];
        int[] highest = [.. shown.Where(at => double.IsFinite(Load(at))).OrderByDescending(Load).Take(MostBars)];
        if (highest is [])
        {
            return null;
        }

        Box[] Bars(Func<int, bool> isOfKind) => [.. highest.Index()
            .Where(row => isOfKind(row.Item))
            .Select(row => new Box(
                row.Index - BarHalfWidth, row.Index + BarHalfWidth, 0, Load(row.Item), Box(row.Item).Note))];
        bool IsMarked(int station) => IsBottleneck(traffic.Stations[station]);
        bool IsBound(int station) => known.OfLoad(station) is LoadKnowledge.AtLeast;

        int unknown = traffic.Stations.Count - shown.Length;
        string label = string.Concat(
            "Load",
            highest.Length < shown.Length
                ? $", the highest {Digits.Count(highest.Length)} of {Digits.Count(shown.Length)}"
                : "",
            unknown > 0 ? $" ({Digits.Count(unknown)} more {LoadView.NotKnown})" : "");
        string others = known.KnowsLoads ? "Other stations" : "Known";
        Series[] bars =
        [
            new BoxSeries("Bottleneck", SeriesRole.Highlight, Bars(IsMarked)),
            new BoxSeries(others, SeriesRole.Estimate, Bars(station => !IsMarked(station) && !IsBound(station))),
            new BoxSeries("This or more", SeriesRole.Estimate, Bars(IsBound)) { IsPale = true },
        ];
        Panel panel = new(label, 1, bars) { YScale = Scale.Holding([1, .. highest.Select(Load)]) };
        string[] names = [.. highest.Select(station => System.Stations[station].Name)];
        return Figure.ByName($"{heading}: the highest loads", names, [panel]);
    }
}
