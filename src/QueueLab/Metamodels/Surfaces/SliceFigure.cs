namespace QueueLab;

/// <summary>A surface's line and band along one parameter.</summary>
internal sealed class SliceFigure(FittedSurface surface, int axis)
{
    private const int Points = 81;

    // Up to so many whole numbers are each drawn with an interval, since there is nothing between them.
    private const int MostMarked = 25;

    private readonly Ticks x = new(surface.Ranges[axis], Points);

    private string Level => Digits.Percent(surface.Subject.Confidence);

    /// <summary>A figure's axes, and its series at each setting of the other parameters.</summary>
    public SurfaceFrames Draw(double[][] settings)
    {
        Series[][] lines = [.. settings.Select(setting => Along(setting).ToArray())];
        double[] heights = [.. lines.SelectMany(frame => frame).SelectMany(Heights)];
        var scale = heights.All(height => height >= 0) ? Scale.Holding(heights) : Scale.Around(heights);
        scale ??= new(2 * heights[0], 0);

        Series[] Frame(double[] setting, Series[] own)
        {
            bool IsUnstable(double value) => surface.Region.SiteAt(setting.With(axis, value)) is null;
            bool IsNotCovered(double value) => !IsUnstable(value) && Covered(setting, value) is null;
            var unstable = Shading.Unstable.Along(x, scale, IsUnstable);
            return [.. unstable, .. Shading.NotCovered.Along(x, scale, IsNotCovered), .. own];
        }

        return new(x.Scale, surface.Subject.Name, scale, [.. settings.Zip(lines, Frame)]);
    }

    private static IEnumerable<double> Heights(Series series) => series switch
    {
        BandSeries band => band.Low.Concat(band.High),
        PointSeries points => points.Low.Concat(points.High),
        _ => [],
    };

    /// <summary>Null where the surface has no band to be trusted.</summary>
    private Estimate? Covered(double[] setting, double value)
    {
        if (surface.Region.Inside(setting.With(axis, value)) is not { } site || surface.IsInGap(site.Setting))
        {
            return null;
        }

        var band = surface.Band(site);
        return double.IsFinite(band.High - band.Low) ? band : null;
    }

    private IEnumerable<Series> Along(double[] setting)
    {
        var bands = x.Values.ToDictionary(value => value, value => Covered(setting, value));
        foreach (var (first, last) in x.Runs(value => bands[value] is not null))
        {
            double[] places = x.Values[first..(last + 1)];
            double[] values = [.. places.Select(place => bands[place]!.Value)];
            double[] low = [.. places.Select(place => bands[place]!.Low)];
            double[] high = [.. places.Select(place => bands[place]!.High)];
            bool isMarked = x.Values.Length <= MostMarked || places.Length == 1;
            if (isMarked)
            {
                string name = $"Fitted, with {Level} interval";
                yield return new PointSeries(name, SeriesRole.Estimate, places, values, low, high);
            }
            else
            {
                yield return new BandSeries($"{Level} band", SeriesRole.Estimate, places, low, high);
                yield return new LineSeries("Fitted", SeriesRole.Estimate, places, values);
            }

            var solved = places.Select(place => surface.Region.Exact(setting.With(axis, place)) ?? double.NaN);
            double[] exact = [.. solved.TakeWhile(double.IsFinite)];
            if (exact.Length == places.Length)
            {
                yield return isMarked
                    ? new MarkSeries("Exact", SeriesRole.Exact, places, exact)
                    : new LineSeries("Exact", SeriesRole.Exact, places, exact);
            }
        }
    }
}
