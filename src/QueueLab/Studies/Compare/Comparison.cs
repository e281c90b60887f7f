namespace QueueLab;

/// <summary>What a comparison found. Alternatives go by their numbers.</summary>
/// <param name="Account">Its cost and warnings.</param>
/// <param name="Scenarios">Each alternative.</param>
/// <param name="Values">Each one's own value.</param>
/// <param name="Difference">Gives one's value less another's.</param>
/// <param name="Contenders">Those that may be the best, with the leader first.</param>
/// <param name="HasBest">Whether the leader is the best, or within the margin of it.</param>
internal sealed record Comparison(
    Account Account,
    Scenario[] Scenarios,
    Estimate[] Values,
    Func<int, int, Estimate> Difference,
    int[] Contenders,
    bool HasBest)
{
    public int Leader => Contenders[0];

    /// <summary>The difference that the user said does not matter.</summary>
    public double? Margin { get; init; }

    /// <summary>How it was done.</summary>
    public Fact[] Facts { get; init; } = [];
}
