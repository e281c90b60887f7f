using CsCheck;
using static QueueLab.Measure;
using Change = System.Func<QueueLab.QueueModel, QueueLab.QueueModel>;

namespace QueueLab.Tests;

/// <summary>Wherever a formula answers for a random mix of features, a simulation must agree.</summary>
public partial class AgreementTests
{
    private static readonly Dist Memoryless = Dist.Exponential(mean: 1);

    private static readonly Dist[] Others =
        [Dist.Constant(1), Dist.Uniform(0.2, 1.8), Dist.Empirical([0, 0.5, 0.5, 3]), Dist.Mixture((0.5, Dist.Constant(1)), (0.5, Dist.Uniform(0, 2)))];

    private static readonly Discipline[] Rules =
    [
        Discipline.LastCome, Discipline.Random, Discipline.ShortestFirst, Discipline.LongestFirst, Discipline.ShortestRemaining,
        Discipline.ProcessorSharing, Discipline.Priority, Discipline.PreemptivePriority,
    ];

    private static readonly Measure[] Measures =
    [
        Wait, TimeInSystem, QueueLength, InSystem, Utilization, Throughput, Blocked,
        Abandoned, Late(0), Late(0.7), Wait.Exceeds(0), Wait.Exceeds(0.7), Wait.Moment(2),
        TimeInSystem.Exceeds(1.7), TimeInSystem.Moment(2), InSystem.Exceeds(0), InSystem.Moment(2), QueueLength.Exceeds(1), QueueLength.Moment(2),
    ];

    // In each list the simplest choice comes first, so a failure shrinks towards a plain queue.
    private static readonly Gen<Dist> Laws = Gen.Frequency<Dist>((2, Gen.Const(Memoryless)), (1, Gen.OneOf(Others)));

    [Fact]
    public void Queues_in_steady_state() => Check(120, 600, SingleQueues(ends: false).Select(queue =>
        Example(queue, [.. Measures, .. Measures.Select(measure => measure.OfClass("b"))])));

    [Fact]
    public void Queues_with_an_end()
    {
        Measure[] overTime =
        [
            .. Measures, .. Measures.Select(measure => measure.During(1.3, 5.1)),
            InSystem.AtTime(0), InSystem.AtTime(2.7), QueueLength.AtTime(8).Exceeds(0),
        ];
        var queues = SingleQueues(ends: true);
        Check(70, 400, Gen.Frequency<(Model, Measure[])>(
            (2, queues.Select(queue => Example(() => queue().Until(8), overTime))),
            (1, queues.Select(queue => Example(() => queue().FirstCustomers(12), Measures)))));
    }

    [Fact]
    public void Networks()
    {
        var stations = Stations(Gen.Int[1, 2], percentRuled: 40).Select(station => station.Queue);
        var away = Gen.OneOf(Memoryless, Dist.Constant(0), Dist.Uniform(1, 3));
        var sources = Gen.OneOf<Change>(
            Laws.Select(Change (gaps) => queue => queue.Arrivals(gaps).ArrivalRate(0.25)),
            Gen.Const<Change>(queue => queue.Class("a", c => c.ArrivalRate(0.1)).Class("b", c => c.ArrivalRate(0.15))),
            Gen.Const<Change>(queue => queue.Population(4, Memoryless)),
            Gen.Select(Gen.Int[1, 5], away, Change (size, law) => queue => queue.Population(size, law)));
        var lastStations = Gen.OneOf<QueueModel>(Gen.Const(Model.Queue().Service(Dist.Constant(0))), stations);
        var desk = Model.Queue().Service(Memoryless);
        var forks = Gen.Frequency<Func<NetworkModel, NetworkModel>>(
            (5, network => network.Route("x", "z", 0.3)),
            (1, network => network.Station("y", desk).Station("z", desk).RouteToShortest("x", ["y", "z"], 0.3)));
        Measure[] measures =
        [
            .. Measures,
            .. Measures.Select(measure => measure.AtStation("y")),
            .. Measures.Select(measure => measure.AtStation("x").OfClass("b")),
        ];
        Check(50, 300, Gen.Select(sources, stations, stations, lastStations, Gen.OneOf(0, 0.4), forks, (source, x, y, z, back, fork) =>
            Example(
                () => fork(Model.Network().Station("x", source(x)).Station("y", y).Station("z", z)
                    .Route("x", "y", 0.5).Route("y", "y", 0.3).Route("y", "x", back)),
                measures)));
    }

    private static void Check(int cases, int leastCompared, Gen<(Model Model, Measure[] Measures)> examples)
    {
        int compared = 0;
        examples.Holds(
            (example, seed) =>
            {
                var model = example.Model;
                Measure[] known = [.. example.Measures.Where(measure => Allowed(() => model.TryExact(measure, out _)))];

                // The servers on duty are known even where a run finds that the queue has no steady state.
                bool onlyDuty = known.All(measure => measure.Name.StartsWith(OnDuty.Name, StringComparison.Ordinal));
                SimulationResult Run() => Simulated(model, known, seed);
                if (known.Length == 0 || (onlyDuty ? Allowed(Run) : Run()) is not { } result)
                {
                    return;
                }

                compared += known.Length;
                Assert.All(known, measure => Assert.True(
                    Math.Abs(result[measure].Value - model.Exact(measure))
                        <= 4.5 * result[measure].StandardError + 1e-9,
                    $"{measure.Name} is {model.Exact(measure)} by formula, but {result[measure]} by simulation, in\n{model}"));
            },
            cases);
        Assert.True(compared >= leastCompared, $"Only {compared} values had a formula.");
    }

    /// <summary>A model that is refused has nothing to measure.</summary>
    private static (Model, Measure[]) Example(Func<Model> make, Measure[] measures) =>
        Allowed(make) is { } model ? (model, measures) : (null, []);

    /// <summary>These loads settle within a hundred customers, so no pilot is needed.</summary>
    private static SimulationResult Simulated(Model model, Measure[] measures, int seed)
    {
        var study = model.Simulate(measures).Customers(40_000).Seed(seed).Threads(1);
        return (model.Profile.IsTerminating ? study : study.WarmUp(100)).Run();
    }

    /// <summary>The default where the library refuses a mix of features, or a measure, as having no meaning.</summary>
    private static T Allowed<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (Exception refusal) when (refusal.GetType() == typeof(InvalidOperationException) || refusal.GetType() == typeof(ArgumentException))
        {
            return default!;
        }
    }

    private static Gen<(QueueModel Queue, int Servers)> Stations(Gen<int> servers, int percentRuled)
    {
        var rules = Gen.Frequency<Discipline>((100 - percentRuled, Gen.Const(Discipline.FirstCome)), (percentRuled, Gen.OneOf(Rules)));
        return Gen.Select(servers, Gen.Frequency((9, false), (1, true)), Laws, rules, (count, isInfinite, service, rule) =>
        {
            var queue = Model.Queue().Service(service).Discipline(rule);
            return (isInfinite ? queue.InfiniteServers() : queue.Servers(count), count);
        });
    }

    /// <summary>A queue is made only when it is asked for, since the library may refuse its mix of features.</summary>
    private static Gen<Func<QueueModel>> SingleQueues(bool ends) =>
        from station in Stations(Gen.Frequency((3, 1), (1, 2), (1, 3)), percentRuled: ends ? 25 : 55)
        from load in Property.Between(0.35, 0.6).WithoutShrinking()
        from queue in Gen.Select(
            Sources(station.Servers, station.Servers * load, ends),
            Gen.Frequency((33, 0), (40, 1), (20, 2), (7, 3)).SelectMany(count => Features(station.Servers).Array[count]),
            Func<QueueModel> (source, features) => () => source(station.Queue).After(features))
        select queue;

    private static Gen<Change> Sources(int servers, double rate, bool ends)
    {
        var schedule = Schedule.Steps((0, rate), (1, 0), (1.5, 3 * rate)).Repeat(3);
        var secondClasses = Gen.OneOf<Change>(
            queue => queue.ArrivalRate(2 * rate / 3),
            queue => queue.ArrivalRate(rate).Service(Dist.Uniform(0, 1)));
        var classes = secondClasses.Select(Change (b) => queue => queue.Class("a", c => c.ArrivalRate(rate / 3)).Class("b", b));
        var away = Gen.OneOf(Dist.Exponential(mean: 4), Dist.Uniform(2, 6));
        return Gen.Frequency<Change>(
            (3, Gen.Const<Change>(queue => queue.ArrivalRate(rate))),
            (1, Gen.OneOf(Others).Select(Change (gaps) => queue => queue.Arrivals(gaps).ArrivalRate(rate))),
            (1, Gen.Const<Change>(queue => queue.ArrivalRate(rate / 1.5).Batches(Dist.Empirical([0, 1, 2, 3])))),
            (1, away.Select(Change (law) => queue => queue.Population(servers + 3, law))),
            (3, ends ? Gen.Const<Change>(queue => queue.ArrivalRate(schedule)) : classes));
    }

    private static Gen<Change> Features(int servers)
    {
        var patience = Gen.OneOf(Memoryless, Dist.Exponential(mean: 3), Dist.Constant(1.5), Dist.Uniform(0, 2));
        var lives = Gen.Frequency((2, Dist.Exponential(mean: 5)), (1, Dist.Constant(5)));
        return Gen.Frequency<Change>(
            (3, Gen.OneOf(0, 2).Select(Change (places) => queue => queue.WaitingRoom(places))),
            (3, Gen.Const<Change>(queue => queue.Balking(present => present / (present + 3.0)))),
            (3, patience.Select(Change (law) => queue => queue.Patience(law))),
            (3, Gen.Select(lives, Gen.Bool, Change (life, onlyWhileBusy) => queue => queue.Breakdowns(life, Dist.Uniform(0, 1), onlyWhileBusy))),
            (3, Gen.Const<Change>(queue => queue.StartWith(servers))),
            (1, Gen.Const<Change>(queue => queue.Servers(Schedule.Steps((0, servers), (2, servers + 1)).Repeat(3)))));
    }
}
