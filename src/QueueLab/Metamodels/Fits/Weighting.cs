namespace QueueLab;

/// <summary>How a fit weights its points, and where the variances for its intervals come from.</summary>
public enum Weighting
{
    /// <summary>
    /// By the form's variance function, with one scale estimated from all the runs. It needs no replications, but the function's shape must be right.
    /// </summary>
    Pooled,

    /// <summary>
    /// By the form's variance function, with each point's own measured variance in the intervals, so they hold if the shape is wrong.
    /// It needs 2 runs at each point.
    /// </summary>
    PerPoint,

    /// <summary>By each point's measured variance, with jackknife intervals that allow for the noise in the weights. It needs 4 runs at each point.</summary>
    Estimated,
}
