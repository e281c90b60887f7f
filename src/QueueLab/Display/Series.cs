namespace QueueLab;

/// <summary>What a series stands for. Renderers choose its colour, stroke and marker from this.</summary>
internal enum SeriesRole
{
    Estimate,
    Observed,
    Exact,
    Effort,

    /// <summary>What the eye needs but should not dwell on, such as an arrow or a line at zero.</summary>
    Guide,
    Highlight,
    Lost,
    Abandoned,
    Dropped,

    /// <summary>An attempt that failed, and is made again.</summary>
    Repeated,

    /// <summary>One of several things of a kind, told apart by <see cref="Series.Member"/>.</summary>
    Member,

    /// <summary>Where one of those has no value.</summary>
    Missing,
}

/// <summary>Series that are alike in name and look share an entry in the legend. One with no name has none.</summary>
internal abstract record Series(string Name, SeriesRole Role, double[] X)
{
    /// <summary>How many members a renderer must tell apart.</summary>
    public const int Members = 8;

    /// <summary>In pixels. A longer name loses its middle in the legend.</summary>
    public const double NameWidth = 220;

    public int Member { get; init; }
}

internal sealed record LineSeries(string Name, SeriesRole Role, double[] X, double[] Y) : Series(Name, Role, X)
{
    /// <summary>Each value holds from its edge to the next, so there is one more edge than there are values.</summary>
    public static LineSeries Steps(string name, SeriesRole role, double[] edges, double[] values) =>
        new(name, role, [.. values.SelectMany((_, i) => edges[i..(i + 2)])], [.. values.SelectMany(value => new[] { value, value })]);
}

internal sealed record BandSeries(string Name, SeriesRole Role, double[] X, double[] Low, double[] High) : Series(Name, Role, X);

/// <summary>Markers, each with its interval.</summary>
internal sealed record PointSeries(string Name, SeriesRole Role, double[] X, double[] Y, double[] Low, double[] High) : Series(Name, Role, X)
{
    /// <summary>Whether the points stand close together, with those of other series.</summary>
    public bool IsCrowded { get; init; }

    /// <summary>Leaves out a point whose value or interval is not finite.</summary>
    public static PointSeries Of(string name, SeriesRole role, IEnumerable<(double X, double Y, double Low, double High)> points)
    {
        var finite = points.Where(at => double.IsFinite(at.Y + at.Low + at.High)).ToArray();
        return new(name, role, [.. finite.Select(at => at.X)], [.. finite.Select(at => at.Y)], [.. finite.Select(at => at.Low)],
            [.. finite.Select(at => at.High)]);
    }
}

/// <summary>Markers alone.</summary>
internal sealed record MarkSeries(string Name, SeriesRole Role, double[] X, double[] Y) : Series(Name, Role, X);

/// <summary>Thin bars that rise from zero, at uneven places.</summary>
internal sealed record StemSeries(string Name, SeriesRole Role, double[] X, double[] Y) : Series(Name, Role, X);

/// <summary>Rectangles: bars, spans of time, or the boxes of a diagram.</summary>
internal sealed record BoxSeries(string Name, SeriesRole Role, Box[] Boxes) : Series(Name, Role, [.. Boxes.Select(box => (box.Left + box.Right) / 2)])
{
    /// <summary>Outlined and tinted, so that what is drawn on top can be read.</summary>
    public bool IsPale { get; init; }
}

/// <summary>A rectangle, and what to tell a reader who points at it.</summary>
internal readonly record struct Box(double Left, double Right, double Low, double High, string Note = "")
{
    public static Box Around(double x, double y, double width, double height, string note = "") =>
        new(x - width / 2, x + width / 2, y - height / 2, y + height / 2, note);

    public bool Overlaps(Box other) => Left < other.Right && other.Left < Right && Low < other.High && other.Low < High;
}

/// <summary>Lines of text, each centred on its place.</summary>
internal sealed record TextSeries(double[] X, double[] Y, string[] Texts) : Series("", SeriesRole.Guide, X)
{
    /// <summary>Starts each line at its place instead.</summary>
    public bool IsFlushLeft { get; init; }

    public bool IsBold { get; init; }

    public static TextSeries Of(IReadOnlyList<(double X, double Y, string Text)> lines) =>
        new([.. lines.Select(line => line.X)], [.. lines.Select(line => line.Y)], [.. lines.Select(line => line.Text)]);
}
