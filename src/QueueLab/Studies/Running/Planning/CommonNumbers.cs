namespace QueueLab;

/// <summary>Common random numbers need every scenario to measure the same customers, on the same engine.</summary>
internal static class CommonNumbers
{
    /// <summary>
    /// The lanes use their random numbers differently, and the recursion counts a customer sooner. So unless one of those
    /// can run all, all get events.
    /// </summary>
    public static Scenario[] OnOneEngine(IReadOnlyList<Scenario> scenarios)
    {
        bool needsEvents = scenarios.Any(one => Engine.ForLanes(one.Model, one.Probes, one.Options) is null)
            && scenarios.Any(one => RecursionEngine.NetworkOf(one.Model, one.Probes, one.Options) is null);
        return [.. scenarios.Select(one => one with { Options = one.Options with { NeedsEvents = needsEvents } })];
    }

    /// <summary>For models that differ, and have each found their own start: all take the longest of each count.</summary>
    public static Scenario[] StartAsLongest(IReadOnlyList<Scenario> scenarios)
    {
        RunStart[] starts = [.. scenarios.Select(one => one.Start)];
        RunStart Lengthened(RunStart own) => own with
        {
            WarmUp = starts.Max(start => start.WarmUp),
            Settling = starts.Max(start => start.Settling),
            ShortestRun = starts.Max(start => start.ShortestRun),
            Overrun = starts.Max(start => start.Overrun),
        };
        return [.. scenarios.Select(one => one with { Start = Lengthened(one.Start) })];
    }

    /// <summary>For one model at nearby values, where one pilot will do: all start as the slowest must.</summary>
    public static Scenario[] StartAsSlowest(IReadOnlyList<Scenario> scenarios, StudySettings settings, StageRunner runner)
    {
        if (OnOneEngine(scenarios).MaxBy(one => one.Start.Settling) is not { } slowest)
        {
            return [];
        }

        slowest = WarmUpFinder.Settle(slowest.WithControls(settings), settings, runner, scenarios.Count);
        var options = slowest.Options;
        if (slowest.Profile.Horizon == Horizon.ReplicationDeletion)
        {
            options = options with { WarmUp = options.WarmUp ?? (long)slowest.Start.Settling };
        }

        return
        [
            .. scenarios.Select((one, i) => one with
            {
                Options = options,
                Start = slowest.Start,
                PilotCustomers = i == 0 ? slowest.PilotCustomers : 0,
            }),
        ];
    }
}
