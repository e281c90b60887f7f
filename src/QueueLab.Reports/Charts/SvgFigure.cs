using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using Oxy = OxyPlot.Series;

namespace QueueLab;

/// <summary>Renders a figure as static SVG, for viewers that run no script.</summary>
internal static class SvgFigure
{
    // An image cannot see its host's theme. It brings its own background, so it is readable also where it guesses wrong.
    private const string Theme = "svg{color:#1f2328;background:#fff}@media(prefers-color-scheme:dark){svg{color:#e6e6e6;background:#181818}}";

    public static string Render(Figure figure)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(ModelOf(figure), Look.Width, Look.Height, isDocument: false));
        var space = svg.Name.Namespace;
        foreach (var text in svg.Descendants(space + "text"))
        {
            text.SetAttributeValue("fill", "currentColor");

            // OxyPlot clips the legend to its own guess at the text's width, which falls short.
            text.Ancestors().Attributes("clip-path").Remove();
        }

        svg.SetAttributeValue("viewBox", $"0 0 {Look.Width} {Look.Height}");
        svg.AddFirst(new XElement(space + "title", Markup.Printable(figure.Title)), new XElement(space + "style", Theme));
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private static PlotModel ModelOf(Figure figure)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            PlotAreaBorderThickness = new(0),
            Padding = new(12, 4, 20, 8),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
        });
        model.Axes.Add(AxisOf(figure.XLabel, AxisPosition.Bottom));
        foreach (var (i, panel) in figure.Panels.Index())
        {
            var axis = AxisOf(panel.YLabel, AxisPosition.Left);
            (axis.StartPosition, axis.EndPosition) = Look.Extent(figure, i);
            (axis.Key, axis.IntervalLength) = (Digits.Count(i), 20 + 40 * panel.Height);
            model.Axes.Add(axis);
            foreach (var series in Look.Drawn(panel))
            {
                var parts = PartsOf(series);
                parts[^1].Title = Look.IsInLegend(panel) ? Label(series.Name) : null;
                foreach (var part in parts)
                {
                    part.YAxisKey = axis.Key;
                    model.Series.Add(part);
                }
            }
        }

        return model;
    }

    private static LinearAxis AxisOf(string label, AxisPosition position) => new()
    {
        Title = Label(label),
        Position = position,
        AxisTitleDistance = 16,
        AxislineStyle = LineStyle.Solid,
        AxislineColor = Look.Neutral,
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Look.Grid,
        MinimumPadding = 0.03,
        MaximumPadding = 0.03,
        IntervalLength = 80,
        LabelFormatter = value => Digits.Of(value, 10),
    };

    /// <summary>The last part is the one that the legend shows.</summary>
    private static Oxy.XYAxisSeries[] PartsOf(Series series) => series switch
    {
        LineSeries line => [Stroke(line, 2, Points(line.X, line.Y))],
        BandSeries band => [Area(band)],
        PointSeries points => [Stroke(points, 1.5, Uprights(points.X, points.Low, points.High)), Markers(points)],
        StemSeries stems => [Stroke(stems, 4, Uprights(stems.X, new double[stems.Y.Length], stems.Y))],
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    private static Oxy.LineSeries Stroke(Series series, double width, IEnumerable<DataPoint> points) => new()
    {
        ItemsSource = points.ToList(),
        Color = Look.Stroke(series),
        StrokeThickness = width,
        Dashes = Look.IsDashed(series) ? [8, 8] : null,
    };

    private static Oxy.AreaSeries Area(BandSeries band)
    {
        var area = new Oxy.AreaSeries { Fill = Look.Fill(band), Color = OxyColors.Transparent, StrokeThickness = 0 };
        area.Points.AddRange(Points(band.X, band.High));
        area.Points2.AddRange(Points(band.X, band.Low));
        return area;
    }

    private static Oxy.LineSeries Markers(PointSeries points) => new()
    {
        ItemsSource = Points(points.X, points.Y).ToList(),
        LineStyle = LineStyle.None,
        Color = OxyColors.Transparent,
        MarkerType = MarkerType.Circle,
        MarkerSize = 3.5,
        MarkerFill = Look.Stroke(points),
    };

    private static IEnumerable<DataPoint> Points(double[] x, double[] y) => x.Zip(y, (across, up) => new DataPoint(across, up));

    /// <summary>One upright stroke at each x. An undefined point lifts the pen.</summary>
    private static IEnumerable<DataPoint> Uprights(double[] x, double[] low, double[] high) =>
        x.SelectMany((across, i) => new DataPoint[] { new(across, low[i]), new(across, high[i]), DataPoint.Undefined });

    /// <summary>OxyPlot reads _{ and ^{ as the start of a subscript or superscript. An invisible joiner keeps them apart.</summary>
    private static string Label(string text) => Markup.Printable(text).Replace("_{", "_\u2060{").Replace("^{", "^\u2060{");
}
