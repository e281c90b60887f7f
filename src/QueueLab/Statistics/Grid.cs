namespace QueueLab;

/// <summary>Points that span a range. The first and last are the range's own ends, to the bit.</summary>
internal static class Grid
{
    public static double[] Even(double from, double to, int count) => Spread(from, to, count, share => share);

    /// <summary>Denser towards the ends, where polynomials and poles change fastest.</summary>
    public static double[] Chebyshev(double from, double to, int count) => Spread(from, to, count, share => (1 - Math.Cos(Math.PI * share)) / 2);

    /// <summary>How many of some ascending points are at or below a value. Unlike Array.BinarySearch, it is sure where points repeat.</summary>
    public static int CountAtMost(double[] ascending, double value)
    {
        int low = 0, high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ascending[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static double[] Spread(double from, double to, int count, Func<double, double> place) =>
        [.. Enumerable.Range(0, count - 1).Select(i => from + (to - from) * place(i / (count - 1.0))), to];
}
