namespace QueueLab;

/// <summary>A picture as plain data: panels stacked over one x axis. Every number in it is finite.</summary>
/// <param name="Title">Says what is shown, also to a reader who cannot see it.</param>
/// <param name="XLabel">The name of the shared axis.</param>
/// <param name="Panels">From top to bottom.</param>
internal sealed record Figure(string Title, string XLabel, IReadOnlyList<Panel> Panels);

/// <summary>One y axis and what is drawn on it, first to last. The heights of a figure's panels sum to 1.</summary>
internal sealed record Panel(string YLabel, double Height, IReadOnlyList<Series> Series);

/// <summary>What a series stands for. Renderers choose its colour and stroke from this.</summary>
internal enum SeriesRole
{
    Estimate,
    Observed,
    Exact,
    Effort,
}

internal abstract record Series(string Name, SeriesRole Role, double[] X);

internal sealed record LineSeries(string Name, SeriesRole Role, double[] X, double[] Y) : Series(Name, Role, X);

internal sealed record BandSeries(string Name, SeriesRole Role, double[] X, double[] Low, double[] High) : Series(Name, Role, X);

/// <summary>Markers, each with its interval.</summary>
internal sealed record PointSeries(string Name, SeriesRole Role, double[] X, double[] Y, double[] Low, double[] High) : Series(Name, Role, X);

/// <summary>Thin bars that rise from zero, at uneven places.</summary>
internal sealed record StemSeries(string Name, SeriesRole Role, double[] X, double[] Y) : Series(Name, Role, X);
