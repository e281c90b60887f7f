namespace QueueLab;

internal sealed class SimulationExperiment(StudySettings settings, Setting setting, RunPlan plan) : Experiment(settings, [setting], plan)
{
    public RunSet Runs => Sets[0];

    private IEnumerable<int> Measures => Enumerable.Range(0, setting.Measures.Count);

    public Estimate Estimate(int measure) => Interval(measure).Clamp(0, setting.Measures[measure].UpperBound).Warn([.. Shortfalls, .. Doubts(measure)]);

    protected override double Precision() => Measures.Max(measure =>
    {
        var estimate = Interval(measure);
        return estimate.IsKnown
            ? estimate.HalfWidth / Math.Max(estimate.Value, setting.Measures[measure].PrecisionFloor(setting.Traffic))
            : double.PositiveInfinity;
    });

    protected override double[] Needs(double precision) => [Runs.Measured * Math.Pow(Precision() / precision, 2)];

    protected override double[] Priorities() => [1];

    protected override IEnumerable<string> Doubts() => Measures.SelectMany(Doubts);

    private Estimate Interval(int measure) => Runs.Mean(measure).ToEstimate(Settings.Confidence);

    private IEnumerable<string> Doubts(int measure) => Runs.IsRare(measure)
        ? [.. Runs.Doubts(measure), "Nobody waited in most runs, so the interval's upper end is a rough allowance for waits too rare to have been seen."]
        : Runs.Doubts(measure);
}
