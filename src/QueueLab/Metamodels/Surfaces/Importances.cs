namespace QueueLab;

/// <summary>Each parameter's total Sobol' index on a fitted surface, by Jansen's (1999) formula.</summary>
internal static class Importances
{
    // A judgement: the indices are then good to about 0.02.
    private const int Sites = 1500;

    // A parameter is drawn again until the setting is in the region, up to so many times.
    private const int MostRedraws = 30;

    public static double[] Of(FittedSurface surface)
    {
        if (!surface.IsKnown)
        {
            return [.. surface.Ranges.Select(_ => double.NaN)];
        }

        var random = WordRandom.Of(default(StreamKey).Then("importance"));
        Site[] sites = [.. surface.Region.Spread(Sites, random).Where(site => !surface.IsInGap(site.Setting))];
        double[] levels = [.. sites.Select(surface.Level)];
        double mean = levels.DefaultIfEmpty().Average();
        double variance = levels.Sum(level => Math.Pow(level - mean, 2));
        if (!(variance > 1e-20 * levels.Length * mean * mean))
        {
            return new double[surface.Ranges.Length];
        }

        Site Redrawn(Site site, int axis) => Enumerable.Range(0, MostRedraws)
            .Select(_ => surface.Region.Inside(site.Setting.With(axis, surface.Ranges[axis].Evenly(random.NextDouble()))))
            .FirstOrDefault(other => other is not null && !surface.IsInGap(other.Setting)) ?? site;

        double Total(int axis) => sites.Select((site, i) => Math.Pow(surface.Level(Redrawn(site, axis)) - levels[i], 2)).Sum();
        return surface.Ranges.Length == 1 ? [1] : [.. surface.Ranges.Select((_, axis) => Math.Min(1, Total(axis) / (2 * variance)))];
    }
}
