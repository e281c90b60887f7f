namespace QueueLab;

/// <summary>The pictures of a sweep.</summary>
internal sealed class SweepFigure(SweepGrid grid, SweepCell[] cells)
{
    // Panels beyond these go into a slider's frames, and frames beyond those are left to the table.
    private const int MostPanels = 6;
    private const int MostFrames = 60;
    private const int MostPanelsInRow = 3;
    private const int PanelHeight = 190;

    // Lines that share a row stand so far apart, in all, as a share of the row's height.
    private const double RowSpread = 0.5;

    /// <summary>
    /// A panel for each measure and each level of the third and later factors. The first factor that is a number runs
    /// across, and the next has a line for each level.
    /// </summary>
    public Figure? SmallMultiples()
    {
        int[] all = [.. Enumerable.Range(0, grid.Factors.Length)];
        int across = all.FirstOrDefault(i => grid.Factors[i] is { Values: not null, Count: > 1 });
        int[] others = [.. all.Where(i => i != across)];
        int[] lined = [.. others.Where(i => grid.Factors[i].Count <= Series.Members).Take(1)];
        int[] rest = [.. others.Except(lined)];
        var factor = grid.Factors[across];
        int most = factor.Values is null ? MostPanelsInRow : MostPanels;
        var measures = grid.Measures.Take(most).ToArray();
        var groups = Groups(cells, rest).Take(MostFrames).ToArray();
        bool slides = groups.Length * measures.Length > most;

        Series[] Lines(IEnumerable<SweepCell> group, Measure measure)
        {
            var lines = Groups(group, lined).ToArray();
            double Place(SweepCell cell, int line) => factor.Values?[cell.LevelNumbers[across]]
                ?? cell.LevelNumbers[across] + RowSpread * ((line + 0.5) / lines.Length - 0.5);

            return [.. lines.SelectMany((line, member) => Line(
                line.Key, member, [.. line.Select(cell => (Place(cell, member), cell[measure])).OrderBy(at => at.Item1)], joins: factor.Values is not null))];
        }

        var shown = (slides ? groups[..1] : groups).SelectMany(group => measures.Select(measure => (Group: group, Measure: measure))).ToArray();
        Panel[] panels =
        [
            .. shown.Select(at => new Panel(Label(at.Measure, slides ? "" : at.Group.Key), 1.0 / shown.Length, Lines(at.Group, at.Measure))
            {
                YScale = Holding(at.Measure),
            }),
        ];
        var figure = factor.Values is { } values
            ? new(grid.Title, factor.Name, panels) { Height = Math.Max(460, 80 + PanelHeight * panels.Length), XScale = Across(values) }
            : Figure.ByName(grid.Title, factor.Names, panels);
        if (factor.Values is null && factor.Count > MostFrames)
        {
            return null;
        }

        Frame[] Frames() => [.. groups.Select(group => new Frame(group.Key, [.. measures.Select(measure => Lines(group, measure))]))];
        return slides ? figure with { Slider = new([.. panels.Select(_ => Array.Empty<Series>())], Frames()) } : figure;
    }

    /// <summary>Lines beyond those that can be told apart go into a slider's frames.</summary>
    public Figure Against(string title, Measure x, Measure y)
    {
        var lines = Groups(cells, [.. Enumerable.Range(1, grid.Factors.Length - 1)]);
        Frame FrameOf(IGrouping<string, SweepCell>[] chunk) => new(
            chunk.Length == 1 ? chunk[0].Key : $"{chunk[0].Key}, and {chunk.Length - 1} more",
            [[.. chunk.SelectMany((line, member) => Line(line.Key, member, [.. line.Select(cell => (cell[x].Value, cell[y]))], joins: true))]]);

        Frame[] frames = [.. lines.Chunk(Series.Members).Take(MostFrames).Select(FrameOf)];
        return new(title, x.Name, [new(y.Name, 1, frames[0].Series[0]) { YScale = Holding(y) }])
        {
            XScale = Holding(x),
            Slider = frames.Length > 1 ? new([[]], frames) : null,
        };
    }

    private static string Label(Measure measure, string group) => group.Length == 0 ? measure.Name : $"{measure.Name}, {group}";

    private static Scale? Across(double[] values) => values.All(double.IsInteger) ? Scale.Around(values)?.Whole(10) : Scale.Around(values);

    private static IEnumerable<Series> Line(string name, int member, (double X, Estimate Y)[] points, bool joins)
    {
        var role = name.Length == 0 ? SeriesRole.Estimate : SeriesRole.Member;
        var marks = PointSeries.Of(name, role, points.Where(at => double.IsFinite(at.X)).Select(at => (at.X, at.Y.Value, at.Y.Low, at.Y.High)));
        if (joins)
        {
            yield return new LineSeries(name, role, marks.X, marks.Y) { Member = member };
        }

        yield return marks with { Member = member };
    }

    /// <summary>One scale for all of a measure's panels, so that they can be compared.</summary>
    private Scale? Holding(Measure measure) =>
        Scale.Around([.. cells.SelectMany(cell => new[] { cell[measure].Low, cell[measure].High }).Where(double.IsFinite)]);

    private IEnumerable<IGrouping<string, SweepCell>> Groups(IEnumerable<SweepCell> some, int[] factors) =>
        some.GroupBy(cell => string.Join(", ", factors.Select(i => grid.Factors[i].Show(cell.LevelNumbers[i]))));
}
