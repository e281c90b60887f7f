namespace QueueLab;

/// <summary>What are the measures at this setting?</summary>
public sealed class SimulationStudy : Study<SimulationStudy, SimulationResult>
{
    private readonly Setting setting;

    internal SimulationStudy(Setting setting) => this.setting = setting;

    private protected override string Title => $"{setting.Model.Summary} at load {Digits.Of(setting.Traffic.Load)}";

    private protected override SimulationResult Execute(StageRunner runner)
    {
        var experiment = new SimulationExperiment(Settings, setting, PlanRuns());
        experiment.Run(runner);
        return new(Title, experiment);
    }

    private protected override View Plan(View heading)
    {
        var layout = PlanRuns().Layouts[0];
        return heading with
        {
            Facts =
            [
                new("Measures", string.Join(", ", setting.Measures.Select(measure => measure.Name))),
                .. heading.Facts,
                new("Runs", $"{Digits.Count(layout.Runs)}, each with a warm-up of {Digits.Count(layout.WarmUp)} customers"),
            ],
        };
    }

    private RunPlan PlanRuns() => RunPlan.For(Settings, [setting], [1], Settings.CustomersExpected(setting.RelativeVariance));
}
