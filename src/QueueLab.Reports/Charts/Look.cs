using OxyPlot;

namespace QueueLab;

/// <summary>What the interactive and the static chart share. Every colour has a contrast of 3 or more on both white and near black.</summary>
internal static class Look
{
    public const int Width = 760;
    public const int TextSize = 12;

    private const double PanelGap = 0.05;
    private const int MostTitleLines = 3;

    // Room for three ticks.
    private const double LeastPanelWidth = 120;

    private static readonly uint[] Members = [0xFF2F81D6, 0xFFD9690D, 0xFF169676, 0xFFB45FC4, 0xFFA38A00, 0xFFE0527A, 0xFF1B9AB0, 0xFF96694F];

    public static OxyColor Grid { get; } = OxyColor.FromArgb(56, 128, 128, 128);

    public static OxyColor Neutral { get; } = OxyColor.FromRgb(118, 118, 118);

    public static OxyColor Stroke(Series series) => series.Role switch
    {
        SeriesRole.Estimate => OxyColor.FromRgb(47, 129, 214),
        SeriesRole.Observed => OxyColor.FromRgb(22, 150, 118),
        SeriesRole.Exact or SeriesRole.Highlight => OxyColor.FromRgb(217, 105, 13),
        SeriesRole.Lost or SeriesRole.Abandoned or SeriesRole.Dropped => OxyColor.FromRgb(224, 60, 60),
        SeriesRole.Member or SeriesRole.Missing => OxyColor.FromUInt32(Members[series.Member]),
        _ => OxyColor.FromRgb(138, 138, 138),
    };

    public static OxyColor Fill(Series series) => series switch
    {
        BoxSeries { IsPale: false } => Stroke(series),
        BoxSeries => OxyColor.FromAColor(48, Stroke(series)),
        _ => OxyColor.FromAColor(72, Stroke(series)),
    };

    public static double Thickness(Series series) => series switch
    {
        BoxSeries boxes => boxes.IsPale ? 1 : 0,
        _ => series.Role == SeriesRole.Guide || series.Name.Length == 0 ? 1.5 : 2,
    };

    /// <summary>The width of a point's marker in pixels, smaller in a crowd so that short intervals show.</summary>
    public static double MarkerSize(Series series) => series is PointSeries { IsCrowded: true } ? 3 : 7;

    /// <summary>Dashes let a line that lies beneath show through, and do not rely on colour.</summary>
    public static bool IsDashed(Series series) => series.Role == SeriesRole.Exact;

    /// <summary>A series with no points is left out, also from the legend.</summary>
    public static bool IsDrawn(Series series) => series.X.Length > 0;

    /// <summary>What series that share an entry in the legend have in common.</summary>
    public static string Entry(Series series) => $"{series.Role} {Digits.Count(series.Member)} {series.Name}";

    /// <summary>
    /// One series for each entry: a line rather than its pale band. A panel's own axis already names a series that has it to itself.
    /// </summary>
    public static HashSet<Series> Legend(Figure figure) =>
    [
        .. figure.Panels.Where(panel => panel.Series.Count > 1).SelectMany(panel => panel.Series)
            .Where(series => IsDrawn(series) && series.Name.Length > 0).OrderBy(series => series is BandSeries).DistinctBy(Entry),
    ];

    /// <summary>For a row or the legend.</summary>
    public static string Short(string name) => Lettering.Fit(name, Series.NameWidth);

    public static string Caption(string text) => Lettering.Fit(text, 0.8 * Width);

    public static string[] XLabel(Figure figure) => Lines(figure.XLabel, 0.8 * Width);

    public static string[] YLabel(Figure figure, Panel panel) =>
        Lines(panel.YLabel, panel.Height * (figure.Rows is null ? 0.9 * figure.Height : 0.65 * Width));

    /// <summary>
    /// Below this a figure scrolls. Only one with rows has such a width: that of their names, and of its panels side by
    /// side.
    /// </summary>
    public static double LeastWidth(Figure figure) =>
        figure.Rows is { Count: > 0 } rows
            ? rows.Max(row => Lettering.Width(Short(row))) + LeastPanelWidth * figure.Panels.Count
            : 0;

    /// <summary>Where a panel lies, from 0 at the bottom of the plot to 1 at its top, or from left to right in a figure with rows.</summary>
    public static (double Start, double End) Extent(Figure figure, int panel)
    {
        double bottom = figure.Panels.Skip(panel + 1).Sum(below => below.Height);
        double top = panel == 0 ? 1 : bottom + figure.Panels[panel].Height - PanelGap;
        return figure.Rows is null ? (bottom, top) : (1 - top, 1 - bottom);
    }

    /// <summary>Breaks an axis's title between words. Only what is left over for the last line loses its middle.</summary>
    private static string[] Lines(string title, double pixels)
    {
        List<string> lines = [];
        foreach (string word in title.Split(' '))
        {
            if (lines is [.., var last] && (lines.Count == MostTitleLines || Lettering.Width($"{last} {word}") <= pixels))
            {
                lines[^1] = $"{last} {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return [.. lines.Select(line => Lettering.Fit(line, pixels))];
    }
}
