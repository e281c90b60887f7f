namespace QueueLab;

/// <summary>Integrates a function that may have steps and kinks, by Lobatto's five-point rule, with a bound on the effort.</summary>
/// <param name="function">What to integrate.</param>
/// <param name="tolerance">The absolute error allowed in one piece.</param>
/// <param name="mostCalls">After about so many calls of the function, pieces are no longer split.</param>
internal sealed class AdaptiveIntegral(Func<double, double> function, double tolerance, long mostCalls)
{
    // An uneven split, since evenly spaced steps can make two symmetric rules agree on a wrong answer.
    private const double Split = 0.4142135623730951;

    private static readonly double Node = Math.Sqrt(3 / 7.0);

    private long calls;

    /// <summary>Whether every piece so far has met the tolerance.</summary>
    public bool Converged => calls <= mostCalls;

    public double Over(double from, double to) => Refine(from, to, Rule(from, to));

    private double Refine(double from, double to, double whole)
    {
        double cut = from + Split * (to - from), left = Rule(from, cut), right = Rule(cut, to);
        return Math.Abs(left + right - whole) > tolerance && cut > from && Converged ? Refine(from, cut, left) + Refine(cut, to, right) : left + right;
    }

    private double Rule(double from, double to)
    {
        double half = (to - from) / 2, middle = from + half;
        calls += 5;
        return half *
            (9 * (function(from) + function(to)) + 49 * (function(middle - half * Node) + function(middle + half * Node)) + 64 * function(middle)) / 90;
    }
}
