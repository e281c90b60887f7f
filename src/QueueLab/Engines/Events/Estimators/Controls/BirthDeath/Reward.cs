using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>How the total behind one probe grows at a lone station. Times are in mean service times.</summary>
internal sealed record Reward
{
    /// <summary>So many fit in one register, which bounds the cost of an event and the number of controls.</summary>
    public const int Most = 4;

    /// <summary>For each unit of time, given the numbers who are present and who wait.</summary>
    public Func<int, int, double>? OfCounts { get; init; }

    /// <summary>For each unit of time that a customer waits. It is tallied only as they leave.</summary>
    public double PerWaiting { get; init; }

    /// <summary>The same for each unit of their service.</summary>
    public double PerServing { get; init; }

    public double PerBlocked { get; init; }

    public double PerAbandoned { get; init; }

    /// <summary>What a customer is expected to add, if their service starts after some wait.</summary>
    public Func<double, double>? OfServed { get; init; }

    /// <summary>What one adds who abandons after some wait.</summary>
    public Func<double, double>? OfAbandoning { get; init; }

    /// <summary>The wait beyond which those two hardly change, or hardly anyone goes.</summary>
    public double LongestWait { get; init; }

    /// <summary>If given, a customer adds 1 by staying longer than this, so their own service has a say.</summary>
    public double? LongestStay { get; init; }

    /// <summary>When it accrues. Where both ends are equal, it is the count at that instant.</summary>
    public (double From, double To) Window { get; init; } = (0, double.PositiveInfinity);

    /// <summary>Whether it matters who waits, and for how long they have.</summary>
    public bool GoesByWait => OfServed is not null || OfAbandoning is not null;

    /// <summary>One value for each reward, and zeros after them.</summary>
    public static Vector256<double> Each(Reward[] rewards, Func<Reward, double> value)
    {
        Span<double> values = stackalloc double[Most];
        for (int i = 0; i < rewards.Length; i++)
        {
            values[i] = value(rewards[i]);
        }

        return Vector256.Create<double>(values);
    }

    /// <summary>The share of a period in which it accrues.</summary>
    public double WeightIn(ChainPeriod period)
    {
        double from = Window.From == Window.To ? Window.To - period.Length : Window.From;
        double overlap = Math.Min(Window.To, period.Start + period.Length) - Math.Max(from, period.Start);
        return Math.Max(0, overlap / period.Length);
    }
}
