namespace QueueLab;

/// <summary>A surface's level lines over two parameters, with the part that has no value shaded.</summary>
internal sealed class ContourFigure(FittedSurface surface, int across, int up)
{
    public const string NoValue = "Unstable or invalid";

    private const int Points = 33;

    // The edge of the shading is found to one part in so many of a row.
    private const int EdgeParts = 16;

    // A label keeps so far from the others and from the frame, as a share of each axis.
    private const double LabelWidth = 0.06;
    private const double LabelHeight = 0.05;

    private readonly double[] x = SurfaceSlice.Steps(surface.Ranges[across], Points);
    private readonly double[] y = SurfaceSlice.Steps(surface.Ranges[up], Points);

    /// <summary>A panel, and its series at each setting of the other parameters. All have the same levels.</summary>
    public (Panel Panel, Series[][] Series) Draw(double[][] settings)
    {
        Site?[][][] sites = [.. settings.Select(SitesAt)];
        double[][][] values = [.. sites.Select(grid => Array.ConvertAll(grid, column => Array.ConvertAll(column, ValueAt)))];
        var covered = sites.SelectMany(grid => grid.SelectMany(column => column))
            .Zip(values.SelectMany(grid => grid.SelectMany(column => column)))
            .Where(at => at.First?.Load <= surface.Region.MostLoad);
        double[] levels = Contours.Levels(covered.Select(at => at.Second));

        var range = surface.Ranges[up];
        var scale = new Scale(range.From, range.To);
        Series[] Frame(int i) => [.. Shading(settings[i], sites[i]), .. Lines(new(x, y, values[i]), levels)];
        return (new(range.Parameter.Name, 1, []) { YScale = range.IsWhole ? scale.Whole(10) : scale }, [.. settings.Select((_, i) => Frame(i))]);
    }

    private Site? SiteAt(double[] setting, double atX, double atY) => surface.Region.SiteAt(setting.With(across, atX).With(up, atY));

    private Site?[][] SitesAt(double[] setting) => [.. x.Select(atX => Array.ConvertAll(y, atY => SiteAt(setting, atX, atY)))];

    private double ValueAt(Site? site) => site is null || surface.IsInGap(site.Setting) ? double.NaN : surface.Value(site);

    private IEnumerable<Series> Lines(Contours contours, double[] levels)
    {
        List<(double X, double Y, string Text)> labels = [];
        bool HasRoom((double X, double Y) at) =>
            Math.Min(at.X - x[0], x[^1] - at.X) > LabelWidth / 2 * (x[^1] - x[0])
            && Math.Min(at.Y - y[0], y[^1] - at.Y) > LabelHeight / 2 * (y[^1] - y[0])
            && labels.All(label =>
                Math.Abs(label.X - at.X) > LabelWidth * (x[^1] - x[0]) || Math.Abs(label.Y - at.Y) > LabelHeight * (y[^1] - y[0]));

        foreach (var (member, level) in levels.Index())
        {
            string name = Digits.Of(level, 6);
            foreach (var line in contours.At(level))
            {
                yield return new LineSeries(name, SeriesRole.Member, [.. line.Select(at => at.X)], [.. line.Select(at => at.Y)])
                {
                    Member = member % Series.Members,
                };
                var middleFirst = line.Index().OrderBy(at => Math.Abs(2 * at.Index - line.Length)).Select(at => at.Item);
                labels.AddRange([.. middleFirst.Where(HasRoom).Take(1).Select(at => (at.X, at.Y, name))]);
            }
        }

        yield return TextSeries.Of(labels) with { IsBold = true };
    }

    /// <summary>Neighbouring columns with as many stretches of no value make one band for each.</summary>
    private IEnumerable<Series> Shading(double[] setting, Site?[][] sites)
    {
        (double Low, double High)[][] columns = [.. x.Select((atX, i) => Stretches(setting, atX, sites[i]).ToArray())];
        for (int first = 0, count; first < x.Length; first += count)
        {
            int stretches = columns[first].Length;
            count = columns.Skip(first).TakeWhile(column => column.Length == stretches).Count();

            // A band reaches halfway to the columns beside it.
            int last = first + count - 1;
            int[] used = [first, .. Enumerable.Range(first, count), last];
            double[] places = [(x[Math.Max(0, first - 1)] + x[first]) / 2, .. x[first..(last + 1)], (x[last] + x[Math.Min(x.Length - 1, last + 1)]) / 2];
            foreach (int k in Enumerable.Range(0, stretches))
            {
                yield return new BandSeries(
                    NoValue, SeriesRole.Lost, places, [.. used.Select(i => columns[i][k].Low)], [.. used.Select(i => columns[i][k].High)]);
            }
        }
    }

    private IEnumerable<(double Low, double High)> Stretches(double[] setting, double atX, Site?[] column)
    {
        double Edge(int outside, int inside)
        {
            if (inside < 0 || inside == y.Length || surface.Ranges[up].IsWhole)
            {
                return (y[outside] + y[Math.Clamp(inside, 0, y.Length - 1)]) / 2;
            }

            double At(long part) => double.Lerp(y[outside], y[inside], part / (double)EdgeParts);
            return At(Bisection.First(part => SiteAt(setting, atX, At(part)) is not null, EdgeParts));
        }

        for (int start = 0; start < y.Length; start++)
        {
            int count = column.Skip(start).TakeWhile(site => site is null).Count();
            if (count > 0)
            {
                yield return (Edge(start, start - 1), Edge(start + count - 1, start + count));
                start += count;
            }
        }
    }
}
