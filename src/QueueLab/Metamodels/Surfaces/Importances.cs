namespace QueueLab;

/// <summary>Each parameter's total Sobol' index on a fitted surface, by Jansen's (1999) formula.</summary>
internal static class Importances
{
    // A judgement: the indices are then good to about 0.02.
    private const int Sites = 1500;

    // A surface whose variance is under this share of its squared mean is flat but for rounding.
    private const double Flat = 1e-20;

    /// <summary>They are NaN if the surface is not known.</summary>
    public static double[] Of(FittedSurface surface)
    {
        var random = WordRandom.Of(default(StreamKey).Then("importance"));
        var spread = surface.IsKnown ? surface.Region.Spread(Sites, random) : [];
        Site[] sites = [.. spread.Where(site => !surface.IsInGap(site.Setting))];
        if (sites is [])
        {
            return [.. surface.Ranges.Select(_ => double.NaN)];
        }

        double[] levels = [.. sites.Select(surface.Level)];
        double mean = levels.Average();
        double squares = levels.Sum(level => Math.Pow(level - mean, 2));
        if (!(squares > Flat * levels.Length * mean * mean))
        {
            return new double[surface.Ranges.Length];
        }

        double Change(int i, int axis)
        {
            var other = surface.Region.Redrawn(sites[i], axis, random);
            return surface.IsInGap(other.Setting) ? 0 : surface.Level(other) - levels[i];
        }

        double Index(int axis)
        {
            double changes = Enumerable.Range(0, sites.Length).Sum(i => Math.Pow(Change(i, axis), 2));
            return Math.Min(1, changes / (2 * squares));
        }

        return surface.Ranges.Length == 1 ? [1] : [.. surface.Ranges.Select((_, axis) => Index(axis))];
    }
}
