using MathNet.Numerics.Statistics;

namespace QueueLab.Tests;

/// <summary>Real files, against figures that were worked out from them by other means.</summary>
public class PublicDataTests
{
    [SkippableFact]
    public void Tylers_grill_has_two_samples_of_different_lengths_and_a_lunchtime_peak()
    {
        var file = Files.Public("tylers-grill.csv");
        double[] gaps = Gaps(file.Seconds("arrival_time_s"));
        Assert.Equal((1433, 93, 690), (gaps.Length, gaps.Count(gap => gap == 0), gaps.Max()));
        Moments(gaps, 33.642010, 3.2553);
        Assert.Equal((110, 6568), (file.Numbers("service_time_s").Count, file.Numbers("service_time_s").Sum()));
        Moments(file.Numbers("service_time_s"), 59.709091, 0.2880);
        Assert.Empty(file.Warnings);

        var pattern = file.Arrivals("arrival_time_s");
        var rate = pattern.Rate.Bind(ParameterValues.Defaults);
        Assert.Equal(
            [50, 143, 129, 134, 249, 228, 116, 95, 72, 35, 64, 63, 34, 22],
            Enumerable.Range(0, 14).Select(hour => Math.Round(rate.Area(3600 * (hour + 1)) - rate.Area(3600 * hour), 6)));
        Assert.True(pattern.RateChanges);
        Verify.Warns(pattern.Warnings, "249 an hour from 04:00:00");
    }

    [SkippableFact]
    public void The_azure_trace_is_bursty_though_its_gaps_are_uncorrelated()
    {
        var file = Files.Public("azure-llm-code-2023.csv");
        double[] gaps = Gaps(file.Seconds("timestamp"));
        Assert.Equal((8818, 3435.948, 45), (gaps.Length, Math.Round(gaps.Sum(), 3), gaps.Count(gap => gap > 10)));
        Moments(gaps, 0.389652, 172.98);
        Moments(file.Numbers("context tokens"), 2047.848, 0.9291);
        Moments(file.Numbers("generated tokens"), 27.8825, 4.6094);
        Assert.Empty(file.Warnings);

        Assert.InRange(Correlation.Pearson(gaps[1..], gaps[..^1]), -0.004, -0.002);
        Assert.True(file.Arrivals("timestamp").IsBursty);
    }

    [SkippableFact]
    public void The_oracle_log_has_a_row_every_two_minutes()
    {
        var file = Files.Public("oracle-oltp-2012.csv");
        Assert.Equal(Enumerable.Range(0, 360).Select(row => 120.0 * row), file.Seconds("timestamp"));
        Assert.Equal(new DateTimeOffset(2012, 1, 19, 7, 2, 0, TimeSpan.Zero), file.Origin);
        (double Mean, double Scv)[] figures =
        [
            (1.703417, 0.2703), (1.134876, 0.1664), (155.7575, 0.9526), (50.01156, 0.3855),
            (156_822.0, 0.1846), (3.865955, 0.0925), (38.09535, 0.0916),
        ];
        Assert.All(file.Columns.Skip(1).Zip(figures), pair => Moments(file.Numbers(pair.First), pair.Second.Mean, pair.Second.Scv));
        Assert.Empty(file.Warnings);
    }

    [SkippableFact]
    public void The_load_sweep_gives_its_first_fields_and_warns_of_the_rest()
    {
        var file = Files.Public("llm-load-sweep-2026.csv");
        Assert.All(file.Columns.Take(27), column => Assert.Equal(10, file.Text(column).Count));
        Assert.Equal(["synchronous", "throughput", .. Enumerable.Repeat("constant", 8)], file.Text("Strategy"));
        Assert.Equal(
            [0.35, 27.395, 3.708, 7.067, 10.427, 13.787, 17.128, 20.453, 23.783, 26.940],
            file.Numbers("Successful").Zip(file.Numbers("Duration"), (served, seconds) => Math.Round(served / seconds, 3)));
        Assert.Equal(
            [2.875, 18.378, 3.033, 3.240, 3.459, 3.783, 4.147, 4.692, 5.693, 9.178],
            file.Numbers("Request Latency Successful Sec Mean").Select(latency => Math.Round(latency, 3)));
        Verify.Warns(file.Warnings, "314 cells for 146 columns");
    }

    private static double[] Gaps(IReadOnlyList<double> times) => [.. times.Zip(times.Skip(1), (before, time) => time - before)];

    private static void Moments(IReadOnlyList<double> values, double mean, double scv)
    {
        Verify.Close(mean, values.Mean(), 2e-6);
        Assert.Equal(scv, values.Variance() / (mean * mean), scv > 100 ? 0.005 : 0.00005);
    }
}
