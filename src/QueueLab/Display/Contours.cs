namespace QueueLab;

/// <summary>
/// Level lines of values on a grid, by marching squares. They are plain lines, so every renderer can draw them.
/// </summary>
/// <param name="x">The grid's columns, ascending.</param>
/// <param name="y">Its rows, ascending.</param>
/// <param name="values">By column and then row; NaN where there is none, and infinite past what may be a pole.</param>
internal sealed class Contours(double[] x, double[] y, double[][] values)
{
    private const int MostLevels = Series.Members;

    // Values that span less than this share of their size differ by rounding.
    private const double Flat = 1e-6;

    // Positive values that span this factor get levels in even ratios. Even steps would all crowd against a pole.
    private const double WideSpan = 3;

    // A pole is within one step of the last value. Twice that allows for a reciprocal that is not quite straight.
    private const double MostStepsToPole = 2;

    // The levels within one power of ten, the finest set first.
    private static readonly double[][] Ladders =
        [[8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.2, 1], [7, 5, 3, 2, 1.5, 1], [5, 2, 1]];

    /// <summary>Round numbers that span some values. Those far below the largest are not told apart.</summary>
    public static double[] Levels(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double least = finite.Min();
        double most = finite.Max();
        if (most - least <= Flat * Math.Abs(most))
        {
            return [];
        }

        double[] Within(IEnumerable<double> levels) =>
            [.. levels.Select(level => Digits.Significant(level, 12)).Where(level => level > least && level < most)];

        if (least < 0 || most < WideSpan * least)
        {
            double step = Scale.RoundStep((most - least) / MostLevels);
            double first = Math.Floor(least / step) + 1;
            return Within(Enumerable.Range(0, MostLevels).Select(i => (first + i) * step));
        }

        double top = Math.Floor(Math.Log10(most));
        double[] powers = [.. Enumerable.Range(0, MostLevels).Select(i => Math.Pow(10, top - i))];
        double[][] choices = [.. Ladders.Select(ladder => Within(powers.SelectMany(_ => ladder, (a, b) => a * b)))];
        double[] falling = choices.FirstOrDefault(levels => levels.Length <= MostLevels, choices[^1]);
        return [.. falling.Take(MostLevels).Reverse()];
    }

    /// <summary>Each unbroken line at a level. A loop ends where it starts.</summary>
    public IEnumerable<(double X, double Y)[]> At(double level)
    {
        var links = Segments(level)
            .SelectMany(ends => new[] { ends, (From: ends.To, To: ends.From) })
            .ToLookup(ends => ends.From, ends => ends.To);
        HashSet<Edge> seen = [];

        // Open lines go first, from their ends. What is left are loops.
        foreach (var start in links.OrderBy(edge => edge.Count()).Select(edge => edge.Key))
        {
            if (!seen.Add(start))
            {
                continue;
            }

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

    private IEnumerable<(Edge From, Edge To)> Segments(double level) =>
        from column in Enumerable.Range(0, x.Length - 1)
        from row in Enumerable.Range(0, y.Length - 1)
        from segment in SegmentsIn(column, row, level)
        select segment;

    private (Edge From, Edge To)[] SegmentsIn(int i, int j, double level)
    {
        Edge bottom = new(i, j, i + 1, j);
        Edge right = new(i + 1, j, i + 1, j + 1);
        Edge top = new(i, j + 1, i + 1, j + 1);
        Edge left = new(i, j, i, j + 1);
        Edge[] crossed = Array.FindAll([bottom, right, top, left], side => IsCrossed(side, level));
        if (crossed.Length < 4)
        {
            return crossed.Length == 2 ? [(crossed[0], crossed[1])] : [];
        }

        // A saddle. The two corners on the same side of the level as the centre are joined through it.
        double centre = (values[i][j] + values[i + 1][j] + values[i][j + 1] + values[i + 1][j + 1]) / 4;
        bool joinsFirstCorner = (centre < level) == (values[i][j] < level);
        return joinsFirstCorner ? [(bottom, right), (top, left)] : [(left, bottom), (right, top)];
    }

    private bool IsCrossed(Edge edge, double level) => !double.IsNaN(Share(edge, level));

    /// <summary>
    /// How far along an edge the level is met; NaN if it is not. Positive values are interpolated as their reciprocals,
    /// which stay straight next to a pole.
    /// </summary>
    private double Share(Edge edge, double level)
    {
        double from = values[edge.FromColumn][edge.FromRow];
        double to = values[edge.ToColumn][edge.ToRow];
        if (double.IsNaN(from + to) || (from < level) == (to < level))
        {
            return double.NaN;
        }

        if (double.IsInfinity(from))
        {
            return 1 - ShareToPole(new(edge.ToColumn, edge.ToRow, edge.FromColumn, edge.FromRow), level);
        }

        if (double.IsInfinity(to))
        {
            return ShareToPole(edge, level);
        }

        double share = (level - from) / (to - from);
        return Math.Min(from, to) > 0 ? share * to / level : share;
    }

    /// <summary>Carries the reciprocal on from the edge before, if it falls as it would towards a pole.</summary>
    private double ShareToPole(Edge edge, double level)
    {
        int column = 2 * edge.FromColumn - edge.ToColumn;
        int row = 2 * edge.FromRow - edge.ToRow;
        if (column < 0 || column >= x.Length || row < 0 || row >= y.Length)
        {
            return double.NaN;
        }

        double here = 1 / values[edge.FromColumn][edge.FromRow];
        double fall = 1 / values[column][row] - here;
        double share = (here - 1 / level) / fall;
        return here > 0 && here <= MostStepsToPole * fall && share <= 1 ? share : double.NaN;
    }

    private (double X, double Y) Crossing(Edge edge, double level)
    {
        double share = Share(edge, level);
        double across = double.Lerp(x[edge.FromColumn], x[edge.ToColumn], share);
        return (across, double.Lerp(y[edge.FromRow], y[edge.ToRow], share));
    }

    private sealed record Edge(int FromColumn, int FromRow, int ToColumn, int ToRow);
}
