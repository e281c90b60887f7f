namespace QueueLab;

/// <summary>How a result says what its controls gained.</summary>
internal static class Gains
{
    // Beyond this, what is left is rounding.
    private const double Complete = 1e10;

    public static Cell Cell(double gain) => gain > 1
        ? new(gain > Complete ? "all" : gain < 10 ? Digits.Of(gain, 2) : Digits.Count(Digits.Significant(gain, 2)), gain)
        : QueueLab.Cell.Empty;

    /// <summary>One fact for all that gained, or none.</summary>
    public static IEnumerable<Fact> Facts(IEnumerable<(string Of, double Gain)> gains) =>
        gains.Where(one => one.Gain > 1)
            .Select(one => $"{(one.Gain > Complete ? "to nothing" : $"{Cell(one.Gain).Text} times")} for {one.Of}").ToArray() is [_, ..] parts
            ? [new("Controls", $"cut the variance {string.Join("; ", parts)}")]
            : [];
}
