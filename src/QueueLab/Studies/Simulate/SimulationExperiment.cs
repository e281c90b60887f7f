namespace QueueLab;

/// <summary>Runs at one setting.</summary>
/// <param name="settings">What the user asked for.</param>
/// <param name="setting">The model and its measures.</param>
/// <param name="areOneSeries">Whether the measures are points of one picture, so that their precision is relative to the largest.</param>
internal sealed class SimulationExperiment(StudySettings settings, Setting setting, bool areOneSeries)
    : Experiment(settings, [setting], PlanRuns(settings, setting))
{
    public RunSet Runs => Sets[0];

    public static SimulationExperiment Run(StudySettings settings, Setting setting, StageRunner runner, bool areOneSeries = false)
    {
        // A budget that is too small is refused before any pilot.
        _ = PlanRuns(settings, WarmUpFinder.Foresee(setting, settings));
        var experiment = new SimulationExperiment(settings, WarmUpFinder.Settle(setting, settings, runner), areOneSeries);
        experiment.Run(runner);
        return experiment;
    }

    public static Fact Foresee(StudySettings settings, Setting setting)
    {
        var layout = PlanRuns(settings, WarmUpFinder.Foresee(setting, settings)).Layouts[0];
        return new("Runs", settings.Ends ? "independent replications"
            : setting.Start is StartRule.Data && settings.WarmUp is null ? "independent, with a warm-up that a pilot will find"
            : $"{Digits.Count(layout.Runs)}, each with a warm-up of {Digits.Count(layout.WarmUp)} customers");
    }

    public Estimate Estimate(Measure measure) => Runs.Bounded(measure, Runs.Interval(measure, Settings.Confidence)).Warn([.. Shortfalls, .. Doubts(measure)]);

    protected override double Precision()
    {
        var intervals = setting.Measures.Select(measure => (measure, interval: Runs.Interval(measure, Settings.Confidence)))
            .Where(at => at.interval.IsKnown || !areOneSeries).ToArray();
        double largest = areOneSeries ? intervals.Select(at => Math.Abs(at.interval.Value)).DefaultIfEmpty().Max() : 0;
        return intervals.Select(at => Relative(at.interval, Math.Max(largest, Runs.PrecisionFloor(at.measure)))).DefaultIfEmpty(double.PositiveInfinity).Max();
    }

    protected override IEnumerable<string> Doubts() => setting.Measures.SelectMany(measure => areOneSeries
        ? Runs.Doubts(measure)
        : Doubts(measure).Concat(Runs.Interval(measure, Settings.Confidence).Warnings.Select(warning => $"{measure.Name}: {warning}")));

    private static RunPlan PlanRuns(StudySettings settings, Setting setting) =>
        RunPlan.For(settings, [setting], [1], settings.CustomersExpected(setting.RelativeVariance));

    private IEnumerable<string> Doubts(Measure measure) => Runs.Doubts(measure).Concat(Runs.Rarities(measure));
}
