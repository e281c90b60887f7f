namespace QueueLab;

/// <summary>The measures at one setting, each with its interval.</summary>
public sealed class SimulationResult : StudyResult
{
    private readonly Scenario scenario;
    private readonly OrderedDictionary<Measure, Estimate> estimates;
    private readonly Dictionary<Measure, double> gains;
    private readonly Fact[] utilizations;

    internal SimulationResult(SimulationExperiment experiment)
        : base(experiment.Account)
    {
        scenario = experiment.Runs.Scenario;
        estimates = new(scenario.Measures.Select(measure => KeyValuePair.Create(measure, experiment.Estimate(measure))));
        gains = scenario.Measures.ToDictionary(measure => measure, experiment.Runs.Estimator.Gain);
        utilizations = MeasuredLoads.Facts(experiment.Runs.Estimator, Settings.Confidence);
    }

    /// <summary>The estimate of a measure that was given to <c>Simulate</c>.</summary>
    /// <exception cref="ArgumentException">The measure was not asked for.</exception>
    public Estimate this[Measure measure] => estimates.GetValueOrDefault(Require.NotNull(measure)) ?? throw Refusal.Argument(
        $"\"{measure.Name}\" was not measured, only {Require.Quoted(estimates.Keys.Select(known => known.Name))}. Add it to the call to Simulate.",
        nameof(measure));

    internal override IEnumerable<Finding> Findings() =>
        estimates.Select(row => new Finding(row.Key.Name, row.Value, () => scenario.Model.ExactOrNull(row.Key)));

    internal override View Describe() => new(scenario.Heading)
    {
        Tables =
            [Table.Of(
                estimates, [("Measure", row => row.Key.Name), .. EstimateColumns<KeyValuePair<Measure, Estimate>>(
                    "Estimate", row => row.Value, row => scenario.Model.ExactOrNull(row.Key))])],
        Facts =
        [
            .. utilizations,
            scenario.Method(),
            .. Gains.Facts(gains.Select(gain => (gain.Key.Name, gain.Value))),
            Effort,
        ],
        Warnings = Warnings,
    };
}
