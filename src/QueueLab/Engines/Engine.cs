namespace QueueLab;

internal static class Engine
{
    /// <summary>The fastest engine that can run the model and report the measures.</summary>
    public static IEngine For(Model model, IReadOnlyList<Measure> measures) => model switch
    {
        QueueModel queue => new LanesEngine(queue.Station, measures, Lanes.NativeBits),
        _ => throw new NotSupportedException($"No engine runs the {model.Summary}."),
    };
}
