namespace QueueLab;

/// <summary>
/// Which setting meets my goal? The precision is that of the setting, and a budget is for the whole search.
/// </summary>
public sealed class SeekStudy : Study<SeekStudy, SeekResult>
{
    private SeekQuestion question;

    internal SeekStudy(SeekQuestion question)
        : base(question.Model.Profile) => this.question = question;

    private protected override string Title => question.Title;

    /// <summary>Names a parameter to vary. The search starts from its present value, if that is in the range.</summary>
    /// <param name="parameter">A parameter of the model or of a measure.</param>
    /// <param name="from">
    /// The least value to try. Values at which the model is invalid or has no steady state are left out.
    /// </param>
    /// <param name="to">The greatest.</param>
    public SeekStudy By(Parameter parameter, double from, double to)
    {
        question.Model.RequireUsesEither(Require.NotNull(parameter), question.Measures);
        var range = ParameterRange.Checked(parameter, from, to);
        return Ask(question with { Ranges = question.Ranges.Add(range, nameof(By)) });
    }

    /// <summary>
    /// Asks for the greatest value that meets the conditions, such as the most users that a system can carry.
    /// </summary>
    public SeekStudy Greatest() => Ask(question with { WantsGreatest = true });

    /// <summary>
    /// Tries whole numbers only. Servers, rooms and other counts need no such call, but what a custom model reads does.
    /// </summary>
    public SeekStudy WholeNumbers() => Ask(question with { WantsWhole = true });

    /// <summary>
    /// Overrides the choice of how slopes are estimated. A method that is not valid is refused with the reason.
    /// </summary>
    public SeekStudy Using(GradientMethod method) => Enum.IsDefined(method)
        ? Ask(question with { Method = method })
        : throw Require.OutOfRange((int)method, nameof(method), "Give one of GradientMethod's values.");

    /// <summary>
    /// Uses Arsham and Kljajić's iteration, for one target: Newton's step times 9/(9 + j), from the plain score, on the
    /// same random numbers in every pass. <c>Replications</c> or <c>Customers</c> is then the size of each pass: 10,000
    /// replications or a million customers by default.
    /// </summary>
    /// <param name="tolerance">It stops at the first step that is shorter than this, in the parameter's unit.</param>
    public SeekStudy Damped(double tolerance) => Ask(question with { Tolerance = Require.Positive(tolerance) });

    /// <inheritdoc cref="SimulationStudy.RareEvents"/>
    public SeekStudy RareEvents() => With(Settings.ForRareEvents(question.Model)).Ask(question with { IsRare = true });

    private protected override SeekResult Execute(StageRunner runner)
    {
        var asked = QuantileGoals.AsShares(question.Checked());
        if (asked.IsRare)
        {
            return SeekRare(new(asked, Settings, runner));
        }

        var search = new Search(asked, Settings, runner);
        return new(search, asked switch
        {
            { IsWhole: true } => new WholeSearch(search).Run(),
            { Tolerance: { } tolerance } => DampedIteration.Run(search, tolerance),
            { HasTargets: true } => new NewtonSearch(search, asked.Goals).Locate().Refined(keep: 0),
            _ => QuantileGoals.WithQuantiles(search, ConditionSearch.Run(search)),
        });
    }

    private protected override View Plan(View heading) =>
        heading with { Facts = [.. question.Checked().Facts(), .. question.Tolerance is null ? heading.Facts : []] };

    private static SeekResult SeekRare(RareSearch search)
    {
        var asked = search.Question;
        if (asked.IsWhole)
        {
            var whole = new WholeSearch(search).Run();
            var answer = search.Attempts.First(trial => trial.At[0] == whole.Solution[0].Value);
            return new(search, whole with { Facts = [.. whole.Facts, .. answer.Setting.Facts()] });
        }

        var outcome = new RareRootSearch(search).Run();
        bool hasQuantiles = asked.Replaced.Length > 0 && !search.Interrupted;
        var atSolution = hasQuantiles ? search.Simulate([outcome.Solution[0].Value], asked.Replaced) : null;
        return new(search, QuantileGoals.WithQuantiles(search, outcome, atSolution));
    }

    private SeekStudy Ask(SeekQuestion changed)
    {
        var copy = Copy();
        copy.question = changed;
        return copy;
    }
}
