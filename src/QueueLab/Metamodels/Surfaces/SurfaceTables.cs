namespace QueueLab;

/// <summary>What a surface shows of itself, whether it was simulated here or fitted to given results.</summary>
internal sealed class SurfaceTables(FittedSurface surface)
{
    private const int SettingsShown = 6;

    // A whole number with fewer values than this makes a poor axis for contours.
    private const int FewestOnAxis = 6;

    private readonly Lazy<double[]> importances = new(() => Importances.Of(surface));

    /// <summary>The usual setting if it is covered, and some more that are the same in every run of a study.</summary>
    public Site[] Examples => field ??= FindExamples();

    private IEnumerable<int> Axes => Enumerable.Range(0, surface.Ranges.Length);

    /// <summary>Estimates at some sites.</summary>
    /// <param name="surface">Gives them.</param>
    /// <param name="sites">One for each row.</param>
    /// <param name="axes">The parameters that get a column.</param>
    public static Table Values(FittedSurface surface, IEnumerable<Site> sites, IEnumerable<int> axes)
    {
        string level = Digits.Percent(surface.Subject.Confidence);
        (string, Func<(Site Site, Estimate Band), Cell>)[] columns =
        [
            .. SettingColumns<(Site Site, Estimate Band)>(surface, axes, row => row.Site),
            (surface.Subject.Name, row => row.Band.ValueCell),
            ($"{level} low", row => row.Band.LowCell),
            ($"{level} high", row => row.Band.HighCell),
            ("Exact", row => Cell.Of(surface.Region.Exact(row.Site.Setting))),
        ];
        return Table.Of(sites.Select(site => (site, surface.Band(site))), columns);
    }

    public double Importance(Parameter parameter) =>
        importances.Value[surface.Ranges.IndexOf(parameter, surface.Region.Call)];

    public Table[] Shown() =>
    [
        Table.Of(
            surface.Ranges.Index(),
            ("Parameter", row => row.Item.Parameter.Name),
            ("From", row => Cell.Of(row.Item.From)),
            ("To", row => Cell.Of(row.Item.To)),
            ("Importance", row => ImportanceCell(row.Index))),
        Values(surface, Examples, Axes) with { Caption = "At some settings" },
    ];

    /// <summary>The means that were fitted.</summary>
    public Table Means()
    {
        (string, Func<SiteMean, Cell>)[] columns =
        [
            .. SettingColumns<SiteMean>(surface, Axes, mean => mean.Site),
            (surface.Subject.Name, mean => Cell.Of(mean.Value)),
            ("Standard error", mean => Cell.Of(mean.StandardError)),
            ("Fitted", mean => surface.IsKnown ? Cell.Of(surface.Value(mean.Site)) : Cell.Empty),
        ];
        return Table.Of(surface.Means, columns) with { Caption = "The points" };
    }

    /// <summary>Contours over the two parameters that matter most, with a slider for the next.</summary>
    public Figure? Draw()
    {
        if (!surface.IsKnown || Examples is [])
        {
            return null;
        }

        bool IsFine(int axis) => !surface.Ranges[axis].IsWhole || surface.Ranges[axis].Width + 1 >= FewestOnAxis;
        int[] ranked = [.. Axes.OrderByDescending(IsFine).ThenByDescending(axis => importances.Value[axis])];
        int[] axes = [.. ranked.Take(ranked.Count(IsFine) >= 2 ? 2 : 1).Order()];
        int? sliding = ranked.Length > axes.Length ? ranked[axes.Length] : null;
        return new SurfaceSlice(surface, axes, Examples[0].Setting, sliding).Draw();
    }

    private static IEnumerable<(string, Func<TRow, Cell>)> SettingColumns<TRow>(
        FittedSurface surface, IEnumerable<int> axes, Func<TRow, Site> siteOf)
    {
        foreach (int axis in axes)
        {
            yield return (surface.Ranges[axis].Parameter.Name, row => Cell.Of(siteOf(row).Setting[axis]));
        }
    }

    /// <summary>A lone parameter's is always 1, which says nothing.</summary>
    private Cell ImportanceCell(int axis) => surface.IsKnown && surface.Ranges.Length > 1
        ? new(Digits.Fixed(importances.Value[axis], 2), importances.Value[axis])
        : Cell.Empty;

    private Site[] FindExamples()
    {
        var region = surface.Region;
        double[] Round(double[] setting) => [.. region.Ranges.Zip(setting, Ticks.Round)];
        double[] usual = [.. region.Ranges.Zip(region.Usual, (range, value) => range.Nearest(value))];
        Site[] drawn = [.. region.Spread(2 * SettingsShown, WordRandom.Of(default(StreamKey).Then("examples")))];
        var spread = drawn.Select(site => region.Inside(Round(site.Setting))).OfType<Site>().Concat(drawn)
            .Take(SettingsShown)
            .OrderBy(site => site.Setting[0]);
        var all = spread.Prepend(region.Inside(usual)).OfType<Site>();
        return [.. all.DistinctBy(site => site.Setting, SettingArrays.Comparer).Take(SettingsShown)];
    }
}
