namespace QueueLab;

/// <summary>A surface's line and band along one parameter.</summary>
internal static class SliceFigure
{
    private const int Points = 81;

    /// <summary>A panel, and its series at each setting of the other parameters.</summary>
    public static (Panel Panel, Series[][] Series) Draw(FittedSurface surface, int axis, double[][] settings)
    {
        Series[][] series = [.. settings.Select(setting => Along(surface, axis, setting).ToArray())];
        double[] ends = [.. series.SelectMany(frame => frame.OfType<BandSeries>()).SelectMany(band => band.Low.Concat(band.High))];
        var scale = ends.All(end => end >= 0) ? Scale.Holding(ends) : Scale.Around(ends) ?? new(-1, 1);
        double[] steps = SurfaceSlice.Steps(surface.Ranges[axis], Points);
        Series[] Shading(double[] setting) => [.. Stretches(steps, value => surface.Region.SiteAt(setting.With(axis, value)) is null)
            .Select(x => new BandSeries(ContourFigure.NoValue, SeriesRole.Lost, x, [.. x.Select(_ => scale.From)], [.. x.Select(_ => scale.To)]))];

        return (new(surface.Subject.Name, 1, []) { YScale = scale }, [.. settings.Zip(series, (setting, own) => (Series[])[.. Shading(setting), .. own])]);
    }

    private static IEnumerable<Series> Along(FittedSurface surface, int axis, double[] setting)
    {
        Site? At(double value) => surface.Region.Inside(setting.With(axis, value)) is { } site && !surface.IsInGap(site.Setting) ? site : null;
        foreach (double[] x in Stretches(SurfaceSlice.Steps(surface.Ranges[axis], Points), value => At(value) is not null))
        {
            Estimate[] band = [.. x.Select(value => surface.Band(At(value)!))];
            string name = $"{Digits.Percent(surface.Subject.Confidence)} band";
            yield return new BandSeries(name, SeriesRole.Estimate, x, [.. band.Select(at => at.Low)], [.. band.Select(at => at.High)]);
            double[] values = [.. band.Select(at => at.Value)];
            yield return x.Length == 1
                ? new MarkSeries(surface.Subject.Name, SeriesRole.Estimate, x, values)
                : new LineSeries(surface.Subject.Name, SeriesRole.Estimate, x, values);

            double[] exact = [.. x.Select(value => surface.Region.Exact(setting.With(axis, value))).TakeWhile(value => value is not null).OfType<double>()];
            if (exact.Length == x.Length)
            {
                yield return new LineSeries("Exact", SeriesRole.Exact, x, exact);
            }
        }
    }

    /// <summary>The unbroken stretches of some values at which something holds.</summary>
    private static IEnumerable<double[]> Stretches(double[] values, Func<double, bool> holds)
    {
        for (int start = 0; start < values.Length; start++)
        {
            double[] stretch = [.. values.Skip(start).TakeWhile(holds)];
            start += stretch.Length;
            if (stretch.Length > 0)
            {
                yield return stretch;
            }
        }
    }
}
