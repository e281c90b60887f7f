using CsCheck;
using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>
/// The loads of the richer stations and routes: what is known, what is a bound, and what is never guessed.
/// </summary>
public class LoadTests
{
    private static readonly Parameter Rate = new("rate", 0.1);
    private static readonly Dist Half = Dist.Exponential(mean: 0.5);
    private static readonly QueueModel Server = Model.Queue().ServiceRate(1);
    private static readonly QueueModel Desk = Server.ArrivalRate(Rate);
    private static readonly QueueModel Pair =
        Server.Class("a", c => c.ArrivalRate(Rate / 4)).Class("b", c => c.ArrivalRate(3 * Rate / 4));
    private static readonly QueueModel Helped =
        Pair.Pool("own", p => p.Serves("b")).Pool("helper", p => p.Serves("b", speed: 0.5).Serves("a"));
    private static readonly NetworkModel Two = Model.Network().Station("a", Desk).Station("b", Server);

    /// <summary>Each with the rate that saturates it, worked by hand.</summary>
    private static readonly Dictionary<string, (Model Model, double Capacity)> Known = new()
    {
        ["class change"] = (
            Model.Network()
                .Station("a", Server.Class("raw", c => c.ArrivalRate(Rate)).Class("baked", c => c.Service(Half)))
                .Route("a", "a", r => r.OfClass("raw").Probability(0.5).Becomes("baked")),
            1 / 1.25),
        ["wrap-up"] = (Desk.Servers(3).WrapUp(Half), 2),
        ["vacations"] = (Desk.Vacations(Half), 1),
        ["batches"] = (Desk.Servers(2).ServeInBatches(1, 4), 8),
        ["speed"] = (Desk.Speed(present => Math.Min(present, 2.5)), 2.5),
        ["pools"] = (Pair.Pool("own", p => p.Serves("a")).Pool("other", p => p.Servers(2).Serves("b", speed: 0.75)), 2),
        ["pools that overlap"] = (Pair.Pool("own", p => p.Servers(3).Serves("a")).Pool("both", p => p), 4.0 / 3),
        ["kept size"] =
            (Two.Station("b", Model.Queue().ServiceRate(9).Speed(_ => 0.5)).Route("a", "b", r => r.KeepSize()), 0.5),
        ["changeovers"] = (Pair.Changeover(Half), 1 / (1 + 0.5 * 2 * 0.25 * 0.75)),
        ["endless retries"] = (Desk.Servers(2).WaitingRoom(1).Retries(Dist.Exponential(mean: 20)), 2),
        ["separate lines"] = (Desk.Servers(3).SeparateLines(Pick.RoundRobin), 3),
        ["limited sharing"] = (Desk.Servers(3).Discipline(Discipline.Sharing(limit: 2)), 2),
    };

    /// <summary>Each with the rate at which its bound reaches 1.</summary>
    private static readonly Dictionary<string, (Model Model, double Capacity)> Bounded = new()
    {
        ["changeovers by priority"] = (Pair.Changeover(Half).Discipline(Discipline.Priority), 1),
        ["restarts"] = (Pair.Discipline(Discipline.Priority.Preemptive(Preemption.Restart)), 1),

        // The helper has 1 - x/4 to spare, at half speed: 3x/4 = 1 + (1 - x/4)/2.
        ["speeds by class"] = (Helped, 12.0 / 7),
        ["a rank of your own"] = (Desk.Servers(2).SeparateLines(Pick.By(line => line.Index)), 2),
    };

    /// <summary>Each is stable at a rate of 2, where its plain load would be 2.</summary>
    private static readonly Dictionary<string, Model> Unknown = new()
    {
        ["behind a detour"] =
            Two.Station("a", Desk.Servers(4).WaitingRoom(0)).Route("a", "b", r => r.When(VisitOutcome.Blocked)),
        ["a change while waiting"] = Server.Class("slow", c => c.ArrivalRate(Rate).Becomes("quick", Half))
            .Class("quick", c => c.ServiceRate(10)),
        ["resampling"] = Desk.Service(Dist.Discrete([0.01, 9.91], [0.9, 0.1]))
            .Discipline(Discipline.LastCome.Preemptive(Preemption.Resample)),
        ["a speed with no limit"] = Desk.Speed(present => present),
        ["a speed and a capacity"] = Desk.Capacity(5).Speed(present => present <= 5 ? 3 : 1).Retries(Half),
    };

    public static TheoryData<string> KnownNames => [.. Known.Keys];

    public static TheoryData<string> BoundedNames => [.. Bounded.Keys];

    public static TheoryData<string> UnknownNames => [.. Unknown.Keys];

    [Theory]
    [MemberData(nameof(KnownNames))]
    public void A_known_load_gives_the_pole_and_the_refusal(string name)
    {
        var (model, capacity) = Known[name];

        RequirePole(model, capacity);
        Assert.False(model.Profile.Load.IsBound);
    }

    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(KnownNames))]
    public void A_known_capacity_is_nearly_reached(string name)
    {
        var (model, capacity) = Known[name];
        var result = model.With(Rate, 0.9 * capacity).Simulate(Throughput).Customers(3e6).Run();

        Assert.DoesNotContain("drift", result.WarningIds);
        Verify.Agrees(0.9 * capacity, result[Throughput], largestError: 0.003);
    }

    [Theory]
    [MemberData(nameof(BoundedNames))]
    public void A_bound_does_too_and_says_that_it_is_one(string name)
    {
        var (model, capacity) = Bounded[name];

        RequirePole(model, capacity);
        Assert.EndsWith("or more", model.Profile.Load.Shown, StringComparison.Ordinal);
    }

    [Fact]
    public void An_overload_below_the_bound_is_warned_of()
    {
        var starved = Helped.Discipline(Discipline.Priority).Pool("helper", p => p.Serves("b", speed: 0.1).Serves("a"))
            .With(Rate, 1.2);

        Assert.InRange(starved.Profile.Load.Saturating, 0, 0.9);
        Assert.Contains("drift", starved.Simulate(Wait).Customers(3e5).Run().WarningIds);
    }

    [Theory]
    [MemberData(nameof(UnknownNames))]
    public void An_unknown_load_refuses_nothing(string name)
    {
        var model = Unknown[name].With(Rate, 2);

        Assert.Equal(LoadKnowledge.Unknown, ((IQueueing)model).Traffic.Stations[^1].Knowledge);
        Verify.Agrees(2, model.Simulate(Throughput).Customers(1e5).Run()[Throughput], largestError: 0.01);
    }

    [Fact]
    public void Plans_for_an_overflow_go_by_Erlangs_loss()
    {
        var model = Unknown["behind a detour"].With(Rate, 2);

        Verify.Close(2 * 2.0 / 21, ((IQueueing)model).Traffic.Stations[1].Rate, 0.005);
    }

    /// <summary>Twenty lines at a load of 0.8 are all empty for 1e-14 of the time.</summary>
    [Fact]
    public void Many_busy_pools_are_not_taken_for_a_line_that_never_clears()
    {
        var centre = Enumerable.Range(0, 20).Select(i => $"skill {i}").Aggregate(
            Server, (queue, skill) => queue.Class(skill, c => c.ArrivalRate(0.8)).Pool(skill, p => p.Serves(skill)));
        var result = centre.Simulate(Wait).Customers(3e6).Run();

        Assert.DoesNotContain("drift", result.WarningIds);
        Verify.Agrees(4, result[Wait]);
    }

    /// <summary>
    /// By duality, the least load is the most that prices for the pools, which sum to 1, can make the work cost. With
    /// three pools that is a concave function on a triangle, which a nested ternary search maximises.
    /// </summary>
    [Fact]
    public void The_pools_load_is_that_of_the_dual_problem()
    {
        var load = Gen.OneOf(Property.Between(0.01, 3), Gen.Const(1.0), Gen.Const(double.PositiveInfinity));
        load.Array[3].Where(loads => loads.Any(double.IsFinite)).Array[1, 6].Holds(classes =>
        {
            double Cost(params double[] prices) =>
                classes.Sum(loads =>
                    loads.Zip(prices).Where(pair => double.IsFinite(pair.First)).Min(pair => pair.First * pair.Second));

            double most = Highest(1, first => Highest(1 - first, second => Cost(first, second, 1 - first - second)));
            Verify.Close(most, PoolLoad.Least(classes), 1e-5);
        }, cases: 30);
    }

    /// <summary>
    /// At a certain load of 1.1, an eleventh of the work of 10,000 customers or more piles up: some 900 of them, give
    /// or take 200. A stable model that was refused would have next to none.
    /// </summary>
    [Fact]
    [Trait("Category", "Full")]
    public void Whatever_is_refused_does_pile_up() => RandomModels.RichStations.Holds((station, seed) =>
    {
        var model = station.Class("x", c => c.ArrivalRate(Rate)).Class("y", c => c.ArrivalRate(Rate / 2));
        if (Record.Exception(() => model.Profile) is not null || !model.Profile.Load.Saturates)
        {
            return;
        }

        double rate = 1.1 * Rate.DefaultValue / model.Profile.Load.Saturating;
        double time = 2e4 / rate;
        var left = InSystem.AtTime(time);
        var result = model.With(Rate, rate).Until(time).Simulate(left).Replications(2).Seed(seed).Threads(1).Run();
        Assert.True(result[left].Value > 300, $"{result[left]} are left in {model.With(Rate, rate)}");
    }, cases: 300);

    private static void RequirePole(Model model, double capacity)
    {
        var axis = new CurveAxis(model, [Wait], Rate, 0.2 * capacity, 0.5 * capacity);

        Verify.Close(capacity, axis.Saturation.Value, 1e-9);
        Verify.Refuses<InvalidOperationException>(() =>
            model.With(Rate, 1.001 * capacity).Simulate(Wait).Run(), "no steady state");
    }

    private static double Highest(double end, Func<double, double> concave)
    {
        double start = 0;
        for (int step = 0; step < 45; step++)
        {
            double third = (end - start) / 3;
            (start, end) = concave(start + third) < concave(end - third) ? (start + third, end) : (start, end - third);
        }

        return concave(start);
    }
}
