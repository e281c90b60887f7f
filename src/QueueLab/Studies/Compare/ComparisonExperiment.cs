namespace QueueLab;

/// <summary>Equal runs of every alternative on the same random numbers, read in pairs.</summary>
internal sealed class ComparisonExperiment(StudySettings settings, Scenario[] alternatives)
    : Experiment(settings, alternatives, PlanRuns(settings, alternatives), commonNumbers: true)
{
    // A judgement. Alternatives may be equal, so a difference counts as at least this share of the larger value.
    private const double LeastDifference = 0.2;

    private int Count => alternatives.Length;

    private Measure Measure => alternatives[0].Measures[0];

    public static RunPlan PlanRuns(StudySettings settings, Scenario[] alternatives)
    {
        int count = alternatives.Length;
        var even = settings.Replications >= count
            ? settings with { Replications = settings.Replications / count * count }
            : settings;
        double expected = settings.CustomersExpected(count * alternatives.Max(one => one.Guess.RelativeVariance));
        var plan = RunPlan.For(even, alternatives, [.. alternatives.Select(_ => 1.0 / count)], expected);

        // Controls give each model a pilot of its own length, but common random numbers need one for all.
        return plan with { Layouts = [.. plan.Layouts.Select(_ => plan.Layouts.MinBy(layout => layout.PilotSteps))] };
    }

    /// <summary>What the runs have shown.</summary>
    public Comparison Conclude()
    {
        var (values, differences) = Estimates();
        var all = Enumerable.Range(0, Count);
        int leader = all.MinBy(i => values[i].IsKnown ? values[i].Value : double.MaxValue);
        int[] contenders = [leader, .. all.Where(i => i != leader && !(differences[i][leader].Low > 0))];
        var method = alternatives[0].Method();
        method = method with { Text = $"common random numbers; {method.Text}" };
        bool hasBest = contenders.Length == 1;
        return new(Account, alternatives, values, (i, j) => differences[i][j], contenders, hasBest)
        {
            Facts = [method, .. Gains.Facts([("the differences", Gain())])],
        };
    }

    /// <summary>
    /// Each alternative's value, and each less each other. By Bonferroni's inequality, the differences' intervals all
    /// hold at once at the study's confidence.
    /// </summary>
    private (Estimate[] Values, Estimate[][] Differences) Estimates()
    {
        var readings = Readings();
        Reading[] rows = Rows(readings);
        Estimate Value(int i)
        {
            var estimator = Sets[i].Estimator;
            var estimate = rows[i].Value.Equals(estimator.Read(Measure).Value)
                ? estimator.Estimate(Measure, Settings.Confidence)
                : estimator.Bounded(Measure, rows[i].ToMean().ToEstimate(Settings.Confidence));
            return estimate.Warn([.. Shortfalls, .. Sets[i].Warnings(Measure)]);
        }

        Estimate Between(int i, int j)
        {
            var difference = readings[i].Less(readings[j]);
            difference = Disagree(rows[i] - rows[j], difference) ? rows[i] - rows[j] : difference;
            double allowance = difference.Allowance + Unseen(readings, i, j).Allowance;
            return Interval(readings, i, j, difference with { Allowance = allowance });
        }

        var all = Enumerable.Range(0, Count);
        return ([.. all.Select(Value)], [.. all.Select(i => all.Select(j => Between(i, j)).ToArray())]);
    }

    /// <summary>The least that the controls gain on any difference.</summary>
    private double Gain()
    {
        var readings = Readings();
        return Pairs().Min(pair => readings[pair.First].Less(readings[pair.Second]).Gain);
    }

    protected override double Precision()
    {
        double Floor(Estimator estimator) =>
            Math.Max(LeastDifference * Math.Abs(estimator.Read(Measure).Value), estimator.PrecisionFloor(Measure));

        double[] floors = [.. Sets.Select(set => Floor(set.Estimator))];
        var readings = Readings();
        Estimate Between(int i, int j) => Interval(readings, i, j, readings[i].Less(readings[j]));
        double Of(int i, int j) => StoppingRule.Precision(Between(i, j), Math.Max(floors[i], floors[j]));

        // The allowance for unseen differences is left out, since no run can show that two models are equal.
        return Pairs().Max(pair => Of(pair.First, pair.Second));
    }

    protected override IEnumerable<Warning> Warnings()
    {
        var warnings = Sets.SelectMany(set => set.Warnings(Measure));
        var readings = Readings();
        return !Pairs().Any(pair => Unseen(readings, pair.First, pair.Second).IsGuess) ? warnings : warnings.Append(new(
            WarningId.RareDifference,
            $"Some alternatives had the same \"{Measure.Name}\" in nearly every run, so the interval of their " +
            "difference is a rough allowance for events too rare to have been seen. " +
            $"{Settings.Budget.AllowMore} to narrow it."));
    }

    private static bool Disagree(Reading one, Reading other) => one.Value * other.Value < 0;

    /// <summary>
    /// A difference can be known far better than its two values, which may then stand in the wrong order. The later one
    /// is then read as the earlier plus their difference.
    /// </summary>
    private Reading[] Rows(PairedReading[] readings)
    {
        Reading[] rows = [.. readings.Select(reading => reading.Own)];
        foreach (var (later, earlier) in Pairs())
        {
            var difference = readings[later].Less(readings[earlier]);
            var ofRows = rows[later] - rows[earlier];
            if (Disagree(ofRows, difference) && difference.ToMean().StandardError < ofRows.ToMean().StandardError)
            {
                rows[later] = rows[earlier] + difference;
            }
        }

        return rows;
    }

    private bool AreSame(int i, int j) => alternatives[i].Model == alternatives[j].Model;

    private RareDifferences Unseen(PairedReading[] readings, int i, int j) =>
        AreSame(i, j) ? default : readings[Math.Min(i, j)].Unseen(readings[Math.Max(i, j)]);

    private Estimate Interval(PairedReading[] readings, int i, int j, Reading difference)
    {
        double each = 1 - (1 - Settings.Confidence) / (Count * (Count - 1) / 2);
        var known = AreSame(i, j) ? Reading.Exactly(0) : difference;
        return readings[i].Interval(readings[j], known, each).Jointly(Settings.Confidence);
    }

    private PairedReading[] Readings() => [.. Sets.Select(set => new PairedReading(set.Estimator, Measure))];

    private IEnumerable<(int First, int Second)> Pairs() =>
        Enumerable.Range(0, Count).SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second)));
}
