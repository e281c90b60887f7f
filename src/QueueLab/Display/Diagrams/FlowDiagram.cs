using System.Numerics;

namespace QueueLab;

/// <summary>Draws a graph as a figure.</summary>
internal static class FlowDiagram
{
    private const float Margin = 8, PageWidth = 890;

    // An interactive chart has its buttons in the top right corner.
    private const float ButtonsWidth = 100, ButtonsHeight = 24;

    /// <summary>The flow runs to the right, unless that is too wide for a page and downwards is narrower.</summary>
    public static Figure Of(string title, FlowGraph graph)
    {
        var rightwards = Draw(title, graph, new(graph, downwards: false));
        return rightwards.Width > PageWidth && Draw(title, graph, new(graph, downwards: true)) is var downwards && downwards.Width < rightwards.Width
            ? downwards
            : rightwards;
    }

    private static Figure Draw(string title, FlowGraph graph, FlowLayout layout)
    {
        Box[] boxes = [.. layout.Centres.Select(at => Box.Around(at.X, at.Y, FlowLayout.BoxWidth, layout.BoxHeight))];
        var labels = Labels(graph, layout, boxes);
        Vector2[] extent = [.. layout.Curves.SelectMany(curve => curve), .. boxes.Concat(labels).SelectMany(Corners)];
        var origin = extent.Aggregate(Vector2.Min) - new Vector2(Margin);
        var size = extent.Aggregate(Vector2.Max) - origin + new Vector2(Margin);
        if (boxes.Any(box => box.Right - origin.X > size.X - ButtonsWidth && box.Low - origin.Y < ButtonsHeight))
        {
            origin.Y -= ButtonsHeight;
            size.Y += ButtonsHeight;
        }

        Series[] notes = [];
        if (graph.Note is { } note)
        {
            size.X = Math.Max(size.X, (float)Lettering.Width(note) + 2 * Margin);
            size.Y += 2 * (float)Lettering.LineHeight;
            notes = [TextSeries.Of([(Margin, size.Y - Lettering.LineHeight, note)]) with { IsFlushLeft = true }];
        }

        SeriesRole Role(int arrow) => graph.Arrows[arrow].IsDetour ? SeriesRole.Lost
            : layout.RunsBack(arrow) ? SeriesRole.Observed
            : SeriesRole.Guide;

        string[][] texts = [.. graph.Arrows.Select(arrow => arrow.Label).Where(label => label is not [])];
        return Figure.Diagram(title, (int)size.X, (int)size.Y,
        [
            .. layout.Curves.Select((curve, i) => Arrow([.. curve.Select(at => at - origin)], Role(i))),
            .. graph.Nodes.Zip(layout.Centres)
                .SelectMany(pair => Node(pair.First, pair.Second - origin, layout.BoxHeight)),
            TextSeries.Of(
                [.. labels.Zip(texts).SelectMany(label => Stacked(label.Second, Middle(label.First) - origin))]),
            .. notes,
        ]);
    }

    private static Vector2 Middle(Box box) => new((float)(box.Left + box.Right) / 2, (float)(box.Low + box.High) / 2);

    private static IEnumerable<(double X, double Y, string Text)> Stacked(string[] lines, Vector2 middle) =>
        lines.Select((line, i) =>
            ((double)middle.X, middle.Y + (i - (lines.Length - 1) / 2.0) * Lettering.LineHeight, line));

    private static Vector2[] Corners(Box box) => [new((float)box.Left, (float)box.Low), new((float)box.Right, (float)box.High)];

    private static LineSeries Arrow(Vector2[] curve, SeriesRole role)
    {
        Vector2 tip = curve[^1], back = 8 * Vector2.Normalize(curve[^3] - tip), side = new(back.Y / 2, -back.X / 2);
        Vector2[] points = [.. curve, tip + back + side, tip, tip + back - side];
        return new(
            "",
            role,
            [.. points.Select(at => Math.Round(at.X, 1))],
            [.. points.Select(at => Math.Round(at.Y, 1))]);
    }

    private static IEnumerable<Series> Node(FlowNode node, Vector2 centre, float height)
    {
        var role = node.IsMarked ? SeriesRole.Highlight : node.IsCustomers ? SeriesRole.Guide : SeriesRole.Estimate;
        var box = Box.Around(centre.X, centre.Y, FlowLayout.BoxWidth, height, node.Note);
        yield return new BoxSeries("", role, [box]) { IsPale = true };
        if (node.Fill is { } fill)
        {
            yield return new BoxSeries("", role, [box with { Right = box.Left + fill * FlowLayout.BoxWidth, Low = box.High - 5 }]);
        }

        string[] fitted =
            [.. node.Lines.Select((line, i) => Lettering.Fit(line, FlowLayout.BoxWidth - (i == 0 ? 16 : 6)))];
        (double, double, string)[] lines = [.. Stacked(fitted, centre - new Vector2(0, 2))];
        yield return TextSeries.Of(lines[..1]) with { IsBold = true };
        yield return TextSeries.Of(lines[1..]);
    }

    /// <summary>Puts each label beside its arrow, where it covers least.</summary>
    private static List<Box> Labels(FlowGraph graph, FlowLayout layout, Box[] boxes)
    {
        List<Box> labels = [];
        foreach (var (arrow, curve) in graph.Arrows.Zip(layout.Curves).Where(pair => pair.First.Label.Length > 0))
        {
            // A loop has no room for its label inside.
            var middle = (curve[0] + curve[^1]) / 4 + curve[curve.Length / 2] / 2;

            // Another arrow close by would seem to own the label.
            double Clutter(Box place) =>
                50 * boxes.Concat(labels).Count(place.Overlaps) +
                layout.Curves.Sum(other => other.Count(at => place.Overlaps(other == curve ? Box.Around(at.X, at.Y, 1, 1) : Box.Around(at.X, at.Y, 12, 12))));

            labels.Add(Enumerable.Range(2, Math.Min(curve.Length - 4, 44))
                .OrderBy(i => Math.Abs(i - 8))
                .SelectMany(i => new[] { Beside(curve, i, 1, arrow), Beside(curve, i, -1, arrow) })
                .Where(place => arrow.From != arrow.To || !place.Overlaps(Box.Around(middle.X, middle.Y, 16, 16)))
                .MinBy(Clutter));
        }

        return labels;
    }

    private static Box Beside(Vector2[] curve, int i, int side, FlowArrow arrow)
    {
        Vector2 heading = Vector2.Normalize(curve[i + 1] - curve[i - 1]), normal = side * new Vector2(heading.Y, -heading.X);
        Vector2 size = new((float)arrow.LabelWidth, (float)(12 + (arrow.Label.Length - 1) * Lettering.LineHeight));
        var at = curve[i] + normal * (3 + Vector2.Dot(Vector2.Abs(normal), size) / 2);
        return Box.Around(at.X, at.Y, size.X, size.Y);
    }
}
