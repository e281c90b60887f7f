namespace QueueLab;

/// <summary>A picture as plain data: panels stacked over one x axis. Every number in it is finite.</summary>
/// <param name="Title">Says what is shown, also to a reader who cannot see it.</param>
/// <param name="XLabel">The name of the shared axis.</param>
/// <param name="Panels">From top to bottom.</param>
internal sealed record Figure(string Title, string XLabel, IReadOnlyList<Panel> Panels)
{
    /// <summary>Null to fit the data.</summary>
    public Scale? XScale { get; init; }

    /// <summary>
    /// Names for x = 0, 1, 2 and so on. They turn the figure on its side, so that they read across: x runs down, and the panels stand side
    /// by side.
    /// </summary>
    public IReadOnlyList<string>? Rows { get; private init; }

    /// <summary>In pixels.</summary>
    public int Height { get; init; } = 460;

    /// <summary>In pixels. Only a diagram has a width of its own.</summary>
    public int? Width { get; private init; }

    /// <summary>Null for a still picture.</summary>
    public Slider? Slider { get; init; }

    /// <summary>Stands above a picture that has no slider or title to say what it shows, as in an SVG file.</summary>
    public string? StillCaption { get; init; }

    public bool IsDiagram => Width is not null;

    /// <summary>A figure with one row for each name.</summary>
    public static Figure ByName(string title, IReadOnlyList<string> names, IReadOnlyList<Panel> panels) =>
        new(title, "", panels) { Rows = names, XScale = new(names.Count - 0.4, -0.6, 1), Height = 120 + Math.Max(24 * names.Count, 100) };

    /// <summary>A figure without axes or legend, whose series are in pixels from its top left corner.</summary>
    public static Figure Diagram(string title, int width, int height, IReadOnlyList<Series> series) =>
        new(title, "", [new("", 1, series) { YScale = new(height, 0) }]) { XScale = new(0, width), Width = width, Height = height };

    /// <summary>The same axes with other series, given panel by panel.</summary>
    public Figure Showing(IEnumerable<Series[]> series) =>
        this with { Panels = [.. Panels.Zip(series, (panel, shown) => panel with { Series = shown })] };
}

/// <summary>One y axis and what is drawn on it, first to last. The heights of a figure's panels sum to 1.</summary>
internal sealed record Panel(string YLabel, double Height, IReadOnlyList<Series> Series)
{
    /// <summary>Null to fit the data.</summary>
    public Scale? YScale { get; init; }
}

/// <summary>An axis's ends, left or bottom first, and perhaps the distance between its ticks.</summary>
internal sealed record Scale(double From, double To, double? Step = null)
{
    /// <summary>From zero to just past the largest value.</summary>
    public static Scale Holding(IEnumerable<double> values) => new(0, values.Append(0).Max() is var most and > 0 ? 1.06 * most : 1);

    /// <summary>From just short of the least value to just past the largest; null if they do not differ.</summary>
    public static Scale? Around(double[] values) =>
        values.Length > 0 && 0.08 * (values.Max() - values.Min()) is var margin and > 0 ? new(values.Min() - margin, values.Max() + margin) : null;

    /// <summary>The same, with at most so many ticks, all on whole numbers.</summary>
    public Scale Whole(int ticks) => this with { Step = RoundStep(Math.Max(1, Math.Abs(To - From) / ticks)) };

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no shorter.</summary>
    public static double RoundStep(double rough)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    }
}
