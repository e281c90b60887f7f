using CsCheck;
using QueueLab.Benchmarks;

namespace QueueLab.Tests;

public class RareValueTests
{
    private static readonly QueueModel Desk = RareCases.Markov(0.5);

    public static TheoryData<string> QuickCases =>
    [
        "M/M/1/30 loss", "M/M/10/60 loss", "M/M/10 wait over 6", "M/D/1 wait over 130", "M/H2/1 wait over 120",
        "M/H2/1 wait, 99.9999% quantile", "E2/M/3/30 loss", "D/M/1 wait over 40", "M/E2/2 count over 29",
        "three stations, 20 at the last", "until 40, loss", "patience, abandoned",
    ];

    /// <summary>
    /// Each has a clock or a rule of its own to redraw, and a formula in the library that no run uses.
    /// </summary>
    private static Dictionary<string, (Model Model, Measure Measure)> Features => new()
    {
        ["constant patience"] = (Desk.Patience(Dist.Constant(14)), Measure.Abandoned),
        ["exponential patience"] = (Desk.Servers(6).Patience(Mean(2)), Measure.Abandoned),
        ["a late share with losses"] = (Desk.Capacity(14), Measure.Late(16)),
        ["an own long service"] = (Desk.Servers(2), Measure.TimeInSystem.Exceeds(10)),
        ["infinite servers"] = (Desk.InfiniteServers(), Measure.InSystem.Exceeds(5)),
        ["last come"] = (Desk.Discipline(Discipline.LastCome), Measure.Wait.Exceeds(40)),
        ["sharing"] = (Desk.Discipline(Discipline.ProcessorSharing), Measure.InSystem.Exceeds(10)),
        ["an orbit"] = (Desk.WaitingRoom(0).Retries(Mean(1)), Measure.InOrbit.Exceeds(10)),
        ["a population"] = (Model.Queue().Population(30, Mean(100)).ServiceRate(1), Measure.InSystem.Exceeds(7)),
        ["an instant"] = (Desk.Until(15), Measure.InSystem.AtTime(15).Exceeds(10)),
        ["waits after closing"] = (Desk.Until(15), Measure.Wait.Exceeds(15)),
        ["the first customers"] = (Desk.FirstCustomers(15), Measure.Wait.Exceeds(15)),
    };

    public static TheoryData<string> FeatureNames => [.. Features.Keys];

    [Theory]
    [MemberData(nameof(QuickCases))]
    public void A_rare_event_has_its_known_value(string name)
    {
        var one = RareCases.Named(name);
        var result = one.Study.UntilPrecision(0.2).Threads(1).Run();

        Verify.Agrees(one.Exact(), result[one.Measure], RareErrors.At(0.2));
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(FeatureNames))]
    public void Splitting_keeps_the_meaning_of_each_feature(string name)
    {
        var (model, measure) = Features[name];
        var result = model.Simulate(measure).RareEvents().UntilPrecision(0.2).Threads(1).Run();

        Verify.Agrees(model.Exact(measure), result[measure], RareErrors.At(0.2));
        Assert.Contains("splitting", result.ToString(), StringComparison.Ordinal);
    }

    /// <summary>These have no formula, so the event is one that plain runs can see too.</summary>
    [Theory]
    [Trait("Category", "Full")]
    [InlineData("repairs")]
    [InlineData("pools")]
    [InlineData("bursts")]
    [InlineData("a day")]
    [InlineData("redials")]
    [InlineData("preemption")]
    [InlineData("service in batches")]
    [InlineData("set-ups")]
    public void Redrawn_clocks_leave_the_law_of_a_run_alone(string name)
    {
        var erlang = Dist.Erlang(3, mean: 1);
        var uneven = Desk.Arrivals(Dist.Uniform(0, 4)).Service(erlang);
        var pooled = uneven.Pool("a", pool => pool.Servers(1).Speed(0.3)).Pool("b", pool => pool.Servers(1).Speed(0.6));
        var (model, measure) = name switch
        {
            "repairs" => (uneven.Breakdowns(Mean(20), Dist.Uniform(0, 6)), Measure.Wait.Exceeds(14)),
            "pools" => (pooled, Measure.Wait.Exceeds(5)),
            "bursts" => (
                Desk.ArrivalRate(Schedule.Switching((0.0, Mean(10)), (1.2, Dist.Erlang(2, mean: 5)))).Capacity(14),
                Measure.Blocked),
            "a day" => (
                Desk.ArrivalRate(Schedule.Every(10, [0.2, 0.9])).Service(erlang).Capacity(9).Until(20),
                Measure.Blocked),
            "redials" => (
                uneven.Patience(Dist.Uniform(1, 4)).Retries(Dist.Erlang(2, mean: 2), atMost: 1),
                Measure.Wait.Exceeds(7)),
            "service in batches" => (Desk.Service(erlang).ServeInBatches(1, 3), Measure.TimeInSystem.Exceeds(5)),
            "preemption" => (TwoClasses(erlang), Measure.TimeInSystem.OfClass("low").Exceeds(16)),
            _ => (uneven.Setup(Mean(1)).WrapUp(Mean(0.2)), Measure.InSystem.Exceeds(7)),
        };
        var split = model.Simulate(measure).RareEvents().UntilPrecision(0.05).Threads(1).Run();
        var plain = model.Simulate(measure).Customers(4e6).Threads(1).Run()[measure];

        Assert.Contains("splitting", split.ToString(), StringComparison.Ordinal);
        Assert.InRange(plain.StandardError / plain.Value, 0, 0.05);
        Assert.InRange(
            Math.Abs(split[measure].Value - plain.Value),
            0,
            4 * double.Hypot(split[measure].StandardError, plain.StandardError));
    }

    [Fact]
    public void Tilting_agrees_with_the_formula_for_any_Markovian_queue()
    {
        var queues = Gen.Select(Gen.Int[1, 5], Gen.Double[0.3, 0.7], Gen.Int[10, 40], Gen.Int[0, 2]);
        queues.Holds(
            drawn =>
            {
                var (servers, load, room, kind) = drawn;
                var open = RareCases.Markov(servers * load).Servers(servers);
                var model = kind == 0 ? open : open.WaitingRoom(room);
                Measure[] measures =
                    [Measure.Late(room / (double)servers), Measure.Blocked, Measure.QueueLength.Exceeds(room - 2)];
                var result = model.Simulate(measures[kind]).RareEvents().UntilPrecision(0.2).Threads(1).Run();

                Verify.Agrees(model.Exact(measures[kind]), result[measures[kind]], RareErrors.At(0.2));
                Assert.Contains("tilting", result.ToString(), StringComparison.Ordinal);
            },
            cases: 12);
    }

    [Fact]
    public void Sizes_are_redrawn_behind_a_replayed_log()
    {
        // Only the second of two customers can wait, for what is left of one exponential service after a gap of 1.
        var late = Measure.Wait.Exceeds(12);
        var result = Model.Queue().Replay([0, 1]).ServiceRate(1).Simulate(late).RareEvents().UntilPrecision(0.2).Run();

        Verify.Agrees(Math.Exp(-13) / 2, result[late], RareErrors.At(0.2));
    }

    [Fact]
    public void An_empirical_law_is_tilted_as_its_discrete_twin_is_split()
    {
        var late = Measure.Wait.Exceeds(8);
        var tilted = Desk.Service(Dist.Empirical([0.5, 0.5, 1, 2])).Simulate(late).RareEvents().Run()[late];
        var split =
            Desk.Service(Dist.Discrete([0.5, 1, 2], [0.5, 0.25, 0.25])).Simulate(late).RareEvents().WithoutTilting();

        Verify.Agrees(tilted.Value, split.UntilPrecision(0.2).Run()[late], RareErrors.At(0.2));
    }

    /// <summary>
    /// A gamma law's moment is (1 - θ × scale)^-shape, and its pieces are off by some 3e-5 of a value.
    /// </summary>
    [Theory]
    [InlineData(0.5, 0.8)]
    [InlineData(3, 0.5)]
    [InlineData(3, -20)]
    public void A_law_in_pieces_has_the_moments_of_the_law(double shape, double theta)
    {
        var tilted = new TiltedLaw(new GammaLaw(shape, scale: 1).Pieces()!, theta);

        Verify.Close(-shape * Math.Log(1 - theta), tilted.LogMoment, 2e-4);
        Verify.Close(shape / (1 - theta), tilted.Mean, 2e-4);
        Verify.Close(0.3 * tilted.Survival(0.1), tilted.Survival(tilted.DrawAbove(0.1, tail: 0.3)), 1e-9);
    }

    [Fact]
    public void A_count_has_a_whole_quantile_and_a_wait_may_have_one_of_0()
    {
        // The count exceeds n with the chance 2^-(n + 1), which is 1.5e-8 at 25 and 7.5e-9 at 26.
        var count = Measure.InSystem.Quantile(1 - 1.05e-8);
        var wait = Measure.Wait.Quantile(0.9995);

        Assert.Equal(26, Desk.Simulate(count).RareEvents().UntilPrecision(0.01).Run()[count].Value);
        Assert.Equal(0, Desk.Servers(6).Simulate(wait).RareEvents().Run()[wait].High);
    }

    [Fact]
    public void Ordinary_measures_and_arithmetic_go_beside_rare_ones()
    {
        var room = Desk.Capacity(30);
        Measure[] measures =
            [Measure.Wait, Measure.Blocked, 1e9 * Measure.Blocked + Measure.Wait, Measure.InSystem.Is(25)];
        var result = room.Simulate(measures).RareEvents().Run();

        Assert.All(measures, measure => Verify.Agrees(room.Exact(measure), result[measure], RareErrors.At(0.05)));
        Assert.Contains("Method for Wait", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_event_that_is_not_rare_gets_plain_runs()
    {
        var crowded = RareCases.Markov(2).Capacity(5);
        var result = crowded.Simulate(Measure.Blocked).RareEvents().Run();

        Verify.Agrees(crowded.Exact(Measure.Blocked), result[Measure.Blocked]);
        Assert.Contains("plain runs", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void What_cannot_happen_is_exactly_0()
    {
        var paced = Model.Queue().Arrivals(Dist.Uniform(1, 2)).Service(Dist.Constant(1)).Capacity(2);
        (Model, Measure)[] never =
            [(Desk, Measure.Blocked), (paced, Measure.Blocked), (Desk.Capacity(9), Measure.InSystem.Exceeds(9))];

        Assert.All(never, pair =>
        {
            var result = pair.Item1.Simulate(pair.Item2).RareEvents().Run();
            Assert.Equal((0, 0, 0), (result[pair.Item2].High, result.Customers, result.Warnings.Count));
        });
    }

    [Fact]
    public void A_share_keeps_its_digits_where_its_square_would_underflow_and_beyond_that_has_a_bound()
    {
        Estimate Loss(int places) =>
            Desk.Capacity(places).Simulate(Measure.Blocked).RareEvents().UntilPrecision(0.2).Run()[Measure.Blocked];

        Verify.Agrees(Math.Pow(0.5, 601), Loss(600), RareErrors.At(0.2));
        Assert.Equal((0, 1e-200), (Loss(5000).Low, Loss(5000).High));
    }

    private static Dist Mean(double mean) => Dist.Exponential(mean: mean);

    private static QueueModel TwoClasses(Dist service) => Model.Queue()
        .Class("high", high => high.ArrivalRate(0.25).Service(service))
        .Class("low", low => low.ArrivalRate(0.25).Service(service))
        .Discipline(Discipline.PreemptivePriority);
}
