using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The study of alternatives.</summary>
public static class CompareExtensions
{
    private const int MostAlternatives = 10_000;

    /// <summary>
    /// Asks which of some models has the smallest measure. All see the same random numbers, so their differences are
    /// sharper than their values. The precision is that of the differences. End with <c>Run()</c>.
    /// </summary>
    /// <param name="measure">Smaller is better. Where larger is, negate it.</param>
    /// <param name="alternatives">
    /// From 2 to 10,000 pairs of a name and a model. Either all have an end, or none has. Over 100 are screened, so
    /// that the effort goes to those that may be the best.
    /// </param>
    public static ComparisonStudy Compare(
        this Measure measure, params IEnumerable<(string Name, Model Model)> alternatives)
    {
        var all = Alternatives.Checked(alternatives, least: 2, most: MostAlternatives);
        Scenario ScenarioOf(Model model) => new(model, [Require.NotNull(measure)]);
        Scenario[] scenarios = [.. all.Select(one => Alternatives.Within(one.Name, () => ScenarioOf(one.Model)))];
        return new([.. all.Select(one => one.Name)], CommonNumbers.OnOneEngine(scenarios));
    }

    /// <inheritdoc cref="Compare(Measure, IEnumerable{ValueTuple{string, Model}})"/>
    [OverloadResolutionPriority(-1)]
    public static ComparisonStudy Compare<TModel>(
        this Measure measure, IEnumerable<(string Name, TModel Model)> alternatives)
        where TModel : Model =>
        measure.Compare(Require.NotNull(alternatives).Select(one => (one.Name, (Model)one.Model)));
}

/// <summary>Which alternative is better?</summary>
public sealed class ComparisonStudy : Study<ComparisonStudy, ComparisonResult>
{
    // More than these are too many to read in all their pairs.
    private const int MostInPairs = 100;

    private readonly string[] names;
    private readonly Scenario[] alternatives;
    private double? margin;

    internal ComparisonStudy(string[] names, Scenario[] alternatives)
        : base(alternatives[0].Profile) => (this.names, this.alternatives) = (names, alternatives);

    private protected override string Title =>
        $"{alternatives[0].Measures[0].Name}, {Digits.Count(names.Length)} alternatives compared";

    private bool Screens => margin is not null || names.Length > MostInPairs;

    /// <summary>
    /// Says what difference does not matter. The study then drops alternatives as they fall behind, and stops once
    /// <see cref="ComparisonResult.Best"/> is within this of the true best, at the study's confidence.
    /// </summary>
    /// <param name="margin">Above 0, in the measure's unit.</param>
    public ComparisonStudy Margin(double margin)
    {
        var copy = Copy();
        copy.margin = Require.Positive(margin);
        return copy;
    }

    private protected override ComparisonResult Execute(StageRunner runner) =>
        new(Title, names, Screens ? Screened(runner) : InPairs(runner));

    private protected override View Plan(View heading)
    {
        var listed = Table.Of(
            names.Zip(alternatives).Take(MostInPairs),
            ("Alternative", row => row.First),
            ("Model", row => row.Second.Title));
        if (!Screens)
        {
            _ = ComparisonExperiment.PlanRuns(Settings, Foreseen());
            return heading with { Tables = [listed] };
        }

        ScreenedComparison.RequireAffordable(Settings, alternatives);
        var goal = margin is { } within ? ScreenedComparison.Goal(within) : Settings.Goal();
        return heading with
        {
            Tables = [names.Length > MostInPairs ? listed with { Caption = $"The first {MostInPairs}" } : listed],
            Facts = [goal, new("Method", "screening in stages, each on fresh common random numbers")],
        };
    }

    private Comparison Screened(StageRunner runner) =>
        new ScreenedComparison(new(Settings, runner), names, margin).Run(alternatives);

    private Comparison InPairs(StageRunner runner)
    {
        _ = ComparisonExperiment.PlanRuns(Settings, Foreseen());
        Scenario Settled(Scenario one) =>
            WarmUpFinder.Settle(one.WithControls(Settings), Settings, runner, names.Length);
        Scenario[] settled = [.. alternatives.Select(Settled)];
        var experiment = new ComparisonExperiment(Settings, CommonNumbers.StartAsLongest(settled));
        experiment.Run(runner);
        return experiment.Conclude();
    }

    private Scenario[] Foreseen() => CommonNumbers.StartAsLongest(
        [.. alternatives.Select(one => WarmUpFinder.Foresee(one.WithControls(Settings), Settings))]);
}
