using Vertex = (double X, double Y);

namespace QueueLab;

/// <summary>Writes each level line's value in a gap in it. One with no room is left to the legend.</summary>
/// <param name="frame">The ends of the axes.</param>
internal sealed class ContourLabels(Box frame)
{
    // About the pixels that a plot has inside its axes.
    private const double PlotWidth = 600;
    private const double PlotHeight = 360;

    // The pixels that a label keeps free on each side.
    private const double Padding = 3;

    /// <summary>The lines at some levels, and then their labels.</summary>
    public IEnumerable<Series> Draw(Contours contours, double[] levels)
    {
        var lines = levels.SelectMany((level, member) => contours.At(level).Select(line => (member, line))).ToArray();
        List<Box> labels = [];
        foreach (var (member, line) in lines)
        {
            string name = Digits.Of(levels[member], 9);
            Vertex[] others = [.. lines.Where(other => other.line != line).SelectMany(other => other.line)];
            bool HasRoom(int vertex)
            {
                var box = Around(line[vertex], name);
                bool isClear = !labels.Any(box.Overlaps) && others.All(place => Reach(box, place) >= 1);
                return isClear && IsInFrame(box) && Pieces(line, vertex, box).Length == 2;
            }

            var middleFirst = Enumerable.Range(0, line.Length).OrderBy(vertex => Math.Abs(2 * vertex - line.Length));
            int chosen = middleFirst.FirstOrDefault(HasRoom, -1);
            Vertex[][] pieces = [line];
            if (chosen >= 0)
            {
                labels.Add(Around(line[chosen], name));
                pieces = Pieces(line, chosen, labels[^1]);
            }

            foreach (var piece in pieces)
            {
                double[] x = [.. piece.Select(place => place.X)];
                double[] y = [.. piece.Select(place => place.Y)];
                yield return new LineSeries(name, SeriesRole.Member, x, y) { Member = member };
            }
        }

        yield return TextSeries.Of([.. labels.Select(box => (Centre(box).X, Centre(box).Y, box.Note))]);
    }

    private static Vertex Centre(Box box) => ((box.Left + box.Right) / 2, (box.Low + box.High) / 2);

    /// <summary>0 at a box's centre, and 1 on its sides.</summary>
    private static double Reach(Box box, Vertex place)
    {
        double across = Math.Abs(place.X - Centre(box).X) / (box.Right - box.Left);
        double up = Math.Abs(place.Y - Centre(box).Y) / (box.High - box.Low);
        return 2 * Math.Max(across, up);
    }

    /// <summary>What is left of a line on each side of a box around one of its vertices.</summary>
    private static Vertex[][] Pieces(Vertex[] line, int vertex, Box box)
    {
        Vertex[] Beyond(Vertex[] outwards)
        {
            int first = Array.FindIndex(outwards, place => Reach(box, place) >= 1);
            if (first < 0)
            {
                return [];
            }

            var inside = outwards[first - 1];
            var outside = outwards[first];
            double share = (1 - Reach(box, inside)) / (Reach(box, outside) - Reach(box, inside));
            Vertex cut = (double.Lerp(inside.X, outside.X, share), double.Lerp(inside.Y, outside.Y, share));
            return [cut, .. outwards[first..]];
        }

        Vertex[][] pieces = [Beyond([.. line.Take(vertex + 1).Reverse()]), Beyond(line[vertex..])];
        return Array.FindAll(pieces, piece => piece.Length > 0);
    }

    private Box Around(Vertex place, string text)
    {
        double width = (Lettering.Width(text) + 2 * Padding) / PlotWidth * (frame.Right - frame.Left);
        double height = Lettering.LineHeight / PlotHeight * (frame.High - frame.Low);
        return Box.Around(place.X, place.Y, width, height, text);
    }

    private bool IsInFrame(Box box) =>
        box.Left >= frame.Left && box.Right <= frame.Right && box.Low >= frame.Low && box.High <= frame.High;
}
