namespace QueueLab;

/// <summary>A surface's level lines over two parameters, with the parts that have no value shaded.</summary>
internal sealed class ContourFigure(FittedSurface surface, int across, int up)
{
    private const int Points = 33;

    private readonly Ticks x = new(surface.Ranges[across], Points);
    private readonly Ticks y = new(surface.Ranges[up], Points);

    // A site takes a model to be built, and both the lines and the shading ask for it.
    private readonly Dictionary<double[], Site?> sites = new(SettingArrays.Comparer);

    /// <summary>A figure's axes, and its series at each setting of the other parameters. All share levels.</summary>
    public SurfaceFrames Draw(double[][] settings)
    {
        double[][][] values = Array.ConvertAll(settings, ValuesAt);
        var covered =
            from frame in Enumerable.Range(0, settings.Length)
            from column in x.Values.Index()
            from row in y.Values.Index()
            where SiteAt(Moved(settings[frame], column.Item, row.Item))?.Load <= surface.Region.MostLoad
            select values[frame][column.Index][row.Index];
        double[] levels = Contours.Levels(covered);

        var labels = new ContourLabels(new(x.Scale.From, x.Scale.To, y.Scale.From, y.Scale.To));
        Series[] Frame(double[] setting, double[][] grid) =>
        [
            .. Shading.Unstable.Over(x, y, (atX, atY) => SiteAt(Moved(setting, atX, atY)) is null),
            .. Shading.NotCovered.Over(x, y, (atX, atY) => IsInGap(Moved(setting, atX, atY))),
            .. labels.Draw(new(x.Values, y.Values, grid), levels),
        ];
        return new(x.Scale, surface.Ranges[up].Parameter.Name, y.Scale, [.. settings.Zip(values, Frame)]);
    }

    private double[] Moved(double[] setting, double atX, double atY) => setting.With(across, atX).With(up, atY);

    private Site? SiteAt(double[] setting)
    {
        if (!sites.TryGetValue(setting, out var site))
        {
            site = surface.Region.SiteAt(setting);
            sites[setting] = site;
        }

        return site;
    }

    private bool IsInGap(double[] setting) => surface.IsInGap(setting) && SiteAt(setting) is not null;

    private double[][] ValuesAt(double[] setting) =>
        [.. x.Values.Select(atX => Array.ConvertAll(y.Values, atY => ValueAt(Moved(setting, atX, atY))))];

    private double ValueAt(double[] setting)
    {
        if (SiteAt(setting) is not { } site)
        {
            return double.PositiveInfinity;
        }

        return surface.IsInGap(setting) ? double.NaN : surface.Value(site);
    }
}
