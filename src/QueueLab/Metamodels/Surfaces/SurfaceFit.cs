namespace QueueLab;

/// <summary>A surface fitted to results from elsewhere, with its band. Each point's interval holds by itself.</summary>
public sealed class SurfaceFit : Displayable
{
    private readonly FittedSurface surface;
    private readonly SurfaceTables tables;

    internal SurfaceFit(FittedSurface surface)
    {
        this.surface = surface;
        tables = new(surface);
    }

    /// <summary>Reasons to doubt the fit. Empty when there are none.</summary>
    public IReadOnlyList<string> Warnings => surface.Warnings.Texts();

    /// <inheritdoc cref="Estimate.WarningIds"/>
    public IReadOnlyList<string> WarningIds => surface.Warnings.Ids();

    /// <summary>The response at a setting. Beyond the points' ranges or loads, it is marked as extrapolated.</summary>
    /// <param name="values">Pairs of a parameter and its value. One that is left out has its default.</param>
    /// <exception cref="ArgumentException">A load is 1 or more there, or a parameter is not the surface's.</exception>
    public Estimate At(params IEnumerable<(Parameter Parameter, double Value)> values) =>
        surface.At(surface.SettingOf(values));

    /// <summary>
    /// The share of the surface's variation that a parameter has a part in, alone or with others: its total Sobol'
    /// index, from 0 to 1. It is of the logarithm of the response's size, unless the response may change sign.
    /// </summary>
    public double Importance(Parameter parameter) => tables.Importance(parameter);

    /// <summary>The line and its band along one parameter.</summary>
    public SurfaceSlice Slice(Parameter along) => SurfaceSlice.Of(surface, along);

    /// <summary>Level lines over two parameters, with the part that is unstable shaded.</summary>
    public SurfaceSlice Contours(Parameter x, Parameter y) => SurfaceSlice.Of(surface, x, y);

    internal override IEnumerable<Table> WholeTables(View view) => view.Tables.Append(tables.Means());

    internal override View Describe() => new($"Surface fitted to {Digits.Count(surface.Means.Length)} results")
    {
        Tables = tables.Shown(),
        Facts =
        [
            new("Method", "stochastic kriging"),
            new("Noise", surface.Means[0].StandardError is null ? "estimated from the results" : "as given"),
        ],
        Warnings = Warnings,
    };

    internal override Figure? Draw() => tables.Draw();
}
