namespace QueueLab;

/// <summary>A setting's cost and limited measures, as runs or a model of them have it.</summary>
/// <param name="Setting">Where.</param>
/// <param name="Cost">What is to be least.</param>
/// <param name="Limited">The measure of each condition that is simulated.</param>
/// <param name="Errors">Their standard errors.</param>
internal record Outlook(double[] Setting, double Cost, double[] Limited, double[] Errors);

/// <summary>An outlook from runs, with the probes that it is made of.</summary>
internal sealed record Sample(double[] Setting, double Cost, double[] Limited, double[] Errors)
    : Outlook(Setting, Cost, Limited, Errors)
{
    /// <summary>Run by run, so that a difference from another sample has its own error.</summary>
    public required Reading CostReading { get; init; }

    /// <inheritdoc cref="CostReading"/>
    public required Reading[] LimitedReadings { get; init; }

    public required Dictionary<Probe, SampleMean> Probes { get; init; }

    /// <summary>What a change in the cost is relative to.</summary>
    public required double CostSize { get; init; }

    /// <summary>What the runs measured.</summary>
    public required double Steps { get; init; }
}

/// <summary>The length and the random numbers of runs that are compared.</summary>
internal readonly record struct SharedRuns(double Steps, StreamKey Key, int Runs = Trials.FewRuns);

/// <summary>Simulates wherever a search asks, and says which of two outlooks is better.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Landscape(Problem problem, Trials trials)
{
    /// <summary>A setting whose shortest runs take more than this share of the budget is too dear to visit.</summary>
    public const double DearestShare = 0.03;

    // So many settings share the budget for pilots.
    private const int Sharers = 40;

    // A measure is pressed together like a logarithm where it is above this share of its limit.
    private const double LinearShare = 0.1;

    // The search believes that a measure meets its limit if it does so by so many standard errors.
    private const double Caution = 1.5;

    private readonly Dictionary<double[], Scenario?> scenarios = new(SettingArrays.Comparer);
    private readonly Dictionary<SharedRuns, Dictionary<double[], Sample?>> samples = [];
    private readonly List<Outlook> path = [];
    private double[]? limitSizes;

    public Problem Problem => problem;

    public Trials Trials => trials;

    /// <summary>The share of the budget that the search must leave for what follows it.</summary>
    public double Keep { get; set; }

    /// <summary>Whether the search has been refused some runs, for want of budget or by an interruption.</summary>
    public bool RanOut { get; private set; }

    /// <summary>Valid settings that were too dear to simulate, or that did not settle.</summary>
    public List<(double[] Setting, Scenario Scenario)> Skipped { get; } = [];

    /// <summary>The settings at which the search has stood, in order.</summary>
    public IReadOnlyList<Outlook> Path => path;

    /// <summary>The share of the cost under which a saving is not pursued.</summary>
    public double Tolerance => (trials.Settings.Target ?? 0) / 4;

    /// <summary>The same, or where the budget alone ends the study, a share too small to check a model for.</summary>
    public double Resolution => (trials.Settings.Target ?? StudySettings.DefaultPrecision / 2) / 4;

    /// <summary>Random numbers that nothing has seen yet.</summary>
    public SharedRuns Fresh(double steps, int runs = Trials.FewRuns) =>
        new(steps, trials.Key("search", trials.Count), runs);

    public void StandAt(Outlook outlook)
    {
        if (path is not [.., var last] || !SettingArrays.Comparer.Equals(last.Setting, outlook.Setting))
        {
            path.Add(outlook);
        }
    }

    /// <summary>Each one's scenario, ready to run; null where it cannot be simulated.</summary>
    public Scenario?[] Prepare(IReadOnlyList<double[]> settings)
    {
        double[][] valid = [.. NotIn(scenarios, settings).Where(setting => problem.ModelAt(setting) is not null)];
        Scenario[] asked = [.. valid.Select(setting => new Scenario(problem.ModelAt(setting)!, problem.Simulated))];
        Scenario[] prepared = trials.Prepare(asked, Sharers);
        foreach (var (setting, scenario) in valid.Zip(trials.Interrupted ? [] : prepared))
        {
            if (scenario.Start.Doubt is null && trials.Price([scenario], steps: 0, Trials.FewRuns) <= DearestShare)
            {
                scenarios[setting] = scenario;
            }
            else
            {
                scenarios[setting] = null;
                Skipped.Add((setting, scenario));
            }
        }

        return [.. settings.Select(setting => scenarios.GetValueOrDefault(setting))];
    }

    /// <summary>Null in place of one that cannot be simulated, and for them all if they cannot be paid for.</summary>
    public Sample?[]? Simulate(IReadOnlyList<double[]> settings, SharedRuns effort)
    {
        var known = samples.Remember(effort, _ => new(SettingArrays.Comparer));
        double[][] fresh = NotIn(known, settings);
        var ready = fresh.Zip(trials.Left > Keep ? Prepare(fresh) : []).Where(one => one.Second is not null).ToArray();
        Scenario[] running = [.. ready.Select(one => one.Second!)];
        bool isAffordable = fresh is [] || trials.Price(running, effort.Steps, effort.Runs) < trials.Left - Keep;
        var found = isAffordable && !trials.Interrupted
            ? trials.Together(running, effort.Steps, effort.Runs, effort.Key, (i, set) => Read(ready[i].First, set))
            : null;
        if (found is null)
        {
            RanOut = true;
            return null;
        }

        foreach (var (sample, sizes) in found.Where(one => one.Sample is not null))
        {
            known[sample!.Setting] = sample;
            limitSizes ??= sizes;
        }

        Array.ForEach(fresh, setting => known.TryAdd(setting, null));
        return [.. settings.Select(setting => known[setting])];
    }

    /// <summary>How far a limited measure is on the wrong side, as a share of the limit where it is near.</summary>
    /// <param name="limit">Its number.</param>
    /// <param name="value">The measure's.</param>
    /// <param name="margin">How far it is to keep from the limit.</param>
    public double Excess(int limit, double value, double margin = 0)
    {
        var condition = problem.Limits[limit];
        int side = condition.ForbiddenSide;
        double Pressed(double number) => Math.Asinh(number / (LinearShare * limitSizes![limit]));
        return side * (Pressed(value + side * margin) - Pressed(condition.Limit));
    }

    /// <summary>The lower is the better: by conditions on parameters, then on measures, and then by the cost.</summary>
    public (double Formulas, double Limits, double Cost) Rank(Outlook outlook)
    {
        double formulas = problem.FormulaViolation(outlook.Setting);
        double limits = outlook.Limited
            .Select((value, i) => Excess(i, value, Caution * outlook.Errors[i]))
            .Where(excess => excess > 100 * Problem.Rounding)
            .Sum();
        return (Math.Round(formulas, 7), Math.Round(limits, 7), Digits.Significant(outlook.Cost, 10));
    }

    /// <summary>Whether the search believes that it meets every condition.</summary>
    public bool Meets(Outlook outlook) => Rank(outlook) is { Formulas: 0, Limits: 0 };

    private static double[][] NotIn<T>(Dictionary<double[], T> known, IEnumerable<double[]> settings) =>
        [.. settings.Distinct(SettingArrays.Comparer).Where(setting => !known.ContainsKey(setting))];

    private (Sample? Sample, double[] LimitSizes) Read(double[] setting, RunSet set)
    {
        var estimator = set.Estimator;
        var cost = estimator.Read(problem.Cost);
        Reading[] limited = [.. problem.Limits.Select(limit => estimator.Read(limit.Measure))];
        double[] values = [.. limited.Select(reading => reading.Value)];
        if (!double.IsFinite(cost.Value) || !values.All(double.IsFinite))
        {
            return (null, []);
        }

        double SizeOf(Condition limit) =>
            new[] { Math.Abs(limit.Limit), estimator.PrecisionFloor(limit.Measure), 1 }.First(size => size > 0);

        double[] errors = [.. limited.Select(reading => reading.ToMean().StandardError)];
        var sample = new Sample(setting, cost.Value, values, errors)
        {
            CostReading = cost,
            LimitedReadings = limited,
            Probes = set.Scenario.Probes.ToDictionary(probe => probe, probe => estimator.Read(probe).ToMean()),
            CostSize = Math.Max(Math.Abs(cost.Value), estimator.PrecisionFloor(problem.Objective)),
            Steps = set.Measured,
        };
        return (sample, [.. problem.Limits.Select(SizeOf)]);
    }
}
