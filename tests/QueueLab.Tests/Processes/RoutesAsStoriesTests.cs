using CsCheck;
using Xunit.Abstractions;
using static QueueLab.Measure;
using Change = System.Func<QueueLab.QueueModel, QueueLab.QueueModel>;

namespace QueueLab.Tests;

/// <summary>Random networks, written both with routes and as stories.</summary>
public class RoutesAsStoriesTests(ITestOutputHelper output)
{
    private static readonly Dist Gaps = Dist.Exponential(mean: 3);

    private static readonly Gen<Change> Sources = Gen.OneOf<Change>(
        queue => queue.Arrivals(Gaps),
        queue => queue.Arrivals(Gaps).Batches(Dist.Empirical([0, 1, 3])),
        queue => queue.Population(3, Gaps),
        queue => queue.Replay([0.3, 4.1, 4.1, 1.7, 9.2]),
        queue => queue.ArrivalRate(Schedule.Steps((0, 0.8), (7, 0)).Repeat(11)));

    // A story goes on once its station has refilled, and a route before, so services must not end at the same instant.
    private static readonly Gen<QueueModel> Stations = RandomModels.RichStations.Select(queue =>
        queue.Service(Dist.Uniform(0.1, 1.5)).Class("y", c => c.Service(Dist.Exponential(mean: 1))));

    private static readonly Gen<(QueueModel[] Queues, Change X, Change Y)> Lines =
        Gen.Select(Stations.Array[3], Sources, Sources);

    [Fact]
    public void With_routes_by_class_every_visit_is_the_same() => Lines.Holds(AgreeExactly, cases: 15);

    [Fact]
    [Trait("Category", "Full")]
    public void That_holds_for_many_networks() => Lines.Holds(AgreeExactly, cases: 300);

    /// <summary>
    /// The mean square of 20 standard normals lies from 0.2 to 2.7 but once in 7,000 times. Stories whose feedback is
    /// 0.05 too likely show that the test can fail.
    /// </summary>
    [Fact]
    [Trait("Category", "Full")]
    public void With_random_routes_and_feedback_the_steady_states_agree()
    {
        var stations = Gen.Select(
            Gen.OneOf(Dist.Constant(1), Dist.Exponential(mean: 1), Dist.Uniform(0, 2)),
            Gen.OneOf(
                Discipline.FirstCome,
                Discipline.Random,
                Discipline.ProcessorSharing,
                Discipline.ShortestRemaining),
            Gen.Int[1, 2],
            (law, rule, servers) => Model.Queue().Service(law).Discipline(rule).Servers(servers));
        List<(double Right, double Wrong)> scores = [];
        Gen.Select(stations.Array[3], Property.Between(0.2, 0.8), Property.Between(0.1, 0.3)).Holds(
            (network, seed) =>
            {
                var (queues, toB, back) = network;
                Estimate Of(Model model, int own) =>
                    model.Simulate(TimeInSystem).Customers(2e5).Seed(seed + (long)own).Threads(1).Run()[TimeInSystem];

                var routes = Of(WithRoutes(queues, toB, back), 0);
                double Score(Estimate stories) =>
                    (stories.Value - routes.Value) / double.Hypot(stories.StandardError, routes.StandardError);

                scores.Add((Score(Of(WithChances(queues, toB, back), 1)),
                    Score(Of(WithChances(queues, toB, back + 0.05), 2))));
            },
            cases: 20);

        output.WriteLine(string.Join("\n", scores));
        Assert.InRange(scores.Average(score => score.Right * score.Right), 0.2, 2.7);
        Assert.All(scores, score => Assert.True(score.Wrong > 4));
    }

    private static NetworkModel WithRoutes(QueueModel[] queues, double toB, double back) =>
        Stories.Network(("a", queues[0].ArrivalRate(0.4)), ("b", queues[1]), ("c", queues[2]))
            .Route("a", "b", toB).Route("a", "c", 1 - toB).Route("b", "c").Route("c", "a", back);

    private static ProcessModel WithChances(QueueModel[] queues, double toB, double back) => Model.Process(sim =>
    {
        var (a, b, c) = (sim.Station("a", queues[0]), sim.Station("b", queues[1]), sim.Station("c", queues[2]));
        sim.Source("x", Model.Queue().ArrivalRate(0.4), async me =>
        {
            do
            {
                await me.Use(a);
                if (me.Chance(toB))
                {
                    await me.Use(b);
                }

                await me.Use(c);
            }
            while (me.Chance(back));
        });
    });

    /// <summary>Streams are named after stations and classes, so both forms make the same draws.</summary>
    private static void AgreeExactly((QueueModel[] Queues, Change X, Change Y) line, int seed)
    {
        var (queues, x, y) = line;
        var routes = Stories.Network(("a", queues[0].Class("x", x).Class("y", y)), ("b", queues[1]), ("c", queues[2]))
            .Route("a", "b", ofClass: "x").Route("a", "c", ofClass: "y").Route("b", "c").LoseWhenFull().Until(30);
        var stories = Model.Process(sim =>
        {
            var (a, b, c) = (sim.Station("a", queues[0]), sim.Station("b", queues[1]), sim.Station("c", queues[2]));
            sim.Source("both", Model.Queue().Class("x", x).Class("y", y), async me =>
                _ = await me.TryUse(a) && (me.Class == "y" || await me.TryUse(b)) && await me.TryUse(c));
        }).Until(30);

        object[] Visits(Model model) => [.. model.Trace(seed).Visits.Select(visit =>
            (visit.Customer, visit.Station, visit.Class, visit.Pool, visit.Line, visit.Arrival, visit.Start,
                visit.Departure, visit.Outcome))];
        Assert.Equal(Visits(routes), Visits(stories));

        Measure[] measures = [TimeInSystem, Wait, Late(0.77), InSystem, Throughput, Blocked, Abandoned];
        SimulationResult Means(Model model) =>
            model.Simulate(measures).Replications(16).VarianceReduction(false).Seed(seed).Threads(1).Run();
        var (expected, actual) = (Means(routes), Means(stories));
        Assert.All(measures, measure => Assert.Equal(expected[measure].Value, actual[measure].Value, 1e-9));
    }
}
