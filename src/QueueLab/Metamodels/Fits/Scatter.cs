namespace QueueLab;

/// <summary>How far a fit's estimates would move if the runs were made again, by the rule that the weighting names.</summary>
internal sealed class Scatter
{
    private readonly Observations data;

    // For each point, the fitted values with each of its runs left out.
    private readonly double[][][]? deletions;

    public Scatter(Observations data, LinearFit fit)
    {
        this.data = data;
        if (data.Weighting is Weighting.Pooled)
        {
            Freedom = data.PureFreedom + data.X.Length - fit.Form.Terms;
            Scale = Freedom > 0 ? Math.Sqrt((data.PureError + fit.Misfit(data.Values)) / Freedom) : double.PositiveInfinity;
        }

        deletions = data.Weighting is Weighting.Estimated ? [.. data.X.Select((_, i) => Deletions(fit.Form, i))] : null;
    }

    /// <summary>For a pooled fit, the standard deviation of a mean whose weight is 1.</summary>
    public double Scale { get; }

    private int Freedom { get; }

    /// <summary>One of the fit's own estimates.</summary>
    public SampleMean Of(Combination estimate) => data.Weighting switch
    {
        Weighting.Pooled => Pooled(estimate.Of(data.Values), UnitVariance(estimate)),
        Weighting.PerPoint => estimate.Of(data.Means),
        _ => Jackknife(estimate) with { Value = estimate.Of(data.Values) },
    };

    /// <summary>The variance, if the weights were the means' inverse variances.</summary>
    public double UnitVariance(Combination estimate) => estimate.Weights.Zip(data.Weights, (part, weight) => part * part / weight).Sum();

    public SampleMean Pooled(double value, double unitVariance) => new(value, unitVariance > 0 ? Scale * Math.Sqrt(unitVariance) : 0, 0, Math.Max(Freedom, 1));

    /// <summary>The mean at one point, by itself.</summary>
    public SampleMean Observed(int point) => data.Weighting is Weighting.Pooled ? Pooled(data.Values[point], 1 / data.Weights[point]) : data.Means[point];

    /// <summary>
    /// V = Σᵢ (mᵢ - 1)/mᵢ Σⱼ (θᵢⱼ - θᵢ.)², where θᵢⱼ leaves out run j of point i. A fit's combination gives the same estimate from the
    /// fitted values as from the means, so each θᵢⱼ takes no new fit.
    /// </summary>
    private SampleMean Jackknife(Combination estimate) => SampleMean.Combine(
        [.. deletions!.Select(_ => 1.0)],
        [.. deletions!.Select(fits =>
            new SampleMean(0, Math.Sqrt((1 - 1.0 / fits.Length) * Observations.SumOfSquares([.. fits.Select(estimate.Of)])), 0, fits.Length - 1))]);

    private double[][] Deletions(Metamodel form, int point)
    {
        double[] runs = data.Runs[point];
        double m = runs.Length, squares = Observations.SumOfSquares(runs);
        return [.. runs.Select(run =>
        {
            double[] values = [.. data.Values], weights = [.. data.Weights];
            double deviation = run - values[point];
            values[point] -= deviation / (m - 1);
            weights[point] = (m - 1) * (m - 2) / Math.Max(squares - deviation * deviation * m / (m - 1), 1e-15 * squares);
            return new LinearFit(form, data.X, weights).Residuals(values).Select((residual, i) => values[i] - residual / Math.Sqrt(weights[i])).ToArray();
        })];
    }
}
