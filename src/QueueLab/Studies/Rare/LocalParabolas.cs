namespace QueueLab;

/// <summary>
/// Each goal's measure through three neighbouring trials, in its logarithm where it can be, and where all goals are
/// met.
/// </summary>
internal sealed class LocalParabolas
{
    // A root at an end of the range, but for this share of the range, is at that end.
    private const double AtEnd = 1e-3;

    private readonly SeekQuestion question;
    private readonly ParameterRange range;
    private readonly double confidence;
    private readonly LinearFit fit;
    private readonly Dictionary<Measure, (SampleMean[] Means, bool IsLogarithm)> curves = [];
    private readonly Condition[] goals;
    private readonly Estimate? root;

    /// <param name="question">Of one continuous parameter.</param>
    /// <param name="trials">Three, ascending.</param>
    /// <param name="confidence">The level of the band.</param>
    public LocalParabolas(SeekQuestion question, RareTrial[] trials, double confidence)
    {
        this.question = question;
        this.confidence = confidence;
        range = question.Ranges[0];
        Trials = trials;
        fit = new(Metamodel.Polynomial(2), [.. trials.Select(trial => range.Position(trial.At[0]))], [1, 1, 1]);
        foreach (var measure in question.Measures)
        {
            SampleMean[] means = [.. trials.Select(trial => trial.Setting.Mean(measure))];
            bool isLogarithm = means.All(mean => mean.Value > 0)
                && question.Goals.All(goal => goal.Limit > 0 || !goal.Measure.Equals(measure));
            curves[measure] = (isLogarithm ? Array.ConvertAll(means, LogScale.Of) : means, isLogarithm);
        }

        // A goal that all three clearly meet has no say, and may have no logarithm.
        bool IsSlack(Condition goal) =>
            !goal.IsTarget && trials.All(trial => goal.Margin(trial.Interval(goal.Measure, confidence)) >= 1);
        goals = [.. question.Goals.Where(goal => !IsSlack(goal))];
        if (goals.Length > 0
            && goals.All(goal => curves[goal.Measure].Means.All(mean => double.IsFinite(mean.StandardError))))
        {
            var roots = Crossing.All(Excess, From, To, target: 0);
            root = roots.Length > 0 ? roots[question.WantsGreatest ? ^1 : 0] : Touching();
        }
    }

    public RareTrial[] Trials { get; }

    /// <summary>Whether the root's interval ends between the outer trials, or at an end of the range.</summary>
    public bool IsInside =>
        root is not null && (double.IsFinite(root.Low) || IsAtStart) && (double.IsFinite(root.High) || IsAtEnd);

    public double Precision => IsInside ? Clamped.HalfWidth / range.Size(root!.Value) : double.PositiveInfinity;

    private double From => Trials[0].At[0];

    private double To => Trials[^1].At[0];

    private bool IsAtStart => range.Position(From) < AtEnd;

    private bool IsAtEnd => range.Position(To) > 1 - AtEnd;

    private Estimate Clamped =>
        new Estimate(root!.Value, root.StandardError, root.Low, root.High, confidence).Clamp((range.From, range.To));

    /// <summary>Null if the band shows no root.</summary>
    public SeekOutcome? Outcome(RareTrial centre)
    {
        if (root is null)
        {
            return null;
        }

        Warning[] atEdge = IsInside && !double.IsFinite(root.High - root.Low) ? [RootRefiner.AtEdge] : [];
        Estimate Achieved(Measure measure) =>
            (curves[measure].IsLogarithm ? LogScale.Back(At(measure, root.Value)) : At(measure, root.Value))
            .Clamp(centre.Scenario.Profile.Bounds(measure));

        return new([Clamped], [.. question.Measures.Select(Achieved)])
        {
            Reached = true,
            Converged = IsInside,
            Binding = [goals.MaxBy(goal => Excess(goal, root.Value).Value)!],
            Warnings = [.. atEdge, .. Trials.SelectMany(trial => trial.Warnings()).DistinctBy(warning => warning.Id)],
            Facts = centre.Setting.Facts(),
        };
    }

    /// <summary>An end of the range at which the band holds the limit, though the curve does not reach it.</summary>
    private Estimate? Touching()
    {
        double Edge(double from, double to) =>
            Roots.Along(x => Math.Min(Excess(x).High, -Excess(x).Low), Grid.Even(from, to, 65))
            .FirstOrDefault(to > from ? double.PositiveInfinity : double.NegativeInfinity);

        if (IsAtStart && Excess(From).Contains(0))
        {
            return new(From, To - From, double.NegativeInfinity, Edge(From, To), confidence);
        }

        return IsAtEnd && Excess(To).Contains(0)
            ? new(To, To - From, Edge(To, From), double.PositiveInfinity, confidence)
            : null;
    }

    private Estimate At(Measure measure, double value) =>
        fit.At(range.Position(value)).Of(curves[measure].Means).ToEstimate(confidence);

    private Estimate Excess(Condition goal, double value)
    {
        var at = At(goal.Measure, value);
        double limit = curves[goal.Measure].IsLogarithm ? Math.Log(goal.Limit) : goal.Limit;
        return goal.ForbiddenSide < 0
            ? new(limit - at.Value, at.StandardError, limit - at.High, limit - at.Low, confidence)
            : new(at.Value - limit, at.StandardError, at.Low - limit, at.High - limit, confidence);
    }

    /// <summary>That of the goal that is worst met, with a band that holds any other that might be.</summary>
    private Estimate Excess(double value)
    {
        Estimate[] all = [.. goals.Select(goal => Excess(goal, value))];
        var worst = all.MaxBy(one => one.Value)!;
        return new(worst.Value, worst.StandardError, all.Max(one => one.Low), all.Max(one => one.High), confidence);
    }
}
