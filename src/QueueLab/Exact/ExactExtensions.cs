namespace QueueLab;

/// <summary>Answers from theory.</summary>
public static class ExactExtensions
{
    /// <summary>The steady-state value by formula. Delays have one for M/M/c, M/G/1 and GI/M/1; utilization and throughput always do.</summary>
    /// <exception cref="InvalidOperationException">The model is incomplete, or has no finite steady-state value.</exception>
    /// <exception cref="NotSupportedException">There is no formula for this model. Simulate it.</exception>
    public static double Exact(this Model model, Measure measure) =>
        Require.NotNull(model).ExactOrNull(Require.NotNull(measure)) ?? throw new NotSupportedException(
            $"There is no formula for \"{measure.Name}\" in the {model.Summary}, only in M/M/c, M/G/1 and GI/M/1. Use Simulate for an estimate with an interval.");

    internal static double? ExactOrNull(this Model model, Measure measure)
    {
        model.Traffic().Require(measure);
        var reading = measure.Term.Evaluate(probe => Formula(model, probe) is { } value ? Reading.Exactly(value) : Reading.Unknown, model.Values);
        return reading.IsKnown ? reading.Value : null;
    }

    private static double? Formula(Model model, Probe probe) =>
        model is IQueueing { Queues.System.Plain: { } plain } && probe.Statistic == Statistic.Mean ? FirstComeFormulas.Value(plain, probe.Subject) : null;
}
