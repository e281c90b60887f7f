namespace QueueLab;

/// <summary>Answers from theory.</summary>
public static class ExactExtensions
{
    /// <summary>The value that theory gives: the same quantity that <c>Simulate</c> estimates, from a closed form or a Markov chain.</summary>
    /// <exception cref="InvalidOperationException">The model is incomplete, or the measure has no meaning or no finite value in it.</exception>
    /// <exception cref="NotSupportedException">There is no formula for this measure in this model. Simulate it.</exception>
    public static double Exact(this Model model, Measure measure) => model.TryExact(measure, out double value) ? value : throw new NotSupportedException(
        $"There is no formula for \"{measure.Name}\" in the {model.Summary}. Use Simulate for an estimate with an interval" +
        (model is IQueueing ? ", or Approximate for a rough mean delay in steady state." : "."));

    /// <summary>Gives the value that theory gives, and says whether there is a formula for it.</summary>
    /// <param name="model">The model.</param>
    /// <param name="measure">What to find out.</param>
    /// <param name="value">The value, or NaN where there is no formula.</param>
    /// <exception cref="InvalidOperationException">The model is incomplete, or the measure has no meaning or no finite value in it.</exception>
    public static bool TryExact(this Model model, Measure measure, out double value)
    {
        double? exact = Require.NotNull(model).ExactOrNull(Require.NotNull(measure));
        value = exact ?? double.NaN;
        return exact is not null;
    }

    internal static double? ExactOrNull(this Model model, Measure measure)
    {
        model.Traffic().Require(measure);
        var reading = measure.Term.Evaluate(probe => Formula(model, probe) is { } value ? Reading.Exactly(value) : Reading.Unknown, model.Values);
        return reading.IsKnown ? reading.Value : null;
    }

    private static double? Formula(Model model, Probe probe) => model switch
    {
        IQueueing queueing => QueueFormulas.Value(queueing.Queues, probe),
        ReliabilityModel reliability => ReliabilityFormulas.Value(reliability.Diagram, probe),
        _ => null,
    };
}
