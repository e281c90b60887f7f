namespace QueueLab;

/// <summary>What is the measure over this range? The saturation point, the design, the stages and the band are all worked out.</summary>
public sealed class CurveStudy : Study<CurveStudy, CurveResult>
{
    private readonly Model model;
    private readonly Measure measure;
    private CurveAxis? axis;

    internal CurveStudy(Model model, Measure measure)
        : base(model.Traffic()) => (this.model, this.measure) = (model, measure);

    private protected override string Title => $"{measure.Name} against {axis?.Parameter.Name ?? "a parameter"}, {model.Summary}";

    /// <summary>Sets the parameter to vary and its range, ends included. Where a queue can grow without end, its load must stay below 1 throughout.</summary>
    /// <param name="parameter">Any that the model uses and that takes fractions: an arrival rate, a mean service time, a law's shape.</param>
    /// <param name="from">The lowest value.</param>
    /// <param name="to">The highest value.</param>
    /// <exception cref="ArgumentException">The model does not use the parameter, or the range is empty or reaches saturation.</exception>
    public CurveStudy Over(Parameter parameter, double from, double to)
    {
        var copy = Copy();
        copy.axis = new(model, measure, parameter, from, to);
        return copy;
    }

    private protected override CurveResult Execute(StageRunner runner)
    {
        var plan = PlanCurve();
        var experiment = new CurveExperiment(Settings, plan, [.. plan.Places.Select(place => WarmUpFinder.Settle(place, Settings, runner, plan.Places.Count))]);
        experiment.Run(runner);
        return new(Title, experiment);
    }

    private protected override View Plan(View heading)
    {
        var plan = PlanCurve();
        var rows = plan.Support.Points
            .Select((x, i) => (Value: plan.Axis.ValueAt(x), plan.Places[i].Traffic.Load, Share: plan.Support.Shares[i], Layout: plan.Runs.Layouts[i]))
            .OrderBy(row => row.Value);
        return heading with
        {
            Tables =
            [
                Table.Of(
                    rows,
                    (plan.Axis.Parameter.Name, row => Cell.Across(row.Value, plan.Axis.To - plan.Axis.From)),
                    ("Load", row => plan.Axis.LoadCell(row.Load)),
                    ("Share of budget", row => Cell.Share(row.Share)),
                    ("Runs", row => Settings.Ends ? Cell.Empty : Cell.Count(row.Layout.Runs)),
                    ("Warm-up", row => Settings.Ends ? Cell.Empty : Cell.Count(row.Layout.WarmUp))),
            ],
            Facts = [.. heading.Facts, .. plan.Axis.Facts(plan.Support.Count - 1)],
        };
    }

    private CurvePlan PlanCurve() => new(
        axis ?? throw new InvalidOperationException("The curve has no range. Add Over(parameter, from, to) before Run()."), Settings);
}
