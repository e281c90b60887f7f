namespace QueueLab;

/// <summary>The study of a range of settings.</summary>
public static class CurveExtensions
{
    /// <summary>Asks how a measure changes over a range of one parameter. Go on with <c>Over(parameter, from, to)</c>, and end with <c>Run()</c>.</summary>
    /// <exception cref="InvalidOperationException">The model is incomplete.</exception>
    public static CurveStudy Curve(this Model model, Measure measure) => new(Require.NotNull(model), Require.NotNull(measure));
}
