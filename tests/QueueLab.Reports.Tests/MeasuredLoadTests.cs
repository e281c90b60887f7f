using System.Globalization;

namespace QueueLab.Reports.Tests;

/// <summary>The utilization that a simulation shows unasked.</summary>
public class MeasuredLoadTests
{
    private static readonly QueueModel Desk = Model.Queue().ServiceRate(1);
    private static readonly QueueModel Redialling =
        Desk.ArrivalRate(0.6).WaitingRoom(0).Retries(Dist.Exponential(mean: 1));

    [Fact]
    public void It_is_the_work_of_customers_who_never_give_up()
    {
        var fact = Assert.Single(Shown(Redialling.Simulate(Measure.Wait).Customers(1e5).Run()));

        // 100,000 exponential gaps and services give a standard error of 0.6 √(2 / 100,000), which is 0.003.
        Assert.Equal("Utilization", fact.Label);
        Assert.Equal(0.6, double.Parse(fact.Text.Split(' ')[0], CultureInfo.InvariantCulture), 0.012);
    }

    [Fact]
    public void It_changes_no_estimate_effort_or_warning()
    {
        // The second has a load that is only a bound, and controls.
        Model[] models =
        [
            Redialling,
            Desk.ArrivalRate(0.4).WrapUp(Dist.Constant(0.2)).Breakdowns(Dist.Exponential(mean: 20), Dist.Constant(1)),
            Redialling.Until(20),
        ];
        Assert.All(models, model =>
        {
            var settings = new StudySettings(model.Profile.Horizon) { Precision = 0.1 };
            var scenario = new Scenario(model, [Measure.Wait]).WithControls(settings);
            using var runner = new StageRunner("", new ThreadExecutor(1), CancellationToken.None);
            var without = new SimulationResult(SimulationExperiment.Run(settings, scenario, runner));

            var with = model.Simulate(Measure.Wait).UntilPrecision(0.1).Run();

            Assert.Single(Shown(with));
            Assert.Empty(Shown(without));
            Assert.Equal(without[Measure.Wait].Value, with[Measure.Wait].Value);
            Assert.Equal(without[Measure.Wait].High, with[Measure.Wait].High);
            Assert.Equal(without.Customers, with.Customers);
            Assert.Equal(without.Warnings, with.Warnings);
        });
    }

    [Fact]
    public void It_is_shown_by_pool_and_only_where_it_is_news()
    {
        var pooled = Redialling.Pool("a", p => p).Pool("b", p => p).Pool("empty", p => p.Servers(0));
        string[] Labels(Model model, Measure measure) =>
            [.. Shown(model.Simulate(measure).Customers(5e4).Run()).Select(fact => fact.Label)];

        Assert.Equal(["Utilization in a", "Utilization in b"], Labels(pooled, Measure.Wait));
        Assert.Equal(["Utilization in b"], Labels(pooled, Measure.Utilization.InPool("a")));
        Assert.Empty(Labels(Desk.ArrivalRate(0.5).WaitingRoom(2), Measure.Wait));
    }

    [Fact]
    public void A_network_shows_the_three_busiest_whose_load_is_not_known()
    {
        var network = Model.Network().Station("main", Desk.ArrivalRate(1).WaitingRoom(0));
        foreach (int mean in new[] { 2, 4, 1, 3 })
        {
            network = network.Station($"s{mean}", Desk.Service(Dist.Constant(mean)))
                .Route("main", $"s{mean}", r => r.When(VisitOutcome.Blocked).Probability(0.25));
        }

        Assert.Equal(
            ["Utilization at s4", "Utilization at s3", "Utilization at s2"],
            Shown(network.Until(100).Simulate(Measure.Wait).Replications(200).Run()).Select(fact => fact.Label));
    }

    private static Fact[] Shown(SimulationResult result) =>
        [.. result.Describe().Facts.Where(fact => fact.Label.StartsWith("Utilization", StringComparison.Ordinal))];
}
