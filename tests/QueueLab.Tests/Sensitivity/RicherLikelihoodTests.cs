using static QueueLab.Measure;

namespace QueueLab.Tests;

// Inside the namespace, so that these names come before the library's own.
using QueueLab.Benchmarks.Hunter;

/// <summary>
/// The score function and reweighting, on models whose draws or regeneration points are not a plain queue's.
/// </summary>
public class RicherLikelihoodTests
{
    private const double Base = 0.5;
    private const double Other = 0.55;

    private static readonly Parameter X = new("x", Base);
    private static readonly Dist Varied = Dist.Exponential(mean: X);
    private static readonly Dist Unit = Dist.Exponential(mean: 1);
    private static readonly QueueModel Queue = Model.Queue();
    private static readonly QueueModel Server = Queue.ServiceRate(1);
    private static readonly QueueModel Desk = Server.ArrivalRate(0.4);
    private static readonly QueueModel Pair =
        Server.Class("a", c => c.ArrivalRate(0.2)).Class("b", c => c.ArrivalRate(0.2));
    private static readonly NetworkModel Loss = Model.Network()
        .Station("main", Server.ArrivalRate(1).WaitingRoom(0))
        .Station("spare", Server.InfiniteServers());

    private static readonly Dictionary<string, (Model Model, Measure Measure, Func<double, double> Truth)> Known = new()
    {
        ["vacations"] = (Desk.Vacations(Varied), Wait, x => Line(0.4) + x),
        ["vacations, two sources"] = (Pair.Vacations(Varied), Wait, x => Line(0.4) + x),
        ["vacations, by the arrivals"] = (Server.ArrivalRate(X).Vacations(Unit), Wait, x => Line(x) + 1),
        ["vacations, two servers"] = (Desk.Servers(2).Vacations(Varied), QueueLength, TwoOnVacation),
        ["vacations, separate lines"] =
            (Desk.Servers(2).SeparateLines(Pick.Random).Vacations(Varied), Wait, x => Line(0.2) + x),
        ["wrap-up"] = (Pair.WrapUp(Varied), Wait, x => 0.4 * (1 + x + x * x) / (0.6 - 0.4 * x)),
        ["changeovers"] = (Pair.Changeover(Varied), Wait, x => WithChangeovers(1, x)),
        ["changeovers, by the service"] = (Pair.Service(Varied).Changeover(Unit), Wait, x => WithChangeovers(x, 1)),
        ["lines in turn"] = (Server.ArrivalRate(X).Servers(2).SeparateLines(Pick.RoundRobin), Wait, x => InTurn(x / 2)),
        ["stations in turn"] = (
            Model.Network().Station("door", Queue.ArrivalRate(1).Service(Dist.Constant(0)))
                .Station("a", Queue.Service(Varied)).Station("b", Server)
                .Route("door", ["a", "b"], Pick.RoundRobin),
            Wait.AtStation("a"),
            x => x * InTurn(x / 2)),
        ["retry delay"] =
            (Desk.WaitingRoom(0).Retries(Dist.Exponential(mean: 4 * X)), Wait, x => Line(0.4) * (1 + 4 * x)),
        ["retries, by the service"] =
            (Desk.Service(Varied).WaitingRoom(0).Retries(Unit), Wait, x => Line(0.4 * x) * (x + 1)),
        ["retry chance"] = (
            Desk.WaitingRoom(0).Retries(Unit, probability: X), InOrbit, x =>
                Chains.Retrials(0.4, 1, _ => 1, 1, x).SteadyMean(s => s.Orbit)),
        ["route delay"] = (Tandem(Desk, Server, r => r.After(Varied)), TimeInSystem, x => 2 / 0.6 + x),
        ["route delay, by the service"] = (
            Tandem(Desk.Service(Varied), Queue.Service(Varied), r => r.After(Unit)), TimeInSystem, x =>
                2 * x / (1 - 0.4 * x) + 1),
        ["detour chance"] = (
            Loss.Route("main", "spare", r => r.When(VisitOutcome.Blocked).Probability(X)), InSystem.AtStation("spare"),
                x => x / 2),
        ["detour, by the service"] = (
            Loss.Station("main", Queue.ArrivalRate(1).Service(Varied).WaitingRoom(0))
                .Route("main", "spare", r => r.When(VisitOutcome.Blocked).After(Unit)),
            InSystem,
            x => 3 * x / (1 + x)),
        ["a size kept by the blocked"] = (
            Loss.Station("main", Queue.ArrivalRate(1).Service(Varied).WaitingRoom(0))
                .Route("main", "spare", r => r.When(VisitOutcome.Blocked).KeepSize()),
            InSystem,
            x => x),

        // One place to wait, whose holder has changed class by a chance of 1 / (1 + x). It is taken a third of the
        // time.
        ["class change"] = (
            Server.WaitingRoom(1).Class("new", c => c.ArrivalRate(1).Becomes("old", Varied)).Class("old", c => c),
            QueueLength.OfClass("old"),
            x => 1 / (3 * (1 + x))),
        ["batch service"] =
            (Queue.ArrivalRate(1).Service(Varied).ServeInBatches(2, 2), Wait, x => 0.5 + x * InTurn(x / 2)),
        ["speed"] = (Queue.ArrivalRate(1).Service(Varied).Speed(present => present), InSystem, x => x),
        ["pools"] = (
            Pair.Service(Varied).Pool("p", p => p.Serves("a")).Pool("q", p => p.Serves("b", speed: 0.5)),
            InSystem,
            x => Line(0.2 * x) + Line(0.4 * x)),
        ["resampling"] = (Desk.Service(Varied).Discipline(Discipline.LastCome.Preemptive(Preemption.Resample)),
            InSystem, x => Line(0.4 * x)),
        ["limited sharing"] =
            (Desk.Service(Varied).Discipline(Discipline.Sharing(limit: 2)), InSystem, x => Line(0.4 * x)),
    };

    public static TheoryData<string> Names => [.. Known.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_score_function_gives_the_known_slope(string name)
    {
        var (model, measure, truth) = Known[name];
        var result = model.Sensitivity(measure).To(X).FirstOrder().Customers(2e5).Threads(1).Run();

        Assert.Equal(GradientMethod.ScoreFunction, result.MethodFor(X));
        Verify.Agrees((truth(Base + 1e-5) - truth(Base - 1e-5)) / 2e-5, result.Derivative(X), largestError: 0.2);
    }

    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(Names))]
    public void Reweighted_cycles_give_the_known_value(string name)
    {
        var (model, measure, truth) = Known[name];
        var result = model.WhatIf(measure).From(X, Base).Customers(2e6).Threads(1).Run();

        Verify.Agrees(truth(Other), result.At(Other), largestError: 0.01);
    }

    /// <summary>
    /// So early that most runs end with clocks running. The reference is a plain simulation at the other value.
    /// </summary>
    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(Names))]
    public void With_an_end_a_likelihood_agrees_with_plain_runs(string name)
    {
        var model =
            Known[name].Model is QueueModel queue ? (Model)queue.Until(3) : ((NetworkModel)Known[name].Model).Until(3);
        foreach (var measure in new[] { InSystem.AtTime(3), TimeInSystem })
        {
            Estimate Plain(double x, int seed) =>
                model.With(X, x).Simulate(measure).Replications(50_000).Seed(seed).Threads(1).Run()[measure];

            var (below, above) = (Plain(0.4, seed: 2), Plain(0.6, seed: 3));
            var reweighted = model.WhatIf(measure).From(X, Base).Replications(50_000).Threads(1).Run().At(0.6);
            var slope = model.Sensitivity(measure).To(X).FirstOrder().Using(GradientMethod.ScoreFunction)
                .Replications(50_000).Threads(1).Run().Derivative(X);

            Assert.Equal(above.Value, reweighted.Value,
                4 * double.Hypot(above.StandardError, reweighted.StandardError));
            double noise = double.Hypot(above.StandardError, below.StandardError) / 0.2;
            Assert.Equal((above.Value - below.Value) / 0.2, slope.Value, 4 * double.Hypot(noise, slope.StandardError));
        }
    }

    [Fact]
    public void Vacations_that_remember_their_age_leave_no_cycles()
    {
        var model = Server.ArrivalRate(X).Vacations(Dist.Constant(1));
        var result = model.Sensitivity(Wait).To(X).FirstOrder().Customers(1e6).Run();

        Assert.Equal(GradientMethod.CentralDifferences, result.MethodFor(X));
        Verify.Agrees(4, result.Derivative(X), largestError: 0.1);
        Verify.Refuses<InvalidOperationException>(() => model.WhatIf(Wait).From(X, Base).Run(), "never starts afresh");
    }

    /// <summary>One customer in 50,000 starts a long spell, and those spells make two thirds of the slope.</summary>
    [Fact]
    public void A_slow_tail_behind_a_knee_is_allowed_for()
    {
        var model = Server.ArrivalRate(X).Capacity(78).Speed(n => n <= 9 ? 1 : 0.465).With(X, 0.435);
        double Truth(double x) => Chains.BirthDeath(78, _ => x, n => n <= 9 ? 1 : 0.465).SteadyMean(n => n);
        double slope = (Truth(0.435 + 1e-6) - Truth(0.435 - 1e-6)) / 2e-6;
        var results = model.Sensitivity(InSystem).To(X).FirstOrder().Customers(1e5).Repeat(20);

        // At a true 5%, more than 5 of 20 miss once in 3,000 times.
        Assert.InRange(results.Count(result => result.Warnings.Count == 0 && !result.Derivative(X).Contains(slope)), 0,
            5);
        Assert.All(results, result => Assert.Equal(GradientMethod.CentralDifferences, result.MethodFor(X)));
    }

    /// <summary>The number in M/M/1, and its wait at a service rate of 1.</summary>
    private static double Line(double load) => load / (1 - load);

    /// <summary>The wait in E2/M/1, where σ (1 + 2ρ - σ)² = 4ρ².</summary>
    private static double InTurn(double load) => Line((1 + 4 * load - Math.Sqrt(1 + 8 * load)) / 2);

    /// <summary>Every other customer, by lot, needs a changeover.</summary>
    private static double WithChangeovers(double service, double changeover) =>
        0.2 * (2 * service * service + service * changeover + changeover * changeover)
            / (1 - 0.4 * (service + changeover / 2))
        + changeover / 2;

    private static double TwoOnVacation(double mean) => new MarkovChain<(int Waiting, int Busy)>((0, 0), s =>
    [
        ((s.Waiting + 1, s.Busy), s.Waiting < 60 ? 0.4 : 0),
        ((s.Waiting - 1, s.Busy + 1), s.Waiting > 0 ? (2 - s.Busy) / mean : 0),
        (s.Waiting > 0 ? (s.Waiting - 1, s.Busy) : (0, s.Busy - 1), s.Busy),
    ]).SteadyMean(s => s.Waiting);

    private static NetworkModel Tandem(QueueModel first, QueueModel second, Func<Routing, Routing> route) =>
        Model.Network().Station("a", first).Station("b", second).Route("a", "b", route);
}
