namespace QueueLab;

/// <summary>Equal runs of every alternative on the same random numbers, read in pairs.</summary>
internal sealed class ComparisonExperiment(StudySettings settings, Setting[] alternatives) : Experiment(settings, alternatives, PlanRuns(settings, alternatives), commonNumbers: true)
{
    private int Count => alternatives.Length;

    private Measure Measure => alternatives[0].Measures[0];

    public static RunPlan PlanRuns(StudySettings settings, Setting[] alternatives)
    {
        int count = alternatives.Length;
        var even = settings with { Replications = settings.Replications >= count ? settings.Replications / count * count : settings.Replications };
        return RunPlan.For(even, alternatives, [.. alternatives.Select(_ => 1.0 / count)], settings.CustomersExpected(count * alternatives.Max(one => one.RelativeVariance)));
    }

    public Estimate Estimate(int i) => Sets[i].Bounded(Measure, Sets[i].Interval(Measure, Settings.Confidence)).Warn([.. Shortfalls, .. Doubts(Sets[i])]);

    /// <summary>Each alternative less each other. By Bonferroni's inequality, all these intervals hold at once at the study's confidence.</summary>
    public Estimate[][] Differences()
    {
        Reading[] readings = [.. Sets.Select(set => set.Read(Measure))];
        double each = 1 - (1 - Settings.Confidence) / (Count * (Count - 1) / 2);
        return [.. readings.Select((first, i) => readings.Select((second, j) =>
        {
            var interval = (alternatives[i].Model == alternatives[j].Model ? Reading.Exactly(0) : first - second).ToMean().ToEstimate(each);

            // Two routes to one answer may differ by rounding, which must not pick a winner.
            double rounding = interval.IsKnown && interval.Value != 0 ? 1e-9 * (Math.Abs(first.Value) + Math.Abs(second.Value)) : 0;
            return new Estimate(interval.Value, interval.StandardError, interval.Low - rounding, interval.High + rounding, Settings.Confidence, interval.Warnings);
        }).ToArray())];
    }

    /// <summary>Alternatives may be equal, so a difference counts as at least a fifth of the larger value.</summary>
    protected override double Precision()
    {
        double[] sizes = [.. Sets.Select(set => Math.Max(0.2 * Math.Abs(set.Read(Measure).Value), set.PrecisionFloor(Measure)))];
        return Differences().SelectMany((row, i) => row.Take(i).Select((difference, j) => Relative(difference, Math.Max(sizes[i], sizes[j])))).Max();
    }

    protected override IEnumerable<string> Doubts() => Sets.SelectMany(Doubts);

    private IEnumerable<string> Doubts(RunSet set) => set.Doubts(Measure).Concat(set.Rarities(Measure));
}
