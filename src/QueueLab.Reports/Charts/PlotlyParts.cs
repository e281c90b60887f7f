using OxyPlot;

namespace QueueLab;

/// <summary>Colours, text and properties as Plotly takes them.</summary>
internal static class PlotlyParts
{
    public static string Css(OxyColor color) => $"rgba({color.R},{color.G},{color.B},{Digits.Of(color.A / 255.0, 2)})";

    /// <summary>Plotly reads tags, $formulas$ and %{fields} in any label, and decodes entities last.</summary>
    public static string Label(string text) => Markup.Json(Markup.Printable(text)).Replace("$", "&#36;").Replace("%{", "&#37;{");

    public static T Set<T>(this T target, params ReadOnlySpan<(string Name, object Value)> properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in properties)
        {
            target.SetProperty(name, value);
        }

        return target;
    }
}
