using QueueLab.Benchmarks;

namespace QueueLab.Tests;

public class RareWarningTests
{
    private const string Call = "RareEvents()";

    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly Parameter Room = new("room", 29);
    private static readonly QueueModel Buffer = RareCases.Markov(Rate).WaitingRoom(Room);

    [Fact]
    public void An_event_that_comes_by_one_unlikely_draw_is_bounded_and_warned_of()
    {
        var patient = Buffer.With(Room, 4).Patience(Dist.Exponential(mean: 1e12));
        var abandoned = patient.Simulate(Measure.Abandoned).RareEvents().Customers(3e5).Run()[Measure.Abandoned];

        Assert.Contains("few-hits", abandoned.WarningIds);
        Assert.True(abandoned.Contains(patient.Exact(Measure.Abandoned)));
    }

    /// <summary>
    /// Without repairs it would lose 4.8e-7. The first kind keeps it down for 1e-5 of the time, and then loses nearly
    /// all. The second seldom outlasts the 40 that fill the room, but 20 come in 5e-6 × (5/6)^20 = 1.3e-7 of the time.
    /// </summary>
    [Theory]
    [InlineData(1e8, 1000)]
    [InlineData(2e6, 10)]
    public void A_repair_too_rare_to_be_met_is_warned_of(double up, double repair)
    {
        var failing = Buffer.With(Room, 19).Breakdowns(Dist.Exponential(mean: up), Dist.Exponential(mean: repair));
        var result = failing.Simulate(Measure.Blocked).RareEvents().UntilPrecision(0.2).Run();

        Assert.Contains("missed-long-draw", result.WarningIds);
    }

    /// <summary>Congestion brings some 2e-9 of the long times, or 1.5e-8 of the losses, and each of these brings far more.</summary>
    [Theory]
    [Trait("Category", "Full")]
    [InlineData("a heavy-tailed route", "missed-unlikely-draw")]
    [InlineData("a rare route", "missed-unlikely-draw")]
    [InlineData("balking", "missed-unlikely-draw")]
    [InlineData("a short patience", "missed-unlikely-draw")]
    [InlineData("a failure further on", "missed-long-draw")]
    [InlineData("a failure that gathers a crowd", "missed-long-draw")]
    public void A_second_way_to_the_event_is_warned_of(string way, string id)
    {
        var desk = RareCases.Markov(Rate);
        var quick = Model.Queue().ServiceRate(100);
        var pair = Model.Network().Station("a", desk).Station("b", quick);
        var failing = pair.Station("b", quick.Breakdowns(Dist.Exponential(mean: 1e9), Dist.Exponential(mean: 1000))).Route("a", "b");
        var slow = Measure.TimeInSystem.Exceeds(40);
        var study = way switch
        {
            "a heavy-tailed route" => pair.Route("a", "b", route => route.After(Dist.Pareto(3, 0.1))).Simulate(slow),
            "a rare route" => pair.Station("b", quick.ServiceRate(0.01).InfiniteServers()).Route("a", "b", 1e-7).Simulate(slow),
            "balking" => desk.Capacity(25).Balking(_ => 1e-7).Simulate(Measure.Blocked),
            "a short patience" => desk.Patience(Dist.Mixture((1e-7, Dist.Constant(0.01)), (1 - 1e-7, Dist.Constant(40)))).Simulate(Measure.Late(40)),
            "a failure further on" => failing.Simulate(slow),
            _ => failing.Simulate(Measure.InSystem.Exceeds(27)),
        };

        Assert.Contains(id, study.RareEvents().Customers(5e5).Run().WarningIds);
    }

    /// <summary>The score ticks at the quick station's pace, while the other keeps someone present for 1e12 of its services.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_very_quick_station_beside_a_slow_one_does_not_stall_the_runs()
    {
        var pair = Model.Network()
            .Station("slow", Model.Queue().ArrivalRate(1).ServiceRate(2).InfiniteServers())
            .Station("quick", Model.Queue().ServiceRate(1e12))
            .Route("slow", "quick");
        using var hang = new CancellationTokenSource(TimeSpan.FromMinutes(2));

        var result = pair.Simulate(Measure.TimeInSystem.Exceeds(5)).RareEvents().Customers(1e5).Run(hang.Token);

        Assert.DoesNotContain("interrupted", result.WarningIds);
        Assert.NotEmpty(result.Warnings);
    }

    /// <summary>The lower end, a load of 1e-6, gives no value. The loss of M/M/1/11 is 1e-9 at a load of 0.154325.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_search_looks_between_its_start_and_an_end_that_cannot_be_simulated()
    {
        var found = Buffer.With(Room, 10).Seek(Measure.Blocked.AtMost(1e-9)).By(Rate, 0, 1).Greatest().RareEvents().Run();

        Assert.True(found.Reached);
        Verify.Agrees(0.154325, found.Solution);
    }

    /// <summary>The totals are the quantiles of a law, whose mean log ratio is one over its tail index.</summary>
    [Fact]
    public void Totals_with_a_heavy_tail_are_warned_of_and_exponential_ones_are_not()
    {
        static ExcursionReport Of(Func<double, double> upperQuantile)
        {
            var log = new ExcursionLog(probes: 1);
            Tally[] tallies = [new(Statistic.Mean, unit: 1)];
            for (int i = 0; i < 10_000; i++)
            {
                log.Add(0, new(1e-200 * upperQuantile((i + 0.5) / 10_000), 1));
                log.Close(tallies);
            }

            return log.Report().Excursions[0];
        }

        var heavy = Of(tail => Math.Pow(tail, -0.8));
        var light = Of(tail => -Math.Log(tail));

        Verify.Close(0.8, heavy.TailWeight, 0.01);
        Verify.Close(5000, light.EffectiveCount, 0.01);
        Assert.Equal(WarningId.UnevenHits, RareWarnings.OfTotals(Measure.Blocked.Probe!, heavy)!.Id);
        Assert.Null(RareWarnings.OfTotals(Measure.Blocked.Probe!, light));
    }

    [Fact]
    public void An_excursion_that_never_ends_is_given_up()
    {
        // It is overloaded, so once it has risen it never comes back.
        var traffic = ((IQueueing)RareCases.Markov(2).Capacity(500)).Traffic;
        var model = new SplitModel(traffic, [Measure.Blocked.Probe!], warmUp: 0);
        var tuning =
            new Tuning(new([0, 5], [1, 2]), CostPerStep: 100, Hits: 0, Share: 0, HighestCell: 5, HighestTail: 1);
        var block = new SplittingEngine(model, tuning, longestExcursion: 1e6)
            .Start(StreamKey.FromSeed(1), 0, [[new(Statistic.Mean, 1)]]);

        Assert.Equal(1000, block.Advance(1000, runs: 1, CancellationToken.None));
        Assert.True(block.ReportRare()!.IsCutOff);
        Assert.InRange(block.Work, 1e6, 2e6);
    }

    [Fact]
    public void A_plain_study_names_the_call_where_it_would_be_accepted()
    {
        var custom = Model.Custom(run => run.Draw(Dist.Exponential(mean: 1))).Simulate(Measure.Output.Exceeds(40))
            .Replications(1000).Run();

        Verify.Warns(Buffer.Simulate(Measure.Blocked).Customers(1e5).Run().Warnings, Call);
        Verify.Warns(Buffer.Simulate(Measure.Wait.Quantile(1 - 1e-9)).Customers(1e5).Run().Warnings, Call);
        Verify.Warns(Buffer.Curve(Measure.Blocked).Over(Rate, 0.3, 0.5).Customers(5e5).Run().Warnings, Call);
        Assert.Contains("rare-event", custom.WarningIds);
        Assert.DoesNotContain(custom.Warnings, warning => warning.Contains(Call, StringComparison.Ordinal));
    }

    [Fact]
    public void A_plain_search_stops_at_a_limit_that_its_budget_cannot_show()
    {
        var seek = Buffer.Seek(Measure.Blocked.AtMost(1e-9)).Customers(3e7);

        Assert.All([seek.By(Room, 1, 500).Run(), seek.By(Rate, 0.1, 0.9).Run()], result =>
        {
            Assert.False(result.Converged);
            Assert.InRange(result.Customers, 1, 1e6);
            Verify.Warns(result.Warnings, "so the search stopped. For so rare an event, add " + Call);
        });
    }
}
