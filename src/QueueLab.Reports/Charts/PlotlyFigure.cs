using Plotly.NET;
using Plotly.NET.LayoutObjects;
using static QueueLab.PlotlyParts;

namespace QueueLab;

/// <summary>Renders a figure as a Plotly.NET chart. Its parts are Plotly.NET's own types, so that users' styling calls find them.</summary>
internal static class PlotlyFigure
{
    // charts.js gives a chart on this background the text colour of its host.
    private const string Clear = "rgba(0,0,0,0)";
    private const int TitleHeight = 40;

    public static GenericChart Render(Figure figure, bool titled = true)
    {
        var traces = new PlotlyTraces(figure);
        return GenericChart.setLayout(LayoutOf(figure, traces.X, traces.Y, titled), Traces(figure));
    }

    /// <summary>The series alone, with no layout.</summary>
    public static GenericChart Traces(Figure figure)
    {
        var (legend, traces) = (Look.Legend(figure), new PlotlyTraces(figure));
        var drawn = figure.Panels.SelectMany((panel, i) => panel.Series.Where(Look.IsDrawn).Select(series => traces.Of(series).Set(
            ("name", Label(Look.Short(series.Name))), (traces.Y + "axis", traces.Y + Suffix(i)),
            ("showlegend", legend.Contains(series)), ("legendgroup", Label(Look.Entry(series))))));
        return GenericChart.ofTraceObjects(false, drawn.ToArray<Trace>());
    }

    private static Layout LayoutOf(Figure figure, string x, string y, bool titled)
    {
        int top = titled ? TitleHeight : 0;
        var layout = new Layout().Set(
            ("height", figure.Height + top),
            ("margin", new Margin().Set(("l", 64), ("r", 16), ("t", top + 44), ("b", 48))),
            ("paper_bgcolor", Clear),
            ("plot_bgcolor", Clear),
            ("barmode", "overlay"),
            ("font", new Font().Set(("family", "system-ui, sans-serif"), ("size", 13), ("color", Css(Look.Neutral)))),
            ("modebar", new { bgcolor = Clear, color = Css(Look.Neutral), activecolor = Css(Look.Neutral) }),
            ("legend", new Legend()
                .Set(("orientation", "h"), ("traceorder", "normal"), ("tracegroupgap", 0), ("x", 0), ("y", 1.01), ("yanchor", "bottom"))));

        var shared = Axis(figure, Look.XLabel(figure), figure.XScale).Set(("anchor", y + Suffix(figure.Rows is null ? figure.Panels.Count - 1 : 0)));
        layout.Set((x + "axis", figure.Rows is { } rows
            ? shared.Set(("tickmode", "array"), ("tickvals", Enumerable.Range(0, rows.Count).ToArray()),
                ("ticktext", rows.Select(row => Label(Look.Short(row)) + " ").ToArray()))
            : shared));
        foreach (var (i, panel) in figure.Panels.Index())
        {
            var (start, end) = Look.Extent(figure, i);
            bool fromZero = panel.Series.OfType<StemSeries>().Any(stems => stems.Y.All(value => value >= 0));
            layout.Set((y + "axis" + Suffix(i), Axis(figure, Look.YLabel(figure, panel), panel.YScale)
                .Set(("domain", new[] { start, end }), ("rangemode", fromZero ? "nonnegative" : "normal"))));
        }

        if (figure.Width is { } width)
        {
            layout.Set(("width", width), ("margin", new Margin().Set(("l", 0), ("r", 0), ("t", top), ("b", 0))));
        }

        string title = Lettering.Fit(figure.Title, 1.2 * (figure.Width ?? Look.Width));
        return titled ? layout.Set(("title", TitleOf(title).Set(("x", 0.01), ("y", 1 - 25.0 / (figure.Height + top))))) : layout;
    }

    private static LinearAxis Axis(Figure figure, string[] label, Scale? scale)
    {
        var axis = new LinearAxis().Set(
            ("title", TitleOf(label)), ("gridcolor", Css(Look.Grid)), ("zeroline", false), ("showline", true), ("linecolor", Css(Look.Neutral)),
            ("automargin", true), ("exponentformat", "e"), ("minexponent", 6), ("visible", !figure.IsDiagram), ("fixedrange", figure.IsDiagram));
        if (scale is { IsLogarithmic: true })
        {
            axis.Set(("type", "log"), ("range", new[] { Math.Log10(scale.From), Math.Log10(scale.To) }));
        }
        else if (scale is not null)
        {
            axis.Set(("range", new[] { scale.From, scale.To }));
        }

        return scale?.Step is { } step ? axis.Set(("dtick", step)) : axis;
    }

    private static Title TitleOf(params string[] lines) =>
        new Title().Set(("text", string.Join("<br>", lines.Select(Label))), ("font", new Font().Set(("size", 14))));

    private static string Suffix(int panel) => panel == 0 ? "" : Digits.Count(panel + 1);
}
