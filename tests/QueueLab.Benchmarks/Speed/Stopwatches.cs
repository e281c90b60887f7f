using System.Diagnostics;

namespace QueueLab.Benchmarks;

internal static class Stopwatches
{
    private const int Repeats = 5;

    /// <summary>The best of a few tries of each timing. They are taken in turn, so that a busy spell meets all alike.</summary>
    public static double[] Best(params Func<double>[] timings)
    {
        double[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => timings.Select(timing => timing()).ToArray())];
        return [.. timings.Select((_, i) => rounds.Min(round => round[i]))];
    }

    /// <summary>User and system time, in all the process's threads.</summary>
    public static double CpuSeconds(Action action)
    {
        var start = Environment.CpuUsage.TotalTime;
        action();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
