namespace QueueLab;

/// <summary>Where paths are split.</summary>
/// <param name="Cells">T₀, T₁ and so on, ascending. A path rises to level i at Tᵢ, and drops from it at Tᵢ₋₁.</param>
/// <param name="Factors">
/// For each level, the mean number of paths that one becomes as it rises there. The first is 1.
/// </param>
internal sealed record Thresholds(int[] Cells, double[] Factors)
{
    /// <summary>Plain simulation.</summary>
    public static Thresholds None { get; } = new([int.MaxValue], [1]);

    public int Top => Cells.Length - 1;

    /// <summary>For each level, that of what a path sees there: 1 / (F₁ … Fᵢ).</summary>
    public double[] Weights()
    {
        double weight = 1;
        return Array.ConvertAll(Factors, factor => weight /= factor);
    }
}
