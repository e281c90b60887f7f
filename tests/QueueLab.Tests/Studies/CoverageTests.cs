using QueueLab.Benchmarks;

namespace QueueLab.Tests;

/// <summary>The quick form of the benchmark program's "coverage" and "thrift" commands.</summary>
public class CoverageTests
{
    public static TheoryData<string> QuickCases => [.. FullCoverage.Cases.Where(study => study.Quick).Select(study => study.Name)];

    // Over 300 seeds a true 95% has a standard error of 1.3 points, and the limits are four of them.
    [Theory]
    [MemberData(nameof(QuickCases))]
    public void Intervals_hold(string name)
    {
        var study = FullCoverage.Cases.Single(study => study.Name == name);
        double[] coverage = study.Measure(seeds: 300);
        Assert.InRange(coverage.Min(), 0.90, 1);
        Assert.InRange(coverage.Average(), 0.90, study.IsGenerous ? 1 : 0.997);
    }

    // The target is 4. Over 300 seeds the ratio has a standard error of about 8%.
    [Fact]
    public void A_curve_needs_far_fewer_customers_than_a_grid() => Assert.InRange(Thrift.Saving(seeds: 300), 3.5, 7);
}
