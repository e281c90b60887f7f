namespace QueueLab.Tests;

internal static class Verify
{
    public static void Close(double expected, double actual, double relative) => Assert.True(
        expected == actual || Math.Abs(actual - expected) <= relative * Math.Abs(expected),
        $"Expected {expected:R} within {relative} of itself, but got {actual:R}.");

    /// <summary>Four standard errors fail by chance once in 16,000 checks. The error itself must be small enough to mean something.</summary>
    public static void Agrees(double exact, Estimate estimate, double largestError = 0.05)
    {
        Assert.True(Math.Abs(estimate.Value - exact) <= 4 * estimate.StandardError + 1e-10 * Math.Abs(exact), $"{estimate} is far from {exact}.");
        Assert.True(estimate.StandardError <= largestError * Math.Abs(exact), $"{estimate} is too vague to test against {exact}.");
    }

    /// <summary>The same for the mean of independent values, with its error from their spread.</summary>
    public static void MeanAgrees(double exact, IEnumerable<double> values, double largestError) =>
        Agrees(exact, Reading.Of([.. values.Select(value => new Ratio(value, 1))]).ToMean().ToEstimate(0.95), largestError);

    /// <summary>The action is refused with a message that holds every one of the parts.</summary>
    public static void Refuses<TException>(Func<object> action, params string[] parts)
        where TException : Exception
    {
        string message = Assert.ThrowsAny<TException>(action).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    public static void Warns(IReadOnlyList<string> warnings, string part) =>
        Assert.Contains(warnings, warning => warning.Contains(part, StringComparison.Ordinal));
}
