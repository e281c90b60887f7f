using CsCheck;
using QueueLab.Benchmarks;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class FirstComeFormulaTests
{
    [Fact]
    public void Large_is_not_unstable()
    {
        Assert.Equal(0.365264, Erlang.C(200, 190), 6);
        Assert.Equal(0.0365264, Desk.ArrivalRate(190).Servers(200).Exact(Measure.Wait), 7);

        // With 100,000 servers the chance of waiting is near the limit of Halfin and Whitt (1981), 0.2234 at β = 1.
        Assert.Equal(0.2234, Erlang.C(100_000, 100_000 - Math.Sqrt(100_000)), 0.001);
    }

    [Fact]
    public void Many_servers_match_the_birth_death_chain() => Gen.Select(Gen.Int[1, 500], Property.Between(0.5, 0.999)).Holds(draw =>
        Verify.Close(Theory.ManyServerWait(draw.Item1, draw.Item2), Desk.ArrivalRate(draw.Item1 * draw.Item2).Servers(draw.Item1).Exact(Measure.Wait), 1e-9));

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.6)]
    [InlineData(0.99)]
    public void Gaps_known_only_by_their_quantiles_match_the_closed_transform(double load)
    {
        static double Uniform(double s) => (Math.Exp(-s / 2) - Math.Exp(-3 * s / 2)) / s;
        Verify.Close(Theory.RenewalWait(Uniform, load), Desk.Arrivals(Dist.Uniform(1, 3)).ArrivalRate(load).Exact(Measure.Wait), 1e-8);

        // The sum of two uniform times is triangular.
        double triangular = Theory.RenewalWait(s => Math.Pow(Uniform(s / 2), 2), load);
        Verify.Close(triangular, Desk.Arrivals(Dist.Triangular(1, 2, 3)).ArrivalRate(load).Exact(Measure.Wait), 1e-7);
    }

    [Fact]
    public void Renewal_arrivals_near_saturation_reach_kingmans_limit() =>
        Verify.Close(2.5e6, Desk.Arrivals(Dist.LogNormal(mean: 1, sd: 2)).ArrivalRate(1 - 1e-6).Exact(Measure.Wait), 1e-3);

    [Theory]
    [InlineData(2, "load of 1,", "3 servers")]
    [InlineData(3, "load of 1.5,", "4 servers")]
    public void A_queue_with_no_steady_state_is_refused(double rate, string load, string wayOut)
    {
        var flooded = Desk.ArrivalRate(rate).Servers(2);
        Verify.Refuses<InvalidOperationException>(() => flooded.Exact(Measure.Wait), load, "no steady state", wayOut);
        Verify.Refuses<InvalidOperationException>(() => flooded.Simulate(Measure.Utilization), load);
    }

    [Fact]
    public void A_load_of_one_less_a_rounding_error_is_refused_too() =>
        Verify.Refuses<InvalidOperationException>(() => Desk.ArrivalRate(0.3).ServiceRate(0.1).Servers(3).Exact(Measure.Wait), "no steady state");

    [Fact]
    public void No_formula_is_used_where_it_does_not_hold()
    {
        var model = Desk.Service(Dist.Erlang(phases: 2, mean: 1)).Servers(2);
        Verify.Refuses<NotSupportedException>(() => model.Exact(Measure.Wait), "M/E2/2", "Simulate");
        Verify.Close(0.4, model.Exact(Measure.Utilization), 1e-12);
    }
}
