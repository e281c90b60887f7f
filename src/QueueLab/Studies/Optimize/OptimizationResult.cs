namespace QueueLab;

/// <summary>
/// The best setting that a search found, and what fresh random numbers say of it. The search is local: a far better
/// setting elsewhere in the ranges may have been missed.
/// </summary>
public sealed partial class OptimizationResult : StudyResult
{
    private readonly string title;
    private readonly Problem problem;
    private readonly Optimum found;
    private readonly Outlook[] path;

    internal OptimizationResult(string title, Landscape landscape, Optimum found)
        : base(AccountOf(landscape, found))
    {
        this.title = title;
        this.found = found;
        problem = landscape.Problem;
        path = [.. landscape.Path];
        SettingsTried = landscape.Trials.Count;
    }

    /// <summary>The cost or value at the setting, with an interval from the fresh runs alone.</summary>
    public Estimate Value => Achieved(problem.Objective);

    /// <summary>
    /// Whether the fresh runs confirmed every condition, at the study's confidence. If not, the setting is the nearest
    /// that was found, and a warning says why.
    /// </summary>
    public bool Feasible => found.Feasible;

    /// <summary>The settings nearby that could not be shown to be worse, or to miss a condition.</summary>
    public IReadOnlyList<IReadOnlyDictionary<Parameter, double>> Ties =>
        [.. found.Ties.Select(tie => problem.Ranges.Select(range => range.Parameter).Zip(tie.Setting).ToDictionary())];

    /// <summary>How many times a setting was simulated.</summary>
    public int SettingsTried { get; }

    /// <summary>The chosen value of a parameter that was given to <c>By</c>.</summary>
    /// <exception cref="ArgumentException">The parameter was not varied.</exception>
    public double this[Parameter parameter] => found.Setting[problem.Ranges.IndexOf(parameter, "By")];

    /// <summary>What the cost, or a condition's measure, is at the setting.</summary>
    /// <exception cref="ArgumentException">The measure is neither.</exception>
    public Estimate Achieved(Measure measure)
    {
        if (found.Achieved.TryGetValue(Require.NotNull(measure), out var estimate))
        {
            return estimate.Warn(CodedWarnings);
        }

        string known = Require.Quoted(found.Achieved.Keys.Select(one => one.Name));
        throw Refusal.Argument(
            $"\"{measure.Name}\" is not the cost or in a condition, only {known}. Simulate it at the setting.",
            nameof(measure));
    }

    /// <summary>The chance that a condition is met at the setting, given the fresh runs.</summary>
    /// <exception cref="ArgumentException">The condition was not given to <c>SubjectTo</c>.</exception>
    public double Certainty(Condition condition)
    {
        int index = Array.FindIndex(problem.Conditions, Require.NotNull(condition).IsSame);
        return index >= 0 ? found.Certainty(problem, index) : throw Refusal.Argument(
            $"\"{condition.Name}\" is not among the conditions. Add it with SubjectTo.", nameof(condition));
    }

    // Each run of the study ends at a setting of its own, so no one true value holds for them all.
    internal override IEnumerable<Finding> Findings() =>
        found.Achieved.Select(achieved => new Finding(achieved.Key.Name, achieved.Value, () => null));

    private static Account AccountOf(Landscape landscape, Optimum found)
    {
        var warnings = new OptimumWarnings(landscape, found).All();
        return landscape.Trials.Account(warnings, found.Scenario is { } scenario ? [scenario] : []);
    }
}
