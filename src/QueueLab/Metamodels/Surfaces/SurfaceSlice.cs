namespace QueueLab;

/// <summary>A surface along one parameter, or as contours over two, with the others held.</summary>
public sealed class SurfaceSlice : Displayable
{
    private const int MostFrames = 7;
    private const int RowsAlongOne = 11;
    private const int RowsAlongTwo = 5;

    private readonly FittedSurface surface;
    private readonly int[] axes;
    private readonly double[] held;
    private readonly int? sliding;

    internal SurfaceSlice(FittedSurface surface, int[] axes, double[] held, int? sliding)
    {
        this.surface = surface;
        this.axes = axes;
        this.held = held;
        this.sliding = sliding;
    }

    private ParameterRange[] Ranges => surface.Ranges;

    private string Title
    {
        get
        {
            string shown = string.Join(" and ", axes.Select(axis => Ranges[axis].Parameter.Name));
            string others = Held([.. Enumerable.Range(0, Ranges.Length).Except(axes).Where(axis => axis != sliding)]);
            return $"{surface.Subject.Name} over {shown}{(others.Length == 0 ? "" : $", at {others}")}";
        }
    }

    /// <summary>The same with a slider, which steps through another parameter's range.</summary>
    public SurfaceSlice Slider(Parameter parameter) => new(surface, axes, held, Other(parameter));

    /// <summary>The same with another parameter held at a value, and not at the model's own.</summary>
    public SurfaceSlice With(Parameter parameter, double value)
    {
        int axis = Other(parameter);
        return new(surface, axes, held.With(axis, surface.SettingOf([(parameter, value)])[axis]), sliding);
    }

    /// <summary>Refuses a parameter that is named twice.</summary>
    internal static SurfaceSlice Of(FittedSurface surface, params Parameter[] along)
    {
        int[] axes = [.. along.Select(parameter => surface.Ranges.IndexOf(parameter, surface.Region.Call))];
        return axes.Distinct().Count() == axes.Length
            ? new(surface, axes, surface.Region.Usual, sliding: null)
            : throw Refusal.Argument($"x and y are both \"{along[0].Name}\". Give two parameters, or call Slice.");
    }

    /// <summary>At most so many values that span a range.</summary>
    internal static double[] Steps(ParameterRange range, int count) =>
        [.. Grid.Even(range.From, range.To, count).Select(range.Nearest).Distinct()];

    internal override View Describe()
    {
        int count = axes.Length == 1 ? RowsAlongOne : RowsAlongTwo;
        IEnumerable<double[]> settings = [held];
        foreach (int axis in axes)
        {
            settings = settings.SelectMany(setting => Steps(Ranges[axis], count).Select(value => setting.With(axis, value)));
        }

        Site[] sites = [.. settings.Select(surface.Region.SiteAt).OfType<Site>()];
        var doubts = sites.SelectMany(surface.Doubts).DistinctBy(warning => warning.Id);
        return new(Title)
        {
            Tables = [SurfaceTables.Values(surface, sites, axes) with { Caption = sliding is { } moved ? $"At {Held([moved])}" : null }],
            Facts = sites is [] ? [new("Values", "none, since no setting here is valid and stable")] : [],
            Warnings = surface.Warnings.Concat(doubts).Texts(),
        };
    }

    internal override Figure? Draw()
    {
        if (!surface.IsKnown)
        {
            return null;
        }

        double[] values = sliding is { } moved ? Frames(Ranges[moved], held[moved]) : [];
        double[][] settings = sliding is { } axis ? [.. values.Select(value => held.With(axis, value))] : [held];
        var (panel, series) = axes is [var x, var y]
            ? new ContourFigure(surface, x, y).Draw(settings)
            : SliceFigure.Draw(surface, axes[0], settings);
        int start = Math.Max(0, Array.IndexOf(values, held[sliding ?? 0]));
        var across = Ranges[axes[0]];
        var scale = new Scale(across.From, across.To);
        Frame FrameAt(int i) => new($"{Ranges[sliding!.Value].Parameter.Name} = {Digits.Of(values[i])}", [series[i]]);
        return new(Title, across.Parameter.Name, [panel with { Series = series[start] }])
        {
            XScale = across.IsWhole ? scale.Whole(10) : scale,
            Slider = sliding is null ? null : new([[]], [.. values.Select((_, i) => FrameAt(i))], start),
        };
    }

    /// <summary>Round values that span a range, with the one that is held.</summary>
    private static double[] Frames(ParameterRange range, double held)
    {
        var even = Steps(range, MostFrames).Select(value => range.IsWhole ? value : range.Clamp(Digits.Significant(value, 3)));
        return [.. even.Where(value => Math.Abs(value - held) > range.Width / 100).Append(held).Distinct().Order()];
    }

    private string Held(int[] some) => some.Select(axis => Ranges[axis]).ToArray().Show([.. some.Select(axis => held[axis])]);

    private int Other(Parameter parameter)
    {
        int axis = Ranges.IndexOf(parameter, surface.Region.Call);
        return !axes.Contains(axis)
            ? axis
            : throw Refusal.Argument($"\"{parameter.Name}\" is on an axis already. Give another parameter.", nameof(parameter));
    }
}
