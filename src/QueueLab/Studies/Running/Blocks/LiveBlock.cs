namespace QueueLab;

/// <summary>An engine's block with its tallies. It stops the runs for the warm-up, the drift check and batches.</summary>
internal sealed class LiveBlock
{
    private readonly IRunBlock runs;
    private readonly Tally[][] tallies;
    private readonly ControlBatches? batches;
    private readonly CycleRecorder[] recorders;
    private readonly long warmUp;
    private readonly bool isWatched;
    private long position;
    private long extraSteps;

    // Marks double, so the last but one lies after a quarter to a half of the measured steps.
    private long nextMark;
    private Stretch[]? lastMark;
    private Stretch[]? markBefore;

    // The census runs on through the warm-up.
    private Stretch[]? atWarmUpEnd;

    public LiveBlock(RunSpec spec, int block, IEngine engine, CycleRecorders? allRecorders)
    {
        var scenario = spec.Scenario;
        Tally[] NewTallies() =>
            [.. scenario.Observed.Select(probe => new Tally(probe.Statistic, scenario.Profile.Unit(probe)))];

        int firstRun = RunSpec.FirstRun(block);
        tallies = [.. Enumerable.Range(0, spec.RunsIn(block)).Select(_ => NewTallies())];
        runs = engine.Start(spec.Key, firstRun, tallies);
        batches = engine.Controls > 0 ? new(spec, firstRun, runs, tallies, engine.Controls) : null;
        recorders = allRecorders?.Of(firstRun, tallies.Length) ?? [];
        warmUp = spec.Layout.WarmUp;
        isWatched = scenario.Profile.WarmUp.NeedsPilot && scenario.Options.Rare is null;
        nextMark = isWatched ? Math.Max(1, spec.Layout.Pilot / 4) : long.MaxValue;
    }

    public long Customers => runs.Customers;

    public long Steps => tallies.Length * position + extraSteps;

    public bool IsHalted => runs.Obstacle is not null;

    private long Measured => position - warmUp;

    /// <summary>Takes each run on to so many steps, leaving out what falls in the warm-up.</summary>
    public void AdvanceTo(long target, CancellationToken token)
    {
        while (position < target && !IsHalted && !token.IsCancellationRequested)
        {
            // Stops are counted from the end of the warm-up.
            long nextCut = batches?.NextCut ?? long.MaxValue;
            long stop = Measured < 0 ? 0 : Math.Min(nextMark, nextCut);
            position += runs.Advance(Math.Min(target - warmUp, stop) - Measured, tallies.Length, token);
            if (Measured == 0 && stop == 0)
            {
                EndWarmUp();
            }

            if (Measured == nextMark)
            {
                Mark();
            }

            if (Measured == nextCut)
            {
                batches!.Cut();
            }
        }
    }

    /// <summary>Gives the first so many runs one more step, which ends no batch.</summary>
    public void AddExtraSteps(int count, CancellationToken token)
    {
        if (count > 0)
        {
            extraSteps += count * runs.Advance(1, count, token);
        }
    }

    public BlockReport Report() => new()
    {
        Position = position,
        ExtraSteps = extraSteps,
        Customers = runs.Customers,
        Work = runs.Work,
        Tallies = Measured < 0 ? null : Array.ConvertAll(tallies, run => Array.ConvertAll(run, tally => tally.Report())),
        Whole = isWatched && Measured > 0 ? SinceWarmUp() : null,
        Early = markBefore,
        IsMidCycle = runs.IsMidCycle,
        Controls = Measured > 0 ? batches?.Report(Measured) : null,
        NewCycles = Array.ConvertAll(recorders, recorder => recorder.TakeLog()),
        ParametersRead = runs.ParametersRead,
        DrawnLaws = runs.DrawnLaws,
        Rare = runs.ReportRare(),
        Obstacle = runs.Obstacle,
    };

    private void EndWarmUp()
    {
        foreach (var run in tallies)
        {
            Array.ForEach(run, tally => tally.Clear());
        }

        batches?.Begin();
        atWarmUpEnd = isWatched ? SinceWarmUp() : null;
    }

    private void Mark()
    {
        markBefore = lastMark;
        lastMark = SinceWarmUp();
        nextMark *= 2;
    }

    private Stretch[] SinceWarmUp() => [.. tallies.Select((ofRun, run) =>
    {
        var all = new Stretch(Array.ConvertAll(ofRun, tally => tally.Total), runs.ReadCensus(run));
        return atWarmUpEnd is null ? all : all - atWarmUpEnd[run];
    })];
}
