namespace QueueLab.Benchmarks;

/// <summary>Reads a log of time stamps, numbers and text, with a million rows and with ten million.</summary>
internal static class DataBenchmark
{
    public static bool Print()
    {
        Console.WriteLine("| Rows | File, MB | Seconds | Processor seconds | Allocated, MB | Held, MB |\n| --: | --: | --: | --: | --: | --: |");
        var (small, large) = (Measure(1_000_000), Measure(10_000_000));
        double[] growth = [large.Seconds / small.Seconds, large.Allocated / small.Allocated, large.Held / small.Held];
        Console.WriteLine($"\nTen times the rows: time × {growth[0]:F1}, allocation × {growth[1]:F1}, memory held × {growth[2]:F1}.");
        return small.Seconds < 2 && growth.Max() <= 12;
    }

    private static Cost Measure(int rows)
    {
        string path = Path.GetTempFileName();
        try
        {
            var (random, start) = (new Random(1), new DateTime(2026, 3, 16));
            File.WriteAllLines(path, Enumerable.Range(0, rows)
                .Select(row => $"{start.AddSeconds(row):yyyy-MM-dd HH:mm:ss},{600 * random.NextDouble():F1},Team {row % 7}")
                .Prepend("Started,Handling time,Team"));
            var cost = Enumerable.Range(0, 2).Select(_ => Read(path)).MinBy(each => each.Seconds);
            Console.WriteLine(
                $"| {rows:N0} | {new FileInfo(path).Length / 1e6:F0} | {cost.Seconds:F2} | {cost.Processor:F2} | " +
                $"{cost.Allocated / 1e6:F0} | {cost.Held / 1e6:F0} |");
            return cost;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Cost Read(string path)
    {
        long held = GC.GetTotalMemory(forceFullCollection: true), allocated = GC.GetTotalAllocatedBytes();
        var processor = Environment.CpuUsage.TotalTime;
        object result = null;
        double seconds = Stopwatches.Seconds(() =>
        {
            var file = DataFile.Read(path);
            result = (file, file.Seconds("Started"), file.Numbers("Handling time"), file.Warnings);
        });
        processor = Environment.CpuUsage.TotalTime - processor;
        Cost cost = new(seconds, processor.TotalSeconds, GC.GetTotalAllocatedBytes() - allocated, GC.GetTotalMemory(true) - held);
        GC.KeepAlive(result);
        return cost;
    }

    private sealed record Cost(double Seconds, double Processor, double Allocated, double Held);
}
