namespace QueueLab;

/// <summary>Level lines of values on a grid, by marching squares. They are plain lines, so every renderer can draw them.</summary>
/// <param name="x">The grid's columns, ascending.</param>
/// <param name="y">Its rows, ascending.</param>
/// <param name="values">By column and then row; NaN where there is none.</param>
internal sealed class Contours(double[] x, double[] y, double[][] values)
{
    private const int MostLevels = 8;

    // Values that span this factor get levels of 1, 2 and 5 times the powers of ten.
    private const double WideSpan = 12;

    /// <summary>Round numbers that span some values. Those far below the largest are not told apart.</summary>
    public static double[] Levels(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        if (sorted is not [var least, .., var most] || !(most - least > 1e-6 * Math.Abs(most)))
        {
            return [];
        }

        if (least < 0 || most < WideSpan * least)
        {
            double step = Scale.RoundStep((most - least) / MostLevels);
            var steps = Enumerable.Range(0, MostLevels + 1).Select(i => (Math.Floor(least / step) + 1 + i) * step);
            return [.. steps.Where(level => level < most)];
        }

        double top = Math.Pow(10, Math.Floor(Math.Log10(most)));
        double[] mantissas = [5, 2, 1];
        var falling = Enumerable.Range(0, MostLevels).SelectMany(power => mantissas.Select(one => one * top / Math.Pow(10, power)));
        return [.. falling.Where(level => level > least && level < most).Take(MostLevels).Reverse()];
    }

    /// <summary>Each unbroken line at a level.</summary>
    public IEnumerable<(double X, double Y)[]> At(double level)
    {
        var links = Segments(level)
            .SelectMany(ends => new[] { ends, (ends.To, ends.From) })
            .ToLookup(ends => ends.Item1, ends => ends.Item2);
        HashSet<Edge> seen = [];

        // Open lines go first, from their ends. What is left are loops.
        foreach (var start in links.OrderBy(edge => edge.Count()).Select(edge => edge.Key).Where(seen.Add))
        {
            List<Edge> line = [start];
            while (links[line[^1]].FirstOrDefault(next => !seen.Contains(next)) is { } next)
            {
                seen.Add(next);
                line.Add(next);
            }

            if (line.Count > 2 && links[line[^1]].Contains(start))
            {
                line.Add(start);
            }

            yield return [.. line.Select(edge => Crossing(edge, level))];
        }
    }

    private IEnumerable<(Edge From, Edge To)> Segments(double level)
    {
        for (int i = 0; i + 1 < x.Length; i++)
        {
            for (int j = 0; j + 1 < y.Length; j++)
            {
                Edge[] sides = [new(i, j, i + 1, j), new(i + 1, j, i + 1, j + 1), new(i, j + 1, i + 1, j + 1), new(i, j, i, j + 1)];
                Edge[] crossed = Array.FindAll(sides, side => IsCrossed(side, level));
                for (int k = 0; k + 1 < crossed.Length; k += 2)
                {
                    yield return (crossed[k], crossed[k + 1]);
                }
            }
        }
    }

    private bool IsCrossed(Edge edge, double level)
    {
        double from = values[edge.FromColumn][edge.FromRow];
        double to = values[edge.ToColumn][edge.ToRow];
        return (from < level && to >= level) || (to < level && from >= level);
    }

    /// <summary>Positive values are interpolated as their reciprocals, which stay straight next to a pole.</summary>
    private (double X, double Y) Crossing(Edge edge, double level)
    {
        double from = values[edge.FromColumn][edge.FromRow];
        double to = values[edge.ToColumn][edge.ToRow];
        double share = (level - from) / (to - from) * (Math.Min(from, to) > 0 ? to / level : 1);
        return (double.Lerp(x[edge.FromColumn], x[edge.ToColumn], share), double.Lerp(y[edge.FromRow], y[edge.ToRow], share));
    }

    private sealed record Edge(int FromColumn, int FromRow, int ToColumn, int ToRow);
}
