namespace QueueLab;

/// <summary>A histogram as bars with their intervals.</summary>
internal static class HistogramFigure
{
    /// <summary>
    /// The share at the first edge, such as those who do not wait, would flatten the rest. It gets a panel of its own.
    /// </summary>
    public static Figure Of(string title, Measure measure, IReadOnlyList<double> edges, IReadOnlyList<Estimate> shares)
    {
        // A bin holds its upper edge, so half a step to the right centres each whole number under its bar.
        double width = edges[1] - edges[0], shift = measure.Probe!.IsWhole ? 0.5 : 0;
        bool firstIsBar = shift > 0 && width == 1, firstIsApart = !firstIsBar && shares[0].Value > 0;
        int last = edges.Count;
        double Middle(int i) => edges[0] + (i - 0.5) * width + shift;
        string Range(int i) =>
            i == 0 ? Digits.Of(edges[0]) : i == last ? $"Over {Digits.Of(edges[^1])}" : $"Over {Digits.Of(edges[i - 1])}, up to {Digits.Of(edges[i])}";
        Box Bar(int i, double x) => new(x - 0.46 * width, x + 0.46 * width, 0, 100 * shares[i].Value, $"{Range(i)}: {Percent(shares[i])}");
        (double, double, double, double) Point(int i, double x) => (x, 100 * shares[i].Value, 100 * shares[i].Low, 100 * shares[i].High);

        int[] bins = [.. Enumerable.Range(0, last + 1).Where(i => i == 0 ? firstIsBar : i < last || shares[i].Value > 0)];
        var points = PointSeries.Of($"{Digits.Percent(shares[0].Confidence)} interval", SeriesRole.Estimate, bins.Select(i => Point(i, Middle(i))));
        Panel main = new("Share of all (%)", firstIsApart ? 0.76 : 1,
        [
            new BoxSeries($"Bins of {Digits.Of(width)}", SeriesRole.Estimate, [.. bins.Where(i => i < last).Select(i => Bar(i, Middle(i)))]) { IsPale = true },
            new BoxSeries($"All over {Digits.Of(edges[^1])}", SeriesRole.Highlight, [.. bins.Where(i => i == last).Select(i => Bar(i, Middle(i)))])
            {
                IsPale = true,
            },
            points,
        ])
        { YScale = Scale.Holding([.. points.High, .. bins.Select(i => 100 * shares[i].Value)]) };

        string who = measure.Probe.Observable is Observable.Wait && edges[0] == 0 ? "No wait" : $"Exactly {Range(0)}";
        Panel apart = new("Share (%)", 0.24,
        [
            new BoxSeries("", SeriesRole.Observed, [Bar(0, edges[0])]) { IsPale = true },
            PointSeries.Of("", SeriesRole.Observed, [Point(0, edges[0])]),
            TextSeries.Of([(edges[0] + 0.7 * width, 28, $"{who}: {Percent(shares[0])}")]) with { IsFlushLeft = true },
        ])
        { YScale = new(0, 106, 50) };
        return new(title, measure.Name, firstIsApart ? [apart, main] : [main])
        {
            XScale = new(edges[0] - 0.7 * width, Middle(Math.Max(bins[^1], 5)) + 0.7 * width),
        };
    }

    private static string Percent(Estimate share)
    {
        string Of(double value) => Digits.Within(100 * value, 100 * share.HalfWidth) + "%";
        return $"{Of(share.Value)} ({Of(share.Low)} to {Of(share.High)})";
    }
}
