namespace QueueLab;

/// <summary>The measures at one setting, each with its interval.</summary>
public sealed class SimulationResult : StudyResult
{
    private readonly string title;
    private readonly Model model;
    private readonly long warmUp;
    private readonly OrderedDictionary<Measure, Estimate> estimates;

    internal SimulationResult(string title, SimulationExperiment experiment)
        : base(experiment)
    {
        var setting = experiment.Runs.Setting;
        (this.title, model, warmUp) = (title, setting.Model, experiment.Runs.Layout.WarmUp);
        estimates = new(setting.Measures.Select((measure, i) => KeyValuePair.Create(measure, experiment.Estimate(i))));
    }

    /// <summary>The estimate of a measure that was given to <c>Simulate</c>.</summary>
    /// <exception cref="ArgumentException">The measure was not asked for.</exception>
    public Estimate this[Measure measure] => estimates.GetValueOrDefault(Require.NotNull(measure)) ?? throw new ArgumentException(
        $"\"{measure.Name}\" was not measured, only {string.Join(", ", estimates.Keys.Select(known => $"\"{known.Name}\""))}. Add it to the call to Simulate.",
        nameof(measure));

    internal override View Describe() => new(title)
    {
        Tables =
        [
            Table.Of(
                estimates,
                ("Measure", row => row.Key.Name),
                ("Estimate", row => row.Value.ValueCell),
                (LowHeader, row => row.Value.LowCell),
                (HighHeader, row => row.Value.HighCell),
                ("Exact", row => Cell.Of(model.ExactOrNull(row.Key)))),
        ],
        Facts = [new("Method", $"steady state, from independent runs, each after a warm-up of {Digits.Count(warmUp)} customers"), Effort],
        Warnings = Warnings,
    };
}
