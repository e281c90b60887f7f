using CsCheck;
using Change = System.Func<QueueLab.QueueModel, QueueLab.QueueModel>;

namespace QueueLab.Tests;

// The plain networks' features and all the others together. A feature that clashes with an earlier one is left out.
// Customers who go straight on never go round in a circle unless they are lost when it is full, so none can deadlock.
internal sealed partial class RandomModels
{
    public static Gen<NetworkModel> RichNetworks => new RandomModels(1).RichNetwork();

    /// <summary>A station for the classes x and y, with no arrivals.</summary>
    public static Gen<QueueModel> RichStations => new RandomModels(1).RichStation();

    private static Gen<Pick> Picks => Gen.OneOf(
        Pick.RoundRobin, Pick.Random, Pick.Shortest, Pick.ShortestOf(2), Pick.By(line => line.Waiting - line.Servers));

    private static Gen<Discipline> RichRules => Gen.OneOf<Discipline>(
        Gen.OneOf(Rules),
        Gen.Select(Gen.OneOf(Rules.Except([Discipline.ProcessorSharing]).ToArray()), Gen.Enum<Preemption>(), (rule, fate) => rule.Preemptive(fate)),
        Gen.Select(Gen.Int[0, 3], Gen.Bool, Gen.Bool, (limit, isWeighted, perClass) =>
            Discipline.Sharing(limit == 0 ? null : limit, isWeighted ? job => job.Class == "x" ? 4 : 1 : null, perClass)));

    /// <summary>The queue as it was, if the change is refused as a clash.</summary>
    public static QueueModel Unless(QueueModel queue, Change change)
    {
        try
        {
            return change(queue);
        }
        catch (ArgumentException refusal) when (Refusal.Is(refusal))
        {
            return queue;
        }
    }

    private Gen<NetworkModel> RichNetwork() => Gen.Select(
        RichStation(), RichStation(), RichStation(), Source(), Source(), RichRoutes().Array[0, 4], Gen.Frequency((3, false), (1, true)),
        (a, b, c, x, y, routes, loses) =>
        {
            var first = Unless(Unless(a.Class("x", own => own.ArrivalRate(0.3 / unit)), queue => queue.Class("x", x)), queue => queue.Class("y", y));
            var network = Model.Network().Station("a", first).Station("b", b).Station("c", c)
                .Route("a", "b", 0.5).Route("b", "c", 0.4).Until(60 * unit).After(routes);
            return loses ? network.LoseWhenFull().Route("c", "a", 0.2) : network;
        });

    private Gen<Func<NetworkModel, NetworkModel>> RichRoutes() => Gen.OneOf<Func<NetworkModel, NetworkModel>>(
        Picks.Select(Func<NetworkModel, NetworkModel> (pick) => network => network.Route("a", ["b", "c"], pick, r => r.Probability(0.3))),
        Gen.Const<Func<NetworkModel, NetworkModel>>(network => network.Route("b", "b", r => r.Probability(0.2).Becomes("y").KeepSize())),
        Gen.Const<Func<NetworkModel, NetworkModel>>(network => network.Route("a", "c", r => r.OfClass("y").Becomes("x"))),
        Law(1).Select(Func<NetworkModel, NetworkModel> (delay) => network => network.Route("c", "b", r => r.Probability(0.3).After(delay))),
        Gen.Const<Func<NetworkModel, NetworkModel>>(network => network
            .Route("b", "c", r => r.When(VisitOutcome.Blocked))
            .Route("c", "b", r => r.When(VisitOutcome.Blocked).Probability(0.9).KeepSize())),
        Law(1).Select(Func<NetworkModel, NetworkModel> (delay) => network =>
            network.Route("a", "c", r => r.When(VisitOutcome.Blocked).Probability(0.7).After(delay).Becomes("x"))),
        Picks.Select(Func<NetworkModel, NetworkModel> (pick) => network =>
            network.Route("a", ["a", "b"], pick, r => r.When(VisitOutcome.Abandoned).Probability(0.6))));

    private Gen<QueueModel> RichStation() => Gen.Select(
        Gen.OneOf<Dist>(Law(0.5), Law(1)), Law(1), RichRules, Gen.Int[1, 3], Gen.OneOf(RichFeatures(), Features().Select(old => old.Add)).Array[0, 7],
        (forX, forY, rule, servers, features) => features.Aggregate(
            Model.Queue().Service(forX).Class("x", c => c).Class("y", c => c.Service(forY)).Servers(servers).Discipline(rule), Unless));

    private Gen<Change> RichFeatures() => Gen.OneOf<Change>(
        Gen.Int[1, 2].Select(Change (servers) => queue => queue
            .Pool("p", p => p.Servers(servers).Serves("x", speed: 2))
            .Pool("q", p => p.Serves("y").Serves("x", speed: 0.5))),
        Gen.Const<Change>(queue => queue
            .Pool("p", p => p.Servers(Schedule.Steps((0, 2), (3 * unit, 0)).Repeat(8 * unit)))
            .Pool("q", p => p.Servers(Schedule.Steps((0, 0), (2 * unit, 1)).Repeat(8 * unit)).Speed(2))),
        Law(0.5).Select(Change (times) => queue => queue.Class("y", c => c.WrapUp(times))),
        Law(0.5).Select(Change (times) => queue => queue.Changeover(times)),
        Law(1).Select(Change (times) => queue => queue.Vacations(times)),
        Gen.Select(Gen.Int[1, 3], Gen.Int[0, 2], Change (least, more) => queue => queue.ServeInBatches(least, least + more)),
        Gen.Const<Change>(queue => queue.Speed(present => present % 3 == 0 ? 0.5 : present)),
        Picks.Select(Change (pick) => queue => queue.SeparateLines(pick)),
        Gen.Const<Change>(queue => queue.Servers(Schedule.Steps((0, 3), (5 * unit, 1)).Repeat(9 * unit))),
        Gen.Int[0, 2].Select(Change (places) => queue => queue.WaitingRoom(places)),
        Gen.Int[0, 2].Select(Change (places) => queue => queue.Class("y", c => c.WaitingRoom(places))),
        Gen.Int[1, 3].Select(Change (places) => queue => queue.Class("x", c => c.Capacity(places))),
        Gen.Const<Change>(queue => queue.Class("y", c => c.Balking(present => present > 1 ? 0.5 : 0))),
        Law(1).Select(Change (delay) => queue => queue.Retries(delay, probability: 0.7)),
        Gen.Const<Change>(queue => queue.Retries(retry => Dist.Uniform(0, retry * unit), atMost: 2, when: VisitOutcome.Blocked)),
        Law(1).Select(Change (wait) => queue => queue.Class("y", c => c.Becomes("x", wait))));
}
