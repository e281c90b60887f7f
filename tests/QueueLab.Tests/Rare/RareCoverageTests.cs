using QueueLab.Benchmarks;

namespace QueueLab.Tests;

/// <summary>
/// Of n intervals that hold 95% of the time, a share of 0.95 - 3 √(0.0475 / n) or more hold but once in 700.
/// </summary>
public class RareCoverageTests
{
    [Fact]
    public void Tilted_and_split_intervals_hold_when_pooled()
    {
        var small = new RareCase("M/M/1/6 loss", RareCases.Markov(0.5).Capacity(6), Measure.Blocked, () => 1 / 127.0);
        RareCase[] cases = [RareCases.Named("M/M/1/30 loss"), RareCases.Named("D/M/1 wait over 40"), small.Split];

        Hold(cases.Select(RareBenchmark.Simulating), seeds: 20);
    }

    [Theory]
    [Trait("Category", "Full")]
    [
        InlineData(
            30,
            "M/M/10/60 loss",
            "M/M/10 wait over 6",
            "E2/M/3/30 loss",
            "M/E2/2 count over 29",
            "M/H2/1 wait, 99.9999% quantile"),
    ]
    [
        InlineData(
            4,
            "tandem, 30 at the slower",
            "tandem, 20 at the faster",
            "three stations, 20 at the last",
            "feedback, 25 at the second"),
    ]
    [
        InlineData(
            4,
            "patience, abandoned",
            "until 40, loss",
            "E2 gaps into a tandem, loss",
            "untuned: batches, count over 59"),
    ]
    [
        InlineData(
            3,
            "priority, low wait over 90",
            "M/lognormal/1/80 loss",
            "M/Lomax/1/80 loss",
            "tandem time, 99.99999% quantile"),
    ]
    [InlineData(10, "seek: rate for a loss of 1e-9", "seek: room for a loss of 1e-9", "curve: M/M/1/30 loss")]
    public void So_do_those_of_the_benchmark(int seeds, params string[] names) =>
        Hold(names.Select(name => RareBenchmark.Studies.Single(study => study.Name == name).Run), seeds);

    [Fact]
    [Trait("Category", "Full")]
    public void A_hidden_slow_branch_is_found()
    {
        var hidden = RareCases.Named("hidden slow branch");

        Verify.Agrees(hidden.Exact(), hidden.Study.UntilPrecision(0.2).Run()[hidden.Measure], RareErrors.At(0.2));
    }

    private static void Hold(IEnumerable<Func<long, double, RareTrialResult>> studies, int seeds)
    {
        double[] covered =
            [
                .. studies.SelectMany(
                    run => Enumerable.Range(1, seeds).Select(seed => run(seed, RareBenchmark.Coarse).Covered)),
            ];

        Assert.InRange(covered.Average(), 0.95 - 3 * Math.Sqrt(0.0475 / covered.Length), 1);
    }
}
