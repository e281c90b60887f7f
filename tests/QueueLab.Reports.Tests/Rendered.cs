using System.Text.Json.Nodes;
using System.Xml.Linq;
using Plotly.NET;

namespace QueueLab.Reports.Tests;

/// <summary>What the two renderers make of a picture.</summary>
internal static class Rendered
{
    public static JsonNode Json(Displayable subject) => JsonNode.Parse(GenericChart.toFigureJson(subject.Plot()))!;

    public static double[] Numbers(JsonNode? array) => [.. array!.AsArray().Select(number => (double)number!)];

    public static XElement Svg(Displayable subject) =>
        XElement.Load(new MemoryStream(Convert.FromBase64String(Samples.Parse(subject).Descendants("img").Single().Attribute("src")!.Value.Split(',')[1])));

    public static string[] SvgTexts(Displayable subject) =>
        [.. Svg(subject).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value.Replace("\u2060", "").Trim())];

    /// <summary>The traces of one name.</summary>
    public static JsonNode[] Traces(Displayable subject, string name) =>
        [.. Json(subject)["data"]!.AsArray().OfType<JsonNode>().Where(trace => (string?)trace["name"] == name)];

    /// <summary>The rectangles of upright bar traces.</summary>
    public static (double Left, double Right, double Low, double High)[] Bars(IEnumerable<JsonNode> traces) =>
    [
        .. traces.SelectMany(trace => Numbers(trace["x"]).Select((x, i) =>
        {
            double half = (double)trace["width"]![i]! / 2, low = (double)trace["base"]![i]!;
            return (Math.Round(x - half, 9), Math.Round(x + half, 9), Math.Round(low, 9), Math.Round(low + (double)trace["y"]![i]!, 9));
        })),
    ];
}
