namespace QueueLab;

/// <summary>The intervals of many repeats side by side, against the truth. Those that miss it stand out.</summary>
internal static class IntervalsFigure
{
    public const int MostRepeats = 100, MostEstimates = 4;

    /// <param name="title">What was repeated.</param>
    /// <param name="rows">One for each panel.</param>
    public static Figure Of(string title, (string Label, Estimate[] Estimates, double? Truth)[] rows)
    {
        int count = rows[0].Estimates.Length;
        Panel PanelOf((string Label, Estimate[] Estimates, double? Truth) row)
        {
            var byMiss = row.Estimates.Index().ToLookup(
                at => row.Truth is { } truth && !at.Item.Contains(truth), at => (at.Index + 1.0, at.Item.Value, at.Item.Low, at.Item.High));
            PointSeries Intervals(string name, SeriesRole role, bool miss) =>
                PointSeries.Of(name, role, byMiss[miss]) with { IsCrowded = count > 30 };

            // Two ways to estimate one thing are drawn to one scale.
            var alike = rows.Where(other => other.Label == row.Label || (row.Truth is not null && other.Truth == row.Truth));
            double[] ends = [.. alike.SelectMany(other => other.Estimates).SelectMany(one => new[] { one.Low, one.High }).Where(double.IsFinite)];
            string interval = $"{Digits.Percent(row.Estimates[0].Confidence)} interval";
            if (row.Truth is not { } exact || !double.IsFinite(exact))
            {
                return new(row.Label, 1.0 / rows.Length, [Intervals(interval, SeriesRole.Estimate, miss: false)]) { YScale = Scale.Around(ends) };
            }

            Series[] series =
            [
                new LineSeries("Exact", SeriesRole.Exact, [0, count + 1], [exact, exact]),
                Intervals($"{interval} that holds it", SeriesRole.Estimate, miss: false),
                Intervals("One that misses", SeriesRole.Lost, miss: true),
            ];
            string label = $"{row.Label}: {Digits.Count(byMiss[true].Count())} miss";
            return new(label, 1.0 / rows.Length, series) { YScale = Scale.Around([.. ends, exact]) };
        }

        return new(title, "Repeat", [.. rows.Select(PanelOf)]) { XScale = new Scale(0, count + 1).Whole(12), Height = 140 + 200 * rows.Length };
    }
}
