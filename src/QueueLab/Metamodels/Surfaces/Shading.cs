using Extent = (double Low, double High);

namespace QueueLab;

/// <summary>Shades the part of a surface's picture that has no values.</summary>
/// <param name="Name">Why it has none.</param>
/// <param name="Role">Its colour.</param>
internal sealed record Shading(string Name, SeriesRole Role)
{
    // An edge is found to one part in so many of a step.
    private const int EdgeParts = 16;

    public static Shading Unstable { get; } = new("Unstable or invalid", SeriesRole.Lost);

    /// <summary>Where the model may have a value, but the surface cannot give it.</summary>
    public static Shading NotCovered { get; } = new("Not covered", SeriesRole.Guide);

    /// <summary>Upright strips over the values at which something holds.</summary>
    public IEnumerable<Series> Along(Ticks across, Scale up, Func<double, bool> holds) =>
        Stretches(across, holds).Select(strip =>
            new BandSeries(Name, Role, [strip.Low, strip.High], [up.From, up.From], [up.To, up.To]));

    /// <summary>Neighbouring columns with as many stretches in which it holds make one band for each stretch.</summary>
    public IEnumerable<Series> Over(Ticks across, Ticks up, Func<double, double, bool> holds)
    {
        var columns = Columns(across, up.IsWhole, x => [.. Stretches(up, y => holds(x, y))]);
        int first = 0;
        while (first < columns.Count)
        {
            int count = columns[first].Stretches.Length;
            Column[] alike = [.. columns.Skip(first).TakeWhile(column => column.Stretches.Length == count)];
            double[] x = [.. alike.Select(column => column.X)];
            foreach (int k in Enumerable.Range(0, count))
            {
                double[] low = [.. alike.Select(column => column.Stretches[k].Low)];
                double[] high = [.. alike.Select(column => column.Stretches[k].High)];
                yield return new BandSeries(Name, Role, x, low, high);
            }

            first += alike.Length;
        }
    }

    /// <summary>One at each tick, and two at each place where the stretches jump.</summary>
    private static List<Column> Columns(Ticks across, bool isUpWhole, Func<double, Extent[]> stretchesAt)
    {
        bool Jumps(Extent[] from, Extent[] to) => isUpWhole ? !from.SequenceEqual(to) : from.Length != to.Length;
        Extent[][] atTicks = Array.ConvertAll(across.Values, x => stretchesAt(x));
        List<Column> columns = [new(across.Scale.From, atTicks[0])];
        for (int i = 0; i + 1 < atTicks.Length; i++)
        {
            double left = across.Values[i];
            double right = across.Values[i + 1];
            columns.Add(new(left, atTicks[i]));
            if (across.IsWhole)
            {
                columns.Add(new((left + right) / 2, atTicks[i]));
                columns.Add(new((left + right) / 2, atTicks[i + 1]));
            }
            else if (Jumps(atTicks[i], atTicks[i + 1]))
            {
                var (before, after) = Edge(left, right, x => Jumps(atTicks[i], stretchesAt(x)));
                columns.Add(new(after, stretchesAt(before)));
                columns.Add(new(after, stretchesAt(after)));
            }
        }

        columns.Add(new(across.Scale.To, atTicks[^1]));
        return columns;
    }

    private static IEnumerable<Extent> Stretches(Ticks ticks, Func<double, bool> holds)
    {
        double[] values = ticks.Values;
        double Between(int held, int other) => ticks.IsWhole
            ? (values[held] + values[other]) / 2
            : Edge(values[held], values[other], value => !holds(value)).After;

        foreach (var (first, last) in ticks.Runs(holds))
        {
            double low = first == 0 ? ticks.Scale.From : Between(first, first - 1);
            double high = last == values.Length - 1 ? ticks.Scale.To : Between(last, last + 1);
            yield return (low, high);
        }
    }

    /// <summary>Two close values on the way from one to another, between which something comes to hold.</summary>
    private static (double Before, double After) Edge(double from, double to, Func<double, bool> holds)
    {
        double At(long part) => double.Lerp(from, to, part / (double)EdgeParts);
        long first = 1 + Bisection.First(part => holds(At(part + 1)), EdgeParts - 1);
        return (At(first - 1), At(first));
    }

    private sealed record Column(double X, Extent[] Stretches);
}
