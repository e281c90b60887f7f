using CsCheck;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class SimulateTests
{
    private static readonly Measure[] All =
        [Measure.Wait, Measure.TimeInSystem, Measure.QueueLength, Measure.InSystem, Measure.Utilization, Measure.Throughput];

    [Theory]
    [MemberData(nameof(LawNames), MemberType = typeof(Queues))]
    public void Every_law_agrees_with_theory_as_service_and_as_arrivals(string name)
    {
        foreach (var model in new[] { Desk.Service(Laws[name].Law).ServiceRate(1), Desk.Arrivals(Laws[name].Law).ArrivalRate(0.8) })
        {
            var result = model.Simulate(All).Customers(1e7).Run();
            Assert.All(All, measure => Verify.Agrees(model.Exact(measure), result[measure]));
            Assert.Empty(result.Warnings);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(200)]
    public void Many_servers_agree_with_erlang(int servers)
    {
        var model = Desk.ArrivalRate(0.95 * servers).Servers(servers);
        var result = model.Simulate(All).Customers(2e7).Run();
        Assert.All(All, measure => Verify.Agrees(model.Exact(measure), result[measure]));
    }

    [Fact]
    public void Correlated_waits_are_not_treated_as_independent()
    {
        // The honest half-width is about 1.17, and more for the warm-up. The formula for independent data gives 0.06.
        var study = Desk.With(Rate, 0.9).Simulate(Measure.Wait).Customers(100_000).VarianceReduction(false);
        Assert.InRange(Enumerable.Range(1, 200).Average(seed => 1.96 * study.Seed(seed).Run()[Measure.Wait].StandardError), 1.1, 1.35);
    }

    [Fact]
    public void A_budget_is_spent_and_never_passed() => Gen.Select(Gen.Int[5_000, 300_000], Property.Between(0.05, 0.8)).Holds(draw =>
    {
        var result = Desk.With(Rate, draw.Item2).Simulate(Measure.Wait).Customers(draw.Item1).Run();
        Assert.InRange(result.Customers, draw.Item1 - result.Replications, draw.Item1);
    });

    [Theory]
    [InlineData(0.1, 0.95)]
    [InlineData(0.004, 0.99)]
    public void A_precision_is_reached_for_every_measure(double precision, double confidence)
    {
        var result = Desk.Simulate(All).UntilPrecision(precision).Confidence(confidence).VarianceReduction(false).Run();
        Assert.All(All, measure => Assert.InRange(result[measure].HalfWidth / result[measure].Value, 0, precision));
        Assert.InRange(result[Measure.Wait].HalfWidth / 4, precision / 2, 1);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_precision_that_cannot_be_reached_ends_at_the_budget_and_says_so()
    {
        var result = Desk.Simulate(Measure.Wait).UntilPrecision(1e-6).Customers(2e6).Run();
        Assert.InRange(result.Customers, 1.99e6, 2e6);
        Verify.Warns(result.Warnings, "0.0001% was not reached");
        Verify.Warns(result[Measure.Wait].Warnings, "not reached");
    }

    [Fact]
    public void Replications_need_not_fill_a_block()
    {
        var result = Desk.Simulate(Measure.Wait).Replications(21).Customers(2_100_000).Run();
        Assert.Equal((21, 2_100_000), (result.Replications, result.Customers));
        Verify.Agrees(4, result[Measure.Wait]);
    }

    [Fact]
    public void A_queue_with_no_randomness_is_exact()
    {
        var result = Model.Queue().Arrivals(Dist.Constant(0.7)).Service(Dist.Constant(1.1)).Servers(2).Simulate(All).Run();
        Assert.Equal((0, 0), (result[Measure.Wait].Value, result[Measure.Wait].High));
        Assert.True(result[Measure.Utilization].Contains(1.1 / 1.4));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Waits_too_rare_to_see_get_a_bound_and_a_warning()
    {
        var roomy = Desk.ArrivalRate(20).Servers(50);
        var wait = roomy.Simulate(Measure.Wait).Run()[Measure.Wait];
        Assert.Equal(0, wait.Value);
        Assert.True(wait.Contains(roomy.Exact(Measure.Wait)));
        Verify.Warns(wait.Warnings, "too rare");
    }

    [Fact]
    public void Heavy_tails_are_refused_or_flagged()
    {
        QueueModel Pareto(double shape) => Desk.Service(Dist.Pareto(shape, 1)).ServiceRate(1);
        Verify.Refuses<InvalidOperationException>(() => Pareto(2).Simulate(Measure.Wait), "infinite mean", "shape of 2");
        Verify.Warns(Pareto(3).Simulate(Measure.Wait).Customers(1e6).Run().Warnings, "heavy tail");
        Verify.Warns(Pareto(1.8).Servers(3).Simulate(Measure.Wait).Customers(1e6).Run().Warnings, "heavy tail");
        Assert.Empty(Pareto(3).Simulate(Measure.Utilization).Customers(1e6).Run().Warnings);
    }

    [Fact]
    public void Doubtful_runs_carry_warnings()
    {
        var study = Desk.With(Rate, 0.99).Simulate(Measure.Wait);
        Verify.Warns(study.Customers(2e6).VarianceReduction(false).Run().Warnings, "runs are short");
        Verify.Warns(study.Customers(1e7).WarmUp(10).Run().Warnings, "warm-up is shorter");
        Verify.Warns(study.Customers(1e7).Replications(3).Run().Warnings, "few runs");
    }

    [Fact]
    public void A_budget_too_small_is_refused_with_the_budgets_that_will_do()
    {
        var study = Desk.With(Rate, 0.9).Simulate(Measure.Wait);
        Verify.Refuses<InvalidOperationException>(
            () => study.Customers(1000).Run(), "1,000 customers", "at least 16,160", "48,480 for a result with no warning");
        Assert.NotEmpty(study.Customers(16_160).Run().Warnings);
        Assert.Empty(study.Customers(48_480).Run().Warnings);
        Verify.Refuses<InvalidOperationException>(() => Desk.With(Rate, 0.9999999).Simulate(Measure.Wait).Run(), "default cap", "0.9999999");
    }

    [Fact]
    public void Bad_settings_are_refused_by_name_and_value()
    {
        var study = Desk.Simulate(Measure.Wait);
        Verify.Refuses<ArgumentException>(() => study.Customers(-5), "customers is -5");
        Verify.Refuses<ArgumentException>(() => study.Customers(double.NaN), "customers is NaN");
        Verify.Refuses<ArgumentException>(() => study.Replications(0), "replications is 0");
        Verify.Refuses<InvalidOperationException>(() => study.Replications(1).Run(), "replications is 1");
        Verify.Refuses<ArgumentException>(() => study.UntilPrecision(5), "precision is 5", "0.01 for 1%");
        Verify.Refuses<ArgumentException>(() => study.Confidence(95), "level is 95", "0.95");
        Verify.Refuses<ArgumentException>(() => study.Threads(0), "threads is 0");
        Verify.Refuses<ArgumentException>(() => study.WarmUp(-1), "customers is -1");
        Verify.Refuses<ArgumentException>(() => Desk.Simulate(), "measures is empty");
        Verify.Refuses<ArgumentException>(() => study.Customers(1e5).Run()[Measure.Throughput], "\"Throughput\" was not measured");
    }
}
