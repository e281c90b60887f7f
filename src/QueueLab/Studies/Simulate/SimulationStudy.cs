namespace QueueLab;

/// <summary>What are the measures at this setting?</summary>
public sealed class SimulationStudy : Study<SimulationStudy, SimulationResult>
{
    private readonly Scenario scenario;

    internal SimulationStudy(Scenario scenario)
        : base(scenario.Profile) => this.scenario = scenario;

    private protected override string Title => scenario.Heading;

    private protected override SimulationResult Execute(StageRunner runner) =>
        new(SimulationExperiment.Run(Settings, MeasuredLoads.AddTo(scenario).WithControls(Settings), runner));

    private protected override View Plan(View heading) => heading with
    {
        Facts =
        [
            new("Measures", string.Join("; ", scenario.Measures.Select(measure => measure.Name))),
            .. heading.Facts,
            SimulationExperiment.Foresee(Settings, scenario.WithControls(Settings)),
        ],
    };
}
