using OxyPlot;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace QueueLab;

/// <summary>Renders a figure as a Plotly.NET chart. Its parts are Plotly.NET's own types, so that users' styling calls find them.</summary>
internal static class PlotlyFigure
{
    // charts.js gives a chart on this background the text colour of its host.
    private const string Clear = "rgba(0,0,0,0)";

    public static GenericChart Render(Figure figure, bool titled = true)
    {
        var traces = figure.Panels.SelectMany((panel, i) => Look.Drawn(panel).Select(series => TraceOf(series).Set(
            ("name", Label(series.Name)), ("yaxis", "y" + Suffix(i)), ("showlegend", Look.IsInLegend(panel)))));
        var chart = GenericChart.ofTraceObjects(false, traces.ToArray<Trace>());
        return GenericChart.setLayout(LayoutOf(figure, titled), chart);
    }

    private static Layout LayoutOf(Figure figure, bool titled)
    {
        var layout = new Layout().Set(
            ("height", Look.Height + (titled ? 40 : 0)),
            ("margin", new Margin().Set(("l", 64), ("r", 16), ("t", titled ? 84 : 44), ("b", 48))),
            ("paper_bgcolor", Clear),
            ("plot_bgcolor", Clear),
            ("font", new Font().Set(("family", "system-ui, sans-serif"), ("size", 13), ("color", Css(Look.Neutral)))),
            ("modebar", new { bgcolor = Clear, color = Css(Look.Neutral), activecolor = Css(Look.Neutral) }),
            ("legend", new Legend().Set(("orientation", "h"), ("traceorder", "normal"), ("x", 0), ("y", 1.01), ("yanchor", "bottom"))),
            ("xaxis", Axis(figure.XLabel).Set(("anchor", "y" + Suffix(figure.Panels.Count - 1)))));
        foreach (var (i, panel) in figure.Panels.Index())
        {
            var (bottom, top) = Look.Extent(figure, i);
            bool fromZero = panel.Series.OfType<StemSeries>().Any(stems => stems.Y.All(y => y >= 0));
            layout.Set(("yaxis" + Suffix(i), Axis(panel.YLabel).Set(("domain", new[] { bottom, top }), ("rangemode", fromZero ? "nonnegative" : "normal"))));
        }

        return titled ? layout.Set(("title", TitleOf(figure.Title).Set(("x", 0.01), ("y", 0.95)))) : layout;
    }

    private static LinearAxis Axis(string label) => new LinearAxis().Set(
        ("title", TitleOf(label)), ("gridcolor", Css(Look.Grid)), ("zeroline", false), ("showline", true), ("linecolor", Css(Look.Neutral)),
        ("automargin", true), ("exponentformat", "e"));

    private static Title TitleOf(string text) => new Title().Set(("text", Label(text)), ("font", new Font().Set(("size", 14))));

    private static Trace2D TraceOf(Series series) => series switch
    {
        LineSeries line => Scatter("lines", line.X, line.Y).Set(
            ("line", Stroke(line, 2).Set(("dash", Look.IsDashed(line) ? "dash" : "solid"))), ("hovertemplate", "%{x:.5~g}, %{y:.5~g}")),
        BandSeries band => Scatter("lines", [.. band.X, .. band.X.Reverse()], [.. band.High, .. band.Low.Reverse()]).Set(
            ("line", Stroke(band, 0)), ("fill", "toself"), ("fillcolor", Css(Look.Fill(band))), ("hoverinfo", "skip")),
        PointSeries points => Markers(points, points.Y, points.Low, points.High, stem: false).Set(
            ("customdata", points.Low.Zip(points.High, (low, high) => new[] { low, high }).ToArray()),
            ("hovertemplate", "%{x:.5~g}, %{y:.5~g} (%{customdata[0]:.5~g} to %{customdata[1]:.5~g})")),

        // Plotly's bars are as wide as the closest two allow. An error bar down to zero keeps its width in pixels.
        StemSeries stems => Markers(stems, stems.Y, new double[stems.Y.Length], stems.Y, stem: true).Set(("hovertemplate", "%{x:.5~g}, %{y:.3~g}")),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static Trace2D Scatter(string mode, double[] x, double[] y) => new Trace2D("scatter").Set(("mode", mode), ("x", x), ("y", y));

    private static Trace2D Markers(Series series, double[] y, double[] low, double[] high, bool stem) => Scatter("markers", series.X, y).Set(
        ("marker", new Marker().Set(("color", Css(Look.Stroke(series))), ("size", stem ? 1 : 7))),
        ("error_y", new Error().Set(
            ("type", "data"), ("symmetric", false), ("array", Minus(high, y)), ("arrayminus", Minus(y, low)),
            ("color", Css(Look.Stroke(series))), ("thickness", stem ? 4 : 1.5), ("width", stem ? 0 : 3))));

    private static Line Stroke(Series series, int width) => new Line().Set(("color", Css(Look.Stroke(series))), ("width", width));

    private static double[] Minus(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    private static string Suffix(int panel) => panel == 0 ? "" : Digits.Count(panel + 1);

    private static string Css(OxyColor color) => $"rgba({color.R},{color.G},{color.B},{Digits.Of(color.A / 255.0, 2)})";

    /// <summary>Plotly reads tags, $formulas$ and %{fields} in any label, and decodes entities last.</summary>
    private static string Label(string text) => Markup.Json(Markup.Printable(text)).Replace("$", "&#36;").Replace("%{", "&#37;{");

    private static T Set<T>(this T target, params ReadOnlySpan<(string Name, object Value)> properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in properties)
        {
            target.SetProperty(name, value);
        }

        return target;
    }
}
