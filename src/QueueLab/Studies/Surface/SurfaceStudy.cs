namespace QueueLab;

/// <summary>The study of a measure over several ranges at once.</summary>
public static class SurfaceExtensions
{
    /// <summary>
    /// Asks what a measure is throughout a box of up to six parameters. Add each with <c>Over</c>, and end with
    /// <c>Run()</c>. Part of the box may be unstable.
    /// </summary>
    public static SurfaceStudy Surface(this Model model, Measure measure) =>
        new(new(Require.NotNull(model), [Require.NotNull(measure)]));
}

/// <summary>
/// What is the measure over these ranges? The precision is the band's at 95% of the settings, and is 0.02 by
/// default. The default cap is worth some twenty seconds.
/// </summary>
public sealed class SurfaceStudy : Study<SurfaceStudy, SurfaceResult>
{
    private const double UsualPrecision = 0.02;
    private const double Caps = 2;

    private ParameterBox box;

    internal SurfaceStudy(ParameterBox box)
        : base(new StudySettings(box.Model.Profile.Horizon) { UsualPrecision = UsualPrecision, Caps = Caps }) =>
        this.box = box;

    private protected override string Title => $"{box.Measures[0].Name} over "
        + (box.Ranges is [] ? "no parameter" : string.Join(", ", box.Ranges.Select(range => range.Parameter.Name)));

    /// <summary>Adds a parameter. One that the model needs whole, such as its servers, is kept whole.</summary>
    /// <param name="parameter">A parameter of the model or of the measure.</param>
    /// <param name="from">The least value.</param>
    /// <param name="to">The greatest.</param>
    public SurfaceStudy Over(Parameter parameter, double from, double to) =>
        In(box.With(ParameterRange.Checked(parameter, from, to), nameof(Over), Region.MostParameters));

    /// <summary>Says that a parameter takes whole numbers only. That is needed only where code reads it.</summary>
    public SurfaceStudy WholeNumbers(Parameter parameter) => In(box.WithWhole(parameter));

    private protected override SurfaceResult Execute(StageRunner runner)
    {
        var trials = new Trials(Settings, runner);
        var design = new SequentialDesign(new(box.Checked(nameof(Over))), trials);
        return new(Title, design.Run(), design, trials);
    }

    private protected override View Plan(View heading) => heading with
    {
        Facts = [.. new ModelRegion(box.Checked(nameof(Over))).Facts(), .. heading.Facts, SequentialDesign.Method],
    };

    private SurfaceStudy In(ParameterBox changed)
    {
        var copy = Copy();
        copy.box = changed;
        return copy;
    }
}
