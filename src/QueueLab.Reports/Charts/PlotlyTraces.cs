using Plotly.NET;
using Plotly.NET.TraceObjects;
using static QueueLab.PlotlyParts;

namespace QueueLab;

/// <summary>Renders a figure's series as Plotly traces.</summary>
internal sealed class PlotlyTraces(Figure figure)
{
    /// <summary>Plotly's name for the figure's x, which runs down if the figure has rows.</summary>
    public string X => figure.Rows is null ? "x" : "y";

    public string Y => figure.Rows is null ? "y" : "x";

    private string Hover => figure.Rows is null ? "%{x:.5~g}, %{y:.5~g}" : "%{x:.5~g}";

    public Trace2D Of(Series series) => series switch
    {
        LineSeries line => Scatter("lines", line.X, line.Y).Set(
            ("line", Stroke(line, Look.Thickness(line)).Set(("dash", Look.IsDashed(line) ? "dash" : "solid"), ("simplify", false))),
            line.Name.Length > 0 ? ("hovertemplate", Hover) : ("hoverinfo", "skip")),
        BandSeries band => Scatter("lines", [.. band.X, .. band.X.Reverse()], [.. band.High, .. band.Low.Reverse()]).Set(
            ("line", Stroke(band, 0)), ("fill", "toself"), ("fillcolor", Css(Look.Fill(band))), ("hoverinfo", "skip")),
        PointSeries points => Intervals(points, points.Y, points.Low, points.High, stem: false).Set(
            ("customdata", points.Low.Zip(points.High, (low, high) => new[] { low, high }).ToArray()),
            ("hovertemplate", Hover + " (%{customdata[0]:.5~g} to %{customdata[1]:.5~g})" + (points.Name.Length > 0 ? "" : "<extra></extra>"))),

        // Plotly's bars are as wide as the closest two allow. An error bar down to zero keeps its width in pixels.
        StemSeries stems => Intervals(stems, stems.Y, new double[stems.Y.Length], stems.Y, stem: true).Set(("hovertemplate", "%{x:.5~g}, %{y:.3~g}")),
        MarkSeries marks => Scatter("markers", marks.X, marks.Y).Set(("marker", Mark(marks)), ("hovertemplate", Hover)),
        BoxSeries boxes => Bars(boxes),
        TextSeries text => Scatter("text", text.X, text.Y).Set(
            ("text", text.Texts.Select(line => text.IsBold ? $"<b>{Label(line)}</b>" : Label(line)).ToArray()),
            ("textfont", new Font().Set(("size", Look.TextSize))),
            ("textposition", text.IsFlushLeft ? "middle right" : "middle center"), ("hoverinfo", "skip")),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static Marker Mark(MarkSeries marks) => new Marker().Set(
        ("color", Css(Look.Stroke(marks))), ("line", Stroke(marks, 1.5)), ("size", marks.Role == SeriesRole.Exact ? 13 : 7),
        ("symbol", Symbol(marks.Role)));

    private static string Symbol(SeriesRole role) => role switch
    {
        SeriesRole.Lost or SeriesRole.Missing => "x-thin",
        SeriesRole.Dropped => "triangle-up",
        SeriesRole.Repeated => "circle",
        SeriesRole.Exact => "diamond-open",
        _ => "diamond",
    };

    private static Line Stroke(Series series, double width) => new Line().Set(("color", Css(Look.Stroke(series))), ("width", width));

    private static double[] Minus(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    private Trace2D Scatter(string mode, double[] x, double[] y) => new Trace2D("scatter").Set(("mode", mode), (X, x), (Y, y));

    private Trace2D Intervals(Series series, double[] y, double[] low, double[] high, bool stem) => Scatter("markers", series.X, y).Set(
        ("marker", new Marker().Set(("color", Css(Look.Stroke(series))), ("size", stem ? 1 : Look.MarkerSize(series)))),
        ("error_" + Y, new Error().Set(
            ("type", "data"), ("symmetric", false), ("array", Minus(high, y)), ("arrayminus", Minus(y, low)),
            ("color", Css(Look.Stroke(series))), ("thickness", stem ? 4 : 1.5), ("width", stem ? 0 : Look.MarkerSize(series) / 2.3))));

    private Trace2D Bars(BoxSeries series)
    {
        T[] Each<T>(Func<Box, T> of) => [.. series.Boxes.Select(of)];
        return new Trace2D("bar").Set(
            ("orientation", figure.Rows is null ? "v" : "h"), (X, series.X), ("width", Each(box => box.Right - box.Left)),
            ("base", Each(box => box.Low)), (Y, Each(box => box.High - box.Low)),
            ("marker", new Marker().Set(("color", Css(Look.Fill(series))), ("line", Stroke(series, Look.Thickness(series))))),
            ("hovertext", Each(box => Label(Lettering.Fit(box.Note, Look.Width)))), ("hoverinfo", "text"));
    }
}
