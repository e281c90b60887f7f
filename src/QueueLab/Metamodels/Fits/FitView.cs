namespace QueueLab;

/// <summary>A fit as tables, and as a figure of its band over its residuals.</summary>
internal static class FitView
{
    private const int MostPointsListed = 20;

    public static View Describe(MetamodelFit fit)
    {
        var data = fit.Data;
        List<Table> tables =
        [
            Table.Of(
                fit.Coefficients.Index(),
                ("Term", term => term.Index switch { 0 => "1", 1 => "x", _ => $"x^{term.Index}" }),
                ("Coefficient", term => term.Item.ValueCell),
                ("Low", term => term.Item.LowCell),
                ("High", term => term.Item.HighCell)),
        ];
        if (data.X.Length <= MostPointsListed)
        {
            double?[] scores = Scores(fit);
            tables.Add(Table.Of(
                Enumerable.Range(0, data.X.Length),
                ("x", i => Cell.Across(data.X[i], data.X[^1] - data.X[0])),
                ("Runs", i => data.Runs.Length > 0 ? Cell.Count(data.Runs[i].Length) : Cell.Empty),
                ("Mean", i => fit.Observed(i).ValueCell),
                ("Fitted", i => fit.At(data.X[i]).ValueCell),
                ("Residual in standard errors", i => scores[i] is { } score ? new(Digits.Fixed(score, 1), score) : Cell.Empty)));
        }

        List<Fact> facts = [new("Form", fit.Form.ToString()), new("Intervals", $"{Digits.Percent(fit.Coefficients[0].Confidence)}, {Method(data)}")];
        if (fit.Form.HasUnknownPole)
        {
            facts.Add(new("Pole", double.IsFinite(fit.Pole.High) ? fit.Pole.Describe().Title : "cannot be told"));
        }

        facts.Add(new("Lack of fit", fit.LackOfFit?.ToString() ?? "not tested: that takes a spare point, and replications that vary"));
        return new(Title(fit)) { Tables = tables, Facts = facts, Warnings = fit.Warnings };
    }

    public static Figure Draw(MetamodelFit fit)
    {
        var (from, to) = fit.Range;
        double[] grid = Grid.Chebyshev(from, to, 81);
        Estimate[] band = [.. grid.Select(fit.At)];
        List<Series> curve = Array.TrueForAll(band, at => double.IsFinite(at.HalfWidth))
            ? [new BandSeries("Fitted", SeriesRole.Estimate, grid, [.. band.Select(at => at.Low)], [.. band.Select(at => at.High)])]
            : [];
        curve.Add(new LineSeries("Fitted", SeriesRole.Estimate, grid, [.. band.Select(at => at.Value)]));
        curve.Add(fit.Data.X.Length <= MostPointsListed && double.IsFinite(fit.Observed(0).HalfWidth)
            ? PointSeries.Of(
                "Observed", SeriesRole.Observed, fit.Data.X.Select((x, i) => fit.Observed(i) is var mean ? (x, mean.Value, mean.Low, mean.High) : default))
            : new MarkSeries("Observed", SeriesRole.Observed, fit.Data.X, fit.Data.Values));

        var residuals = fit.Data.X.Zip(Scores(fit)).Where(at => at.Second is not null).ToArray();
        Series[] below =
        [
            new LineSeries("", SeriesRole.Guide, [from, to], [0, 0]),
            new MarkSeries("", SeriesRole.Observed, [.. residuals.Select(at => at.First)], [.. residuals.Select(at => at.Second!.Value)]),
        ];
        return new(Title(fit), "x", residuals.Length == 0 ? [new("Response", 1, curve)] : [new("Response", 0.7, curve), new("Residual (SE)", 0.3, below)]);
    }

    private static string Title(MetamodelFit fit) =>
        $"Fit of degree {Digits.Count(fit.Degree)}, on {Digits.Count(fit.Data.X.Length)} point{(fit.Data.X.Length == 1 ? "" : "s")}";

    /// <summary>Each residual over its own standard error.</summary>
    private static double?[] Scores(MetamodelFit fit) =>
        [.. fit.PredictionErrors().Select(error => error?.StandardError > 0 ? error?.Value / error?.StandardError : null)];

    private static string Method(Observations data) => data.Weighting switch
    {
        Weighting.Pooled => "from one pooled variance",
        Weighting.PerPoint => data.Runs.Length > 0 ? "from each point's own variance" : "from the given standard errors",
        _ => "by the jackknife, for estimated weights",
    };
}
