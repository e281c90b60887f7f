namespace QueueLab;

/// <summary>
/// A process model's loads over a box. Each of them takes a trial run and has its noise, so a few are measured, and a
/// smooth surface through their logarithms stands for the rest.
/// </summary>
internal static class SmoothLoads
{
    // A judgement: with more stations than this, only the busiest one's load is followed.
    private const int MostParts = 6;

    // Loads below this count as this, so that they have a logarithm.
    private const double LeastLoad = 0.01;

    /// <summary>Gives the loads at any setting; none if the model does not saturate.</summary>
    public static Func<double[], double[]?> Fit(ParameterBox box, IEnumerable<double[]> settings)
    {
        if (((ProcessModel)box.Model).Parts.Saturation is var (demand, capacity))
        {
            double DeclaredAt(ParameterValues values) => demand.Evaluate(values) / capacity.Evaluate(values);
            return setting => box.Model.Profile.IsTerminating ? [] : DeclaredAt(box.Values(setting)) is >= 0 and var load ? [load] : null;
        }

        var loads = settings.Select(setting => (Setting: setting, box.Model.ValidAt(box.Values(setting))?.Profile.Load)).ToArray();
        var known = loads.Where(at => at.Load is { Saturates: true }).ToArray();
        if (2 * known.Length < loads.Count(at => at.Load is not null) || known.Length < FittedSurface.FewestMeans(box.Ranges.Length))
        {
            return _ => [];
        }

        KrigingPoint Point(double[] setting)
        {
            double[] inputs = [.. box.Ranges.Zip(setting, (range, value) => range.Position(value) - 0.5)];
            var logs = box.Ranges.Zip(setting, (range, value) => range.From > 0 ? Math.Log(Math.Max(value / range.From, 1e-9)) : 0);
            return new(inputs, [.. inputs, .. logs]);
        }

        int parts = known[0].Load!.OfParts.Count;
        bool areAlike = parts <= MostParts && known.All(at => at.Load!.OfParts.Count == parts);
        double[][] values = [.. known.Select(at => areAlike ? [.. at.Load!.OfParts] : new[] { at.Load!.Saturating })];
        KrigingPoint[] points = [.. known.Select(at => Point(at.Setting))];
        Kriging[] fits =
        [
            .. values[0].Select((_, part) => values.Select(all => Math.Log(Math.Max(all[part], LeastLoad))).ToArray())
                .Where(logs => logs.Max() > Math.Log(LeastLoad))
                .Select(logs => Kriging.Fit(points, logs, noises: null)),
        ];
        return setting => [.. fits.Select(fit => Math.Exp(fit.Mean(Point(setting))))];
    }
}
