using OxyPlot;

namespace QueueLab;

/// <summary>What the interactive and the static chart share. Every colour has a contrast of 3 or more on both white and near black.</summary>
internal static class Look
{
    public const int Width = 760;
    public const int Height = 460;

    private const double PanelGap = 0.05;

    public static OxyColor Grid { get; } = OxyColor.FromArgb(56, 128, 128, 128);

    public static OxyColor Neutral { get; } = OxyColor.FromRgb(118, 118, 118);

    public static OxyColor Stroke(Series series) => series.Role switch
    {
        SeriesRole.Estimate => OxyColor.FromRgb(47, 129, 214),
        SeriesRole.Observed => OxyColor.FromRgb(22, 150, 118),
        SeriesRole.Exact => OxyColor.FromRgb(217, 105, 13),
        _ => OxyColor.FromRgb(138, 138, 138),
    };

    public static OxyColor Fill(Series series) => OxyColor.FromAColor(72, Stroke(series));

    /// <summary>Dashes let a line that lies beneath show through, and do not rely on colour.</summary>
    public static bool IsDashed(Series series) => series.Role == SeriesRole.Exact;

    /// <summary>A series with no points is left out, also from the legend.</summary>
    public static IEnumerable<Series> Drawn(Panel panel) => panel.Series.Where(series => series.X.Length > 0);

    /// <summary>A panel's own axis already names a series that has it to itself.</summary>
    public static bool IsInLegend(Panel panel) => panel.Series.Count > 1;

    /// <summary>Where a panel lies, from 0 at the bottom of the plot to 1 at its top.</summary>
    public static (double Bottom, double Top) Extent(Figure figure, int panel)
    {
        double bottom = figure.Panels.Skip(panel + 1).Sum(below => below.Height);
        return (bottom, panel == 0 ? 1 : bottom + figure.Panels[panel].Height - PanelGap);
    }
}
