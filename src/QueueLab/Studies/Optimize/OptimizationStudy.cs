namespace QueueLab;

/// <summary>The study of the best setting.</summary>
public static class OptimizationExtensions
{
    /// <summary>
    /// Asks at which setting a cost is least. Name each parameter with <c>By</c>, add any conditions with
    /// <c>SubjectTo</c>, and end with <c>Run()</c>. The search is local, and its answer is confirmed on fresh random
    /// numbers.
    /// </summary>
    /// <param name="model">The system. It may be unstable at its present values.</param>
    /// <param name="cost">A measure, or arithmetic on measures and parameters.</param>
    public static OptimizationStudy Minimize(this Model model, Measure cost) =>
        new(new(Require.NotNull(model), [Require.NotNull(cost)]), maximizes: false);

    /// <summary>Asks at which setting a value is greatest. It is otherwise as <see cref="Minimize"/>.</summary>
    /// <param name="model">The system. It may be unstable at its present values.</param>
    /// <param name="value">A measure, or arithmetic on measures and parameters.</param>
    public static OptimizationStudy Maximize(this Model model, Measure value) =>
        new(new(Require.NotNull(model), [Require.NotNull(value)]), maximizes: true);
}

/// <summary>
/// Which setting is best, within my conditions? The precision is that of the cost, and differences under a quarter
/// of it are not pursued. A budget is for the whole search.
/// </summary>
public sealed class OptimizationStudy : Study<OptimizationStudy, OptimizationResult>
{
    // A round of the search has a number of settings that grows as the square of the parameters.
    private const int MostParameters = 10;

    private readonly bool maximizes;
    private ParameterBox box;
    private Condition[] conditions = [];

    internal OptimizationStudy(ParameterBox box, bool maximizes)
        : base(box.Model.Profile)
    {
        this.box = box;
        this.maximizes = maximizes;
    }

    private protected override string Title => $"{(maximizes ? "Greatest" : "Least")} {box.Measures[0].Name}";

    /// <summary>
    /// Names a parameter to vary. Where the model takes only whole numbers, as for servers, only those are tried.
    /// </summary>
    /// <param name="parameter">A parameter of the model, of the cost or of a condition.</param>
    /// <param name="from">The least value. Settings that are invalid or have no steady state are left out.</param>
    /// <param name="to">The greatest.</param>
    public OptimizationStudy By(Parameter parameter, double from, double to) =>
        Ask(box.With(ParameterRange.Checked(parameter, from, to), nameof(By), MostParameters), conditions);

    /// <summary>Adds conditions that the answer must meet.</summary>
    /// <param name="conditions">From <c>AtMost</c> and <c>AtLeast</c>, on measures or on parameters.</param>
    public OptimizationStudy SubjectTo(params IEnumerable<Condition> conditions)
    {
        var added = Condition.Checked(conditions);
        Measure[] measures = [.. box.Measures, .. added.Select(one => one.Measure)];
        return Ask(box with { Measures = measures }, [.. this.conditions, .. added]);
    }

    /// <inheritdoc cref="SurfaceStudy.WholeNumbers"/>
    public OptimizationStudy WholeNumbers(Parameter parameter) => Ask(box.WithWhole(parameter), conditions);

    private protected override OptimizationResult Execute(StageRunner runner)
    {
        var landscape = new Landscape(Problem(), new(Settings, runner));
        return new(Title, landscape, new Optimizer(landscape).Run());
    }

    private protected override View Plan(View heading)
    {
        var problem = Problem();
        double[] start = new StartingPoints(problem).First();
        Fact[] facts = [.. problem.Facts(), new("Start", problem.Ranges.Show(start, 3)), .. heading.Facts];
        return heading with { Facts = facts };
    }

    private Problem Problem() => new(box.Checked(nameof(By)), maximizes, conditions);

    private OptimizationStudy Ask(ParameterBox changed, Condition[] all)
    {
        var copy = Copy();
        copy.box = changed;
        copy.conditions = all;
        return copy;
    }
}
