namespace QueueLab;

/// <summary>A design as the optimiser sees it: ascending points, and their shares of the budget.</summary>
internal sealed record Support(double[] Points, double[] Shares)
{
    public int Count => Points.Length;

    /// <summary>What the search proved on its way: no design's criterion is below this.</summary>
    public double Floor { get; init; }

    /// <summary>Sorts the points, and scales the shares to sum to 1.</summary>
    public static Support Of(IEnumerable<(double Point, double Share)> pairs)
    {
        var sorted = pairs.OrderBy(pair => pair.Point).ToArray();
        double total = sorted.Sum(pair => pair.Share);
        return new([.. sorted.Select(pair => pair.Point)], [.. sorted.Select(pair => pair.Share / total)]);
    }

    public IEnumerable<(double Point, double Share)> Pairs() => Points.Zip(Shares);
}
