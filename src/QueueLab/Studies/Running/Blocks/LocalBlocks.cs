namespace QueueLab;

/// <summary>
/// The engine for a set of runs, and those of its blocks that have started on this machine. Only an executor looks
/// inside. Different blocks may be used on different threads.
/// </summary>
internal sealed class LocalBlocks
{
    private readonly IEngine engine;
    private readonly CycleRecorders? recorders;
    private readonly LiveBlock?[] blocks;

    public LocalBlocks(RunSpec spec)
    {
        Spec = spec;
        blocks = new LiveBlock[spec.Blocks];

        var options = spec.Options;
        if (options.Gathering is CycleKeeping keeping)
        {
            recorders = new(keeping, new CycleRecorder[spec.Layout.Runs]);
            options = options with { Gathering = recorders };
        }

        engine = Engine.For(spec.Scenario.Model, spec.Scenario.Probes, options);
    }

    public RunSpec Spec { get; }

    /// <inheritdoc cref="IEngine.CostPerStep"/>
    public double CostPerStep => engine.CostPerStep;

    /// <summary>Null if it has not started.</summary>
    public LiveBlock? Find(int block) => blocks[block];

    public LiveBlock Start(int block) => blocks[block] ??= new(Spec, block, engine, recorders);
}
