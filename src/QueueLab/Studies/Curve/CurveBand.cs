namespace QueueLab;

/// <summary>
/// A fitted curve with its error. Where no theory says that the polynomial converges quickly, the terms that it lacks
/// are taken to be as large as its top few, as far as those stand out from their noise.
/// </summary>
internal sealed class CurveBand(CurvePlan plan, LinearFit fit, SampleMean[] means)
{
    private readonly LinearFit[] descending = plan is { IsAutomatic: true, Method.PilotRuns: null, Axis.IsUncharted: true }
        ? [.. Enumerable.Range(0, 1 + Math.Max(2, fit.Form.Degree / 4)).Select(dropped => fit.With(fit.Form.WithDegree(fit.Form.Degree - dropped)))]
        : [];

    public SampleMean At(double x)
    {
        var mean = fit.At(x).Of(means);
        double lacking = Math.Sqrt(TopTerms(x).Sum(term => Math.Max(0, term.Value * term.Value - term.StandardError * term.StandardError)));
        if (!(lacking > 1e-9 * Math.Abs(mean.Value)))
        {
            return mean;
        }

        double error = double.Hypot(mean.StandardError, lacking);
        return mean with { StandardError = error, Skewness = mean.Skewness * Math.Pow(mean.StandardError / error, 3) };
    }

    /// <summary>What each of the top degrees adds at x.</summary>
    public IEnumerable<SampleMean> TopTerms(double x)
    {
        Combination[] values = [.. descending.Select(degree => degree.At(x))];
        return values.Zip(values.Skip(1), (higher, lower) => higher.Plus(-1, lower).Of(means));
    }
}
