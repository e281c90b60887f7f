namespace QueueLab;

/// <summary>A number of customers over time, as the lower panel of a timeline.</summary>
internal static class Headcount
{
    private const int MostSteps = 1000;

    /// <summary>Counts the spans that cover each time. A count that changes too often is read at even times.</summary>
    public static LineSeries Of(string name, SeriesRole role, (double From, double To)[] spans, double from, double to)
    {
        var times = spans.SelectMany(span => new[] { span.From, span.To }).Prepend(from);
        double[] changes = [.. times.Where(time => time < to).Distinct().Take(MostSteps + 1).Order()];
        double[] edges = changes.Length > MostSteps ? Grid.Even(from, to, MostSteps + 1) : [.. changes, to];
        int EdgeFrom(double time) => Array.BinarySearch(edges, time) is var found && found < 0 ? ~found : found;

        double[] counts = new double[edges.Length + 1];
        foreach (var span in spans)
        {
            counts[EdgeFrom(span.From)]++;
            counts[EdgeFrom(span.To)]--;
        }

        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] += counts[i - 1];
        }

        return LineSeries.Steps(name, role, edges, counts[..^2]);
    }
}
