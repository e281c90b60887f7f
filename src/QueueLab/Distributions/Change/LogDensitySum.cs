namespace QueueLab;

/// <summary>
/// A weighted sum of log-densities on one support. With weights 1 and -1 it is a log-likelihood ratio,
/// and with those of a central difference it is a score, so no law needs calculus of its own.
/// </summary>
internal sealed class LogDensitySum
{
    private readonly (double Weight, Law Law)[] terms;

    /// <param name="drawn">The law that the draws come from.</param>
    /// <param name="terms">The weights sum to 0.</param>
    public LogDensitySum(Law drawn, params (double Weight, Law Law)[] terms)
    {
        this.terms = terms;
        (double X, double Y)[] points = [.. drawn.Landmarks().Select(x => (x, Direct(x)))];
        double noise = 1e-13 * points.Max(at => terms.Sum(term => Math.Abs(term.Weight) * (1 + Math.Abs(term.Law.LogDensity(at.X)))));
        Form = Expansion.Through(points, drawn.TypicalValue(), noise);
    }

    public Expansion? Form { get; }

    /// <summary>What must be kept of the draws to give their total.</summary>
    public Detail Detail => Form switch
    {
        { IsLinear: true } => Detail.Sum,
        { Weights: [.., 0] } => Detail.Features,
        _ => Detail.Draws,
    };

    public double At(double x) => Form?.At(x) ?? Direct(x);

    /// <summary>The total over the draws that some evidence holds.</summary>
    public double Total(ReadOnlySpan<double> evidence, Detail kept)
    {
        if (kept is not Detail.Draws)
        {
            return Form!.Total(evidence);
        }

        double total = 0;
        foreach (double x in evidence)
        {
            total += At(x);
        }

        return total;
    }

    /// <summary>A draw that rounding has put on an edge says nothing of the parameters.</summary>
    private double Direct(double x)
    {
        double sum = 0;
        foreach (var (weight, law) in terms)
        {
            sum += weight * law.LogDensity(x);
        }

        return double.IsFinite(sum) ? sum : 0;
    }
}

/// <summary>How much is kept of the draws from one law: their count and sum, the sums of an expansion's features, or each one.</summary>
internal enum Detail
{
    Sum,
    Features,
    Draws,
}
