namespace QueueLab;

/// <summary>The study of a range of settings.</summary>
public static class CurveExtensions
{
    /// <summary>Asks how a measure changes over a range of one parameter. Go on with <c>Over(parameter, from, to)</c>, and end with <c>Run()</c>.</summary>
    /// <exception cref="InvalidOperationException">The model is incomplete.</exception>
    public static CurveStudy Curve(this Model model, Measure measure)
    {
        // The model need not be stable at its parameters' present values, but it must be whole.
        _ = Require.NotNull(model).Traffic();
        return new(model, Require.NotNull(measure));
    }
}
