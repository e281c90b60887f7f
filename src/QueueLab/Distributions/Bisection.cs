namespace QueueLab;

/// <summary>Finds where a condition starts to hold. Unlike a root finder, it lands exactly on a step.</summary>
internal static class Bisection
{
    /// <summary>About how many nanoseconds <see cref="Least"/> takes, for a simple condition.</summary>
    public const double Cost = 1500;

    /// <summary>The least number between two ends, both 0 or more, at which it holds; or else the upper end.</summary>
    public static double Least(Func<double, bool> holds, double from, double to)
    {
        // Such numbers are ordered as their bits are, so 63 halvings always do.
        long start = BitConverter.DoubleToInt64Bits(Math.Abs(from)), count = BitConverter.DoubleToInt64Bits(Math.Abs(to)) - start;
        return BitConverter.Int64BitsToDouble(start + First(i => holds(BitConverter.Int64BitsToDouble(start + i)), count));
    }

    /// <summary>
    /// The same for where a function that never rises is at most a level; NaN if it gives NaN on the way.
    /// </summary>
    public static double FallsTo(double level, Func<double, double> function, double from, double to)
    {
        bool isKnown = true;
        bool Holds(double x)
        {
            double value = isKnown ? function(x) : double.NaN;
            isKnown = !double.IsNaN(value);
            return value <= level;
        }

        double least = Least(Holds, from, to);
        return isKnown ? least : double.NaN;
    }

    /// <summary>The first index below the count at which it holds; or else the count.</summary>
    public static long First(Func<long, bool> holds, long count)
    {
        long low = 0, high = count;
        while (low < high)
        {
            long middle = low + (high - low) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
