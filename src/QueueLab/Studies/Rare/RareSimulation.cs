namespace QueueLab;

/// <summary>Takes one setting of a study of rare events to its precision, or through its budget.</summary>
internal static class RareSimulation
{
    /// <summary>Refuses a budget that cannot pay for the warm-ups, or too few runs.</summary>
    public static void RequireBudget(Scenario scenario, StudySettings settings)
    {
        RunCount.RequireTwoEach(settings, [scenario]);
        RunCount.RequireRoomFor(settings.GivenRuns ?? 0);
        bool isWalk = scenario.Model is IQueueing { Traffic.System.Plain.Servers: 1 }
            && scenario.Probes.All(probe => !probe.IsCount && RareProbes.MayBeRare(scenario.Model, probe));
        if (!isWalk)
        {
            _ = RunPlan.For(settings, WarmUpFinder.Foresee(scenario, settings));
        }
    }

    /// <summary>Gives its result, and the share of its settings' budget that it took.</summary>
    public static (SimulationResult Result, double Spent) Run(
        Scenario scenario, StudySettings settings, StageRunner runner)
    {
        var setting = new RareSetting(scenario, settings, runner, share: 1);
        setting.Refine(settings.Target ?? 0, share: 1);

        string spent = settings.Horizon.Describe(setting.Customers, setting.Replications);
        List<Warning> shortfalls = [];
        if (runner.Interrupted)
        {
            shortfalls.Add(StageRunner.Interruption(spent));
        }
        else if (settings.Target is { } target && setting.FallsShort(target))
        {
            shortfalls.Add(StoppingRule.NotReached(settings, setting.Precision, spent));
        }

        Estimate Of(Measure measure) =>
            setting.Estimate(measure, settings.Confidence).Warn([.. shortfalls, .. setting.Warnings(measure)]);

        Warning[] warnings = [.. shortfalls, .. setting.Warnings()];
        var account = new Account(settings, setting.Customers, setting.Replications, warnings) { Scenarios = [scenario] };
        return (new(account, Of, setting.Facts()), setting.Spent);
    }
}
