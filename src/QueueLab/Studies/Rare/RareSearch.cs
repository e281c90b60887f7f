namespace QueueLab;

/// <summary>Simulates wherever a search for a rare goal asks, out of one budget.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class RareSearch(SeekQuestion question, StudySettings settings, StageRunner runner)
    : SettingSearch(question, settings, runner)
{
    // The share of what is left that a new trial may take.
    private const double TrialShare = 1 / 3.0;

    // Of a share that is this part of its limit, it is enough to know so.
    private const double NegligibleShare = 0.01;

    private readonly List<RareTrial> trials = [];
    private readonly List<RareSetting> all = [];

    public override IReadOnlyList<RareTrial> Attempts => trials;

    public override long Customers => all.Sum(setting => setting.Customers);

    public override long Replications => all.Sum(setting => setting.Replications);

    public override double ShareLeft => Math.Max(0, 1 - all.Sum(setting => setting.Spent));

    public override RareTrial? Try(params double[] at)
    {
        var trial = Simulate(at, Question.Measures);
        if (trial is not null)
        {
            trials.Add(trial);
            ShowProgress();
        }

        return trial;
    }

    /// <summary>Runs that are not listed among the settings tried. Null if what is left cannot pay for them.</summary>
    public RareTrial? Simulate(double[] at, Measure[] measures)
    {
        var scenario = new Scenario(Question.ModelAt(at)!, measures);
        var setting = new RareSetting(scenario, Settings.Part(all.Count), Runner, TrialShare * ShareLeft, Negligible);
        all.Add(setting);
        return setting.IsUnpaid && !Interrupted ? null : new(at, setting);
    }

    public override bool Lengthen(ITrial trial, double factor, double keep)
    {
        var setting = ((RareTrial)trial).Setting;
        return setting.Lengthen(factor, setting.Spent + ShareLeft - keep);
    }

    /// <summary>0 for a probe that is part of any arithmetic.</summary>
    private double Negligible(Probe probe) => Question.Goals
        .Where(goal => goal.Measure.Term.Probes.Contains(probe))
        .Select(goal => goal.Measure.Probe is null ? 0 : NegligibleShare * goal.Limit)
        .DefaultIfEmpty()
        .Min();
}

internal sealed class RareTrial(double[] at, RareSetting setting) : ITrial
{
    public double[] At => at;

    public RareSetting Setting => setting;

    public Scenario Scenario => setting.Scenario;

    public long Customers => setting.Customers;

    public long Replications => setting.Replications;

    public bool IsDrifting => setting.IsDrifting;

    public Estimate Estimate(Measure measure, double confidence) => setting.Estimate(measure, confidence);

    public Estimate Interval(Measure measure, double confidence) => setting.Interval(measure, confidence);

    public double PrecisionFloor(Measure measure) => setting.PrecisionFloor(measure);

    public double? Growth(double excess) => StoppingRule.Growth(excess);

    public IEnumerable<Warning> Warnings() => setting.Warnings();
}
