using MathNet.Numerics.Statistics;
using static QueueLab.Tests.KnownQueues;

namespace QueueLab.Tests;

public class KnownQueueTests
{
    public static TheoryData<string> Names => [.. All.Keys.Where((_, place) => place % 3 == 0)];

    public static TheoryData<string> OtherNames => [.. All.Keys.Where((_, place) => place % 3 != 0)];

    [Theory]
    [MemberData(nameof(OtherNames))]
    [Trait("Category", "Full")]
    public void So_it_does_for_the_other_two_thirds(string name) => Simulation_agrees_with_every_known_value(name);

    [Theory]
    [MemberData(nameof(Names))]
    public void Simulation_agrees_with_every_known_value(string name)
    {
        var (model, values) = All[name];
        var result = model.Simulate(values.Select(known => known.Measure)).Customers(3e6).Run();

        // A median near the atom at 0 and a far tail are the vaguest, relative to their size.
        Assert.All(values, known => Verify.Agrees(known.Value, result[known.Measure], largestError: known.Value < 0.03 ? 0.25 : 0.04));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_state_too_rare_to_see_is_still_within_its_interval()
    {
        var empty = 1 - Measure.InSystem.Exceeds(0);
        var study = All["mm20"].Model.Simulate(empty);
        var brief = study.Customers(3e5).Run()[empty];
        var longer = study.Customers(3e6).Run()[empty];

        Assert.All([brief, longer], estimate => Assert.True(estimate.Contains(3.457495334e-08), $"{estimate}"));

        // The load of 0.85 alone tells that the system is empty for under 0.15 of the time. A bound on what has not been
        // seen falls as 1/n: ten times here, where a standard error would fall 3.2 times.
        Assert.InRange(brief.High, 0, 0.15);
        Assert.InRange(brief.High / longer.High, 7, 14);
    }

    /// <summary>No measure names these, but a trace holds them.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void Traces_agree_with_the_other_known_values()
    {
        static double FirstWait(IEnumerable<Visit> visits) => visits.Average(visit => visit.Start.Value - visit.Arrival);
        var preemptive = ThreeClasses.Discipline(Discipline.PreemptivePriority).Until(20_000);
        Assert.All([("1", 0.25), ("2", 0.875), ("3", 5.6)], known =>
            OverSeeds(known.Item2, preemptive, 30, visits => FirstWait(visits.Where(visit => visit.Class == known.Item1))));
        OverSeeds(0.5732112221, Markov(0.7, 1).Discipline(Discipline.ShortestRemaining).Until(20_000), 30, FirstWait);
        OverSeeds(1.5852941176, WornByWork.Until(20_000), 30, FirstWait);

        // What a customer waits after their start is the time for which their server is down, or blocked.
        static double Hindered(IEnumerable<Visit> visits) => visits.Sum(visit => visit.Wait - (visit.Start.Value - visit.Arrival)) / 20_000;
        OverSeeds(0.11, WornByWork.Until(20_000), 30, Hindered);
        OverSeeds(0.1496061943, Tandem(Poisson(0.6)).Until(20_000), 30, Hindered);

        Assert.All([(2, 0.4736842105), (10, 2.195003437), (50, 4.9984512771)], known =>
            OverSeeds(known.Item2, Markov(0.9, 1).FirstCustomers(known.Item1), 4000, visits => visits[^1].Wait));
        OverSeeds(20, Backlog.Until(200), 1000, visits =>
            visits.Aggregate(0.0, (busyUntil, visit) => visit.Arrival <= busyUntil ? Math.Max(busyUntil, visit.Departure) : busyUntil));
    }

    private static void OverSeeds(double exact, Model model, int seeds, Func<IReadOnlyList<Visit>, double> read)
    {
        var (mean, deviation) = Enumerable.Range(1, seeds).Select(seed => read(model.Trace(seed).Visits)).MeanStandardDeviation();
        Verify.Agrees(exact, new(mean, deviation / Math.Sqrt(seeds), mean, mean, 0.95));
    }
}
