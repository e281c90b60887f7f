using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace QueueLab;

/// <summary>Renders a figure as static SVG, for viewers that run no script.</summary>
internal static class SvgFigure
{
    // An image cannot see its host's theme. It brings its own background, so it is readable also where it guesses wrong.
    private const string Light = "color:#1f2328;background:#fff";
    private const string Dark = "@media(prefers-color-scheme:dark){svg{color:#e6e6e6;background:#181818}}";

    public static string Render(Figure figure, bool followsTheme = true)
    {
        int width = figure.Width ?? Look.Width;
        var svg = XElement.Parse(SvgExporter.ExportToString(ModelOf(figure), width, figure.Height, isDocument: false, new Ruler()));
        var space = svg.Name.Namespace;
        foreach (var text in svg.Descendants(space + "text"))
        {
            text.SetAttributeValue("fill", "currentColor");

            // OxyPlot clips the legend to its own guess at the text's width, which falls short.
            text.Ancestors().Attributes("clip-path").Remove();
        }

        svg.SetAttributeValue("viewBox", $"0 0 {width} {figure.Height}");
        NameClipsByShape(svg);

        // Pasted into a page, a style sheet would reach the page's other pictures too.
        XObject colours = followsTheme ? new XElement(space + "style", $"svg{{{Light}}}{Dark}") : new XAttribute("style", Light);
        svg.Add(colours);
        svg.AddFirst(new XElement(space + "title", Markup.Printable(figure.Title)));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>OxyPlot numbers them from 1, so in a page with two pictures, the first one's would clip both.</summary>
    private static void NameClipsByShape(XElement svg)
    {
        Dictionary<string, string> links = [];
        foreach (var clip in svg.Descendants(svg.Name.Namespace + "clipPath").ToArray())
        {
            string id = "clip_" + string.Join('_', clip.Elements().Attributes().Select(side => side.Value)), link = $"url(#{id})";
            if (links.ContainsValue(link))
            {
                clip.Remove();
            }

            links[$"url(#{clip.Attribute("id")!.Value})"] = link;
            clip.SetAttributeValue("id", id);
        }

        foreach (var use in svg.Descendants().Attributes("clip-path"))
        {
            use.Value = links[use.Value];
        }
    }

    private static PlotModel ModelOf(Figure figure)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            PlotAreaBorderThickness = new(0),
            Padding = figure.IsDiagram ? new(0) : new(12, 4, 20, 8),
            IsLegendVisible = !figure.IsDiagram,
            Subtitle = figure.StillCaption is { } caption ? SvgSeries.Label(Look.Caption(caption)) : null,
            SubtitleFontSize = 13,
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
            LegendItemSpacing = 12,
            LegendLineSpacing = 4,
        });
        var (legend, rows) = (Look.Legend(figure), figure.Rows);
        var shared = AxisOf(figure, Look.XLabel(figure), rows is null ? AxisPosition.Bottom : AxisPosition.Left, figure.XScale, (0, 1));
        shared.Key = "x";
        if (rows is not null)
        {
            shared.LabelFormatter = row => SvgSeries.Label(Look.Short(rows.ElementAtOrDefault((int)Math.Round(row)) ?? ""));
        }

        model.Axes.Add(shared);
        foreach (var (i, panel) in figure.Panels.Index())
        {
            var axis = AxisOf(
                figure, Look.YLabel(figure, panel), rows is null ? AxisPosition.Left : AxisPosition.Bottom, panel.YScale, Look.Extent(figure, i));
            (axis.Key, axis.IntervalLength) = (Digits.Count(i), rows is null ? 20 + 40 * panel.Height : 60);
            model.Axes.Add(axis);
            foreach (var series in panel.Series.Where(Look.IsDrawn))
            {
                SvgSeries.Add(model, series, legend.Contains(series), shared.Key, axis.Key);
            }
        }

        return model;
    }

    private static Axis AxisOf(
        Figure figure, string[] label, AxisPosition position, Scale? scale, (double Start, double End) extent)
    {
        Axis axis = scale is { IsLogarithmic: true } ? new LogarithmicAxis() : new LinearAxis();
        axis.Title = string.Join('\n', label.Select(SvgSeries.Label));
        axis.ClipTitle = false;
        axis.Position = position;
        axis.IsAxisVisible = !figure.IsDiagram;
        axis.Minimum = scale is null ? double.NaN : Math.Min(scale.From, scale.To);
        axis.Maximum = scale is null ? double.NaN : Math.Max(scale.From, scale.To);
        axis.MajorStep = scale?.Step ?? double.NaN;
        axis.StartPosition = scale?.From > scale?.To ? extent.End : extent.Start;
        axis.EndPosition = scale?.From > scale?.To ? extent.Start : extent.End;
        axis.AxisTitleDistance = 16;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = Look.Neutral;
        axis.TickStyle = TickStyle.None;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Look.Grid;
        axis.MinimumPadding = 0.03;
        axis.MaximumPadding = 0.03;
        axis.IntervalLength = 80;
        axis.LabelFormatter = value => Digits.Of(value, 10);
        return axis;
    }

    /// <summary>OxyPlot's own widths of text fall short, which would cut off the names of rows and pile up the legend.</summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.Undefined)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            string[] lines = text.Split('\n');
            return new(lines.Max(Lettering.Width) * fontSize / 13,
                lines.Length * base.MeasureText("Xg", fontFamily, fontSize, fontWeight).Height);
        }
    }
}
