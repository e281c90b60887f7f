using QueueLab.Benchmarks;
using static QueueLab.Measure;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

/// <summary>Martingale controls, on first-come queues.</summary>
public class ControlTests
{
    private static readonly QueueModel Busy = Desk.With(Rate, 0.9);

    public static TheoryData<string> Laws => LawNames;

    [Theory]
    [InlineData(1, 5000)]
    [InlineData(10, 300)]
    public void They_cut_the_true_error_and_claim_no_more(int servers, double leastGain)
    {
        var study = Busy.ArrivalRate(0.9 * servers).Servers(servers).Simulate(Wait).Customers(1e5);
        RepeatSummary Of(SimulationStudy one) => one.Repeat(150).Summarize(result => result[Wait], Theory.ManyServerWait(servers, 0.9));
        var (controlled, plain) = (Of(study), Of(study.VarianceReduction(false)));
        Assert.InRange(plain.Variance / (controlled.Variance + Math.Pow(controlled.Bias.Value, 2)), leastGain, 10 * leastGain);
        Verify.Close(controlled.Variance, controlled.ClaimedVariance, 0.45);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Every_law_agrees_with_pollaczek_and_khinchine(string name)
    {
        var (law, mean, variance) = Queues.Laws[name];
        var wait = Model.Queue().ArrivalRate(0.9 / mean).Service(law).Simulate(Wait).Customers(5e5).Run()[Wait];
        Verify.Agrees(mean * Theory.PollaczekKhinchine(0.9, variance / mean / mean), wait, name == "pareto" ? 0.05 : 0.001);
    }

    [Fact]
    public void Tails_quantiles_and_moments_gain_too()
    {
        (Measure Measure, double Truth)[] known =
        [
            (Late(5), 0.9 * Math.Exp(-0.5)), (TimeInSystem.Exceeds(20), Math.Exp(-2)), (Wait.Quantile(0.95), 10 * Math.Log(18)),
            (Wait.Moment(2), 180),
        ];
        var study = Busy.Simulate(known.Select(one => one.Measure)).Customers(2e6);
        var (controlled, plain) = (study.Run(), study.VarianceReduction(false).Run());
        Assert.All(known, one =>
        {
            Verify.Agrees(one.Truth, controlled[one.Measure]);
            Assert.True(controlled[one.Measure].HalfWidth < plain[one.Measure].HalfWidth / 5);
        });
        Assert.Matches(@"cut the variance [\d,]+ times for Late", controlled.ToString());
        Assert.DoesNotContain("Controls", plain.ToString());
    }

    [Fact]
    public void They_drop_out_where_they_cannot_be_trusted()
    {
        Displayable[] results =
        [
            Busy.Simulate(Wait).Customers(4e4).Run(),
            Busy.Simulate(Wait).Customers(2e5).WarmUp(10).Run(),
            Busy.Simulate(Wait).Customers(2e5).Replications(4).Run(),
            Busy.Simulate(Wait.Quantile(0.999)).Customers(2e5).Run(),
            Busy.Simulate(Late(150)).Customers(2e5).Run(),
            Busy.Service(Dist.Pareto(shape: 4.5, minimum: 0.7)).Simulate(Wait).Customers(1e6).Run(),
            Model.Queue().Replay([0, 1, 1.5, 4], [2, 1, 1, 1]).Simulate(Wait).Run(),
        ];
        Assert.All(results, result => Assert.DoesNotContain("Controls", result.ToString()));
    }

    [Fact]
    public void A_table_that_misses_its_laws_moments_says_so()
    {
        static double Exponential(double tail) => -Math.Log(tail);
        Assert.True(new QuantileTable(Exponential, 1, 1).Sampler(2).KeepsMoments);
        Assert.False(new QuantileTable(Exponential, 1, 1.001).Sampler(2).KeepsMoments);
        Assert.False(new QuantileTable(Exponential, 1.01, 1).Sampler(2).KeepsMoments);
    }

    [Fact]
    public void A_run_that_is_short_for_its_gain_is_lengthened_or_warns()
    {
        // So many servers gain too little to be excused the long runs that a plain mean needs.
        var crowd = Desk.ArrivalRate(190).Servers(200).Simulate(Wait).UntilPrecision(0.5);
        Assert.Empty(crowd.Run().Warnings);
        Assert.InRange(crowd.Run().Customers, 32 * 6 * 2000, 2e6);
        Verify.Warns(crowd.Customers(3e5).Run().Warnings, "runs are short");

        var single = Desk.With(Rate, 0.99).Simulate(Wait).Customers(2e6).Run();
        Assert.Empty(single.Warnings);
        Verify.Agrees(99, single[Wait], 1e-4);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(3.6e12)]
    public void The_unit_of_time_changes_nothing(double unit)
    {
        static Estimate In(double unit) =>
            Model.Queue().ArrivalRate(2.7 / unit)
                .Service(Dist.LogNormal(mean: unit, sd: unit)).Servers(3).Simulate(Wait, Late(unit)).Customers(2e5).Run()[Wait];
        Verify.Close(In(1).Value, In(unit).Value / unit, 1e-9);
        Verify.Close(In(1).StandardError, In(unit).StandardError / unit, 1e-6);
    }

    [Fact]
    public void A_difference_gains_beyond_common_random_numbers()
    {
        var study = Wait.Compare(("busy", Busy), ("pair", Busy.ServiceRate(0.55).Servers(2))).Customers(1e6);
        var (controlled, plain) = (study.Run().Difference("busy", "pair"), study.VarianceReduction(false).Run().Difference("busy", "pair"));
        Verify.Agrees(9 - Theory.ManyServerWait(2, 0.9 / 1.1) / 0.55, controlled);
        Assert.True(controlled.StandardError < plain.StandardError / 10);
    }

    [Fact]
    public void A_precise_curve_keeps_its_polynomials_error_inside_the_band()
    {
        var study = Desk.ArrivalRate(10 * Rate).Servers(10).Curve(Wait).Over(Rate, 0.5, 0.99);
        var (rough, fine) = (study.Run(), study.UntilPrecision(0.002).Run());
        Assert.True(fine.Degree > rough.Degree);
        Assert.All(Grid.Even(0.6, 0.99, 40), x => Verify.Agrees(Theory.ManyServerWait(10, x), fine.At(x), 0.02));
        Assert.InRange(fine.At(0.98).HalfWidth / fine.At(0.98).Value, 0, 0.001);
        Assert.Empty(fine.Warnings);
    }

    [Fact]
    public void A_noisy_end_does_not_rule_the_band_at_a_precise_one()
    {
        var steep = Model.Custom(run => Math.Exp(4 * run.Value(Rate)) * run.Draw(Dist.Exponential(mean: 1))).Curve(Output).Over(Rate, 0, 1).Run();
        Assert.Empty(steep.Warnings);

        // It takes 2 to 6 million, by the seed. A band that the noisy end rules runs on to the cap, at several times this limit.
        Assert.InRange(steep.Replications, 1, 1e7);
        Assert.All(Grid.Even(0, 1, 11), x => Verify.Agrees(Math.Exp(4 * x), steep.At(x), 0.006));
    }
}
