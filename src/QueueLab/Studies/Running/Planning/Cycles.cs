namespace QueueLab;

/// <summary>How often a system in steady state regenerates, from a short pilot.</summary>
/// <param name="MeanLength">The customers in a cycle; infinite if too few were seen.</param>
/// <param name="PilotCustomers">What the pilot took.</param>
/// <remarks>The constants are judgements.</remarks>
internal sealed record Cycles(double MeanLength, long PilotCustomers)
{
    public const string TooRare = "the system seldom empties, so it has too few regenerative cycles";

    // A longer cycle has a likelihood that is all noise, and may not end in any useful time.
    private const double LongestUsable = 3000;

    private const double ShortestPilotWarmUp = 100;
    private const double LongestPilotWarmUp = 5000;

    // The pilot doubles between these lengths until it has seen enough cycles. From under the fewest it tells nothing.
    private const long ShortestPilot = 250;
    private const long LongestPilot = 4000;
    private const int EnoughCycles = 50;
    private const int FewestCycles = 8;

    // A run holds at least so many cycles, and its last may go on for so many mean lengths.
    private const double CyclesPerRun = 20;
    private const double OverrunCycles = 3;

    public bool AreTooLong => MeanLength > LongestUsable;

    public static Cycles Of(Scenario scenario, StudySettings settings, StageRunner runner)
    {
        long warmUp = (long)Math.Clamp(scenario.Start.Settling, ShortestPilotWarmUp, LongestPilotWarmUp);
        var key = StreamKey.FromSeed(settings.Seed).Then("cycles");
        var pilot = new Pilot(scenario.Model, [], (IEngine.BlockSize, warmUp), key, runner);
        long length = ShortestPilot;
        bool HasSeenEnough() => pilot.Regenerations.Numerator >= EnoughCycles && pilot.HasOddRegeneration;
        while (length <= LongestPilot && !HasSeenEnough() && !pilot.Interrupted)
        {
            pilot.RunTo(length);
            length *= 2;
        }

        if (pilot.Interrupted)
        {
            // An interruption must not turn into a refusal.
            return new(1, pilot.Customers);
        }

        // If only the runs that started empty regenerate, their cycles are those of one regime among several.
        var (cycles, arrivals) = pilot.Regenerations;
        double seen = cycles < FewestCycles || !pilot.HasOddRegeneration ? double.PositiveInfinity : arrivals / cycles;
        return new(Math.Max(seen, scenario.Profile.WarmUp.LongCycle), pilot.Customers);
    }

    /// <summary>The scenario with runs of whole cycles on the events engine. Only the first is left out.</summary>
    public Scenario Cut(Scenario scenario)
    {
        // A load that is only a bound may be far below the true one, and no pilot has checked the guess that rests on
        // it.
        double unproved = scenario.Profile.Load.IsBound ? WarmUpFinder.LongestInGuesses * scenario.Start.Settling : 0;
        var start = scenario.Start with
        {
            Rule = StartRule.Cycles,
            WarmUp = 1,
            Overrun = scenario.Start.Overrun + Math.Ceiling(scenario.Start.Settling + OverrunCycles * MeanLength),
            ShortestRun =
                Math.Max(scenario.Start.ShortestRun, Math.Ceiling(Math.Max(CyclesPerRun * MeanLength, unproved))),
        };
        return scenario with
        {
            Start = start,
            PilotCustomers = scenario.PilotCustomers + PilotCustomers,
            Options = scenario.Options with { End = start.ToRegeneration, NeedsEvents = true },
        };
    }
}
