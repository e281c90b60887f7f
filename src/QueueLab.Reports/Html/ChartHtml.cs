using System.Text;
using Plotly.NET;

namespace QueueLab;

/// <summary>A chart as an element that holds its data, and what to show until <see cref="ChartLoader"/> draws it. It needs no id or script of its own.</summary>
internal static class ChartHtml
{
    public static string Render(Figure figure)
    {
        string svg = Convert.ToBase64String(Encoding.UTF8.GetBytes(SvgFigure.Render(figure)));

        // The view's title stands just above. A diagram keeps its size, and scrolls if it must.
        return Element(PlotlyFigure.Render(figure, titled: false), $"<img alt=\"{Markup.Text(figure.Title)}\" src=\"data:image/svg+xml;base64,{svg}\" />", figure.IsDiagram ? " class=\"ql-diagram\"" : "");
    }

    public static string Render(GenericChart chart) =>
        Element(chart, "<p><em>This chart needs scripts. Allow them, or trust the notebook and run its first cell again.</em></p>");

    private static string Element(GenericChart chart, string standIn, string attributes = "") =>
        $"<queuelab-chart{attributes} data-chart='{Markup.Json(GenericChart.toJson(chart))}'>{standIn}</queuelab-chart>\n";
}
