using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>A system whose long-run values are known from a Markov chain or a closed form that is not the library's.</summary>
internal sealed record RicherSystem(string Name, string Feature, Model Model, params (Measure Measure, double Truth)[] Values)
{
    /// <summary>The budget at which its coverage is measured.</summary>
    public double Customers { get; init; } = 1e5;
}

/// <summary>Pools, retries, batches, balancers and the like, each with every value that is known of it.</summary>
internal static class RicherSystems
{
    private static readonly QueueModel Queue = Model.Queue();
    private static readonly QueueModel Server = Queue.ServiceRate(1);

    public static IReadOnlyList<RicherSystem> All { get; } =
    [
        .. Skills(), .. WrapUps(), .. Retrials(), .. ClassChanges(), .. Batches(), .. Absences(), .. Routes(),
        .. Sharing(), .. Rates(), .. ProcessSystems.All(),
    ];

    private static Dist Rate(double rate) => Dist.Exponential(rate: rate);

    /// <summary>A lone station with a name, so that its visits can be measured.</summary>
    private static NetworkModel Named(QueueModel queue) => Model.Network().Station("s", queue);

    private static IEnumerable<RicherSystem> Skills()
    {
        var centre = Queue
            .Class("A", c => c.ArrivalRate(2).ServiceRate(1).Patience(Rate(0.5)))
            .Class("B", c => c.ArrivalRate(1.2).ServiceRate(1.1).Patience(Rate(0.8)))
            .Pool("P1", p => p.Servers(2).Serves("A"))
            .Pool("P2", p => p.Servers(2).Serves("B").Serves("A", speed: 0.7));

        // The wait over all arrivals follows from Little's law.
        (Measure, double)[] OfClass(string name, double rate, double waiting, double abandoned, double all, double served, double level) =>
        [
            (QueueLength.OfClass(name), waiting), (Abandoned.OfClass(name), abandoned), (QueueLength.OfClass(name) / rate, all),
            (Wait.OfClass(name), served), (ServiceLevel(0.5).OfClass(name), level),
        ];

        (Measure, double)[] Busy(double first, double secondOnB, double secondOnA) =>
        [
            (2 * Utilization.InPool("P1").OfClass("A"), first),
            (2 * Utilization.InPool("P2").OfClass("B"), secondOnB),
            (2 * Utilization.InPool("P2").OfClass("A"), secondOnA),
        ];

        yield return new(
            "skills, by priority", "skills", centre.Discipline(Discipline.Priority),
            [
                .. OfClass("A", 2, 0.35991131, 0.089977827, 0.179955655, 0.155232935, 0.802265634),
                .. OfClass("B", 1.2, 0.35555183, 0.237034553, 0.296293191, 0.248289464, 0.617807846),
                .. Busy(1.361624324, 0.832325942, 0.654885745),
            ]);
        yield return new(
            "skills, longest waiting", "skills", centre.WaitingRoom(5),
            [
                .. OfClass("A", 2, 0.295843345, 0.073960836, 0.147921673, 0.132685606, 0.823047757),
                .. OfClass("B", 1.2, 0.386514891, 0.257676594, 0.322095743, 0.2711217, 0.574735138),
                .. Busy(1.347588335, 0.797563025, 0.689652402),
                (Blocked.OfClass("A"), 0.010866656), (Blocked.OfClass("B"), 0.011223966),
            ]);
    }

    private static IEnumerable<RicherSystem> WrapUps() =>
    [
        new(
            "wrap-up, one agent", "wrap-up", Server.ArrivalRate(0.5).WrapUp(Dist.Constant(0.5)),
            (Wait, 3.25), (TimeInSystem, 4.25), (QueueLength, 1.625), (InSystem, 2.125), (Late(0), 0.75), (Utilization, 0.5), (WrappingUp, 0.25)),
        new(
            "wrap-up, with trunks", "wrap-up", Server.ArrivalRate(2.2).Servers(3).Capacity(6).WrapUp(Rate(2.5)).Patience(Rate(0.4)),
            (Blocked, 0.050852101), (Abandoned, 0.151168703), (QueueLength, 0.831427869), (QueueLength / 2.2, 0.377921758),
            (Wait, 0.375487433), (ServiceLevel(0.5), 0.553634528), (3 * Utilization, 1.755554231), (3 * WrappingUp, 0.702221692)),
    ];

    private static IEnumerable<RicherSystem> Retrials() =>
    [
        new(
            "retrials, one server", "retrials", Server.ArrivalRate(0.6).WaitingRoom(0).Retries(Rate(0.8)),
            (InOrbit, 2.025), (Wait, 3.375), (TimeInSystem, 4.375), (Utilization, 0.6), (Attempts, 3.7), (Attempts.Is(1), 0.4)),
        new(
            "retrials, after abandoning", "retrials",
            Named(Server.ArrivalRate(1.9).Servers(2).WaitingRoom(3).Patience(Rate(0.5))
                .Retries(Rate(0.4), probability: 0.8, when: VisitOutcome.Blocked)
                .Retries(Rate(0.4), probability: 0.6, when: VisitOutcome.Abandoned)),
            (Blocked + Abandoned, 0.141625758), (Attempts, 1.318255587), (Attempts * Abandoned.AtStation("s"), 0.248247444),
            (Attempts * Blocked.AtStation("s"), 0.211633901), (InOrbit, 1.511714039), (QueueLength.AtStation("s"), 0.943340287),
            (QueueLength.AtStation("s") / 1.9, 0.496494888), (2 * Utilization, 1.63091106)),
    ];

    private static IEnumerable<RicherSystem> ClassChanges() =>
    [
        new(
            "class change, re-entrant", "class change",
            Model.Network()
                .Station("bench", Queue.Discipline(Discipline.ProcessorSharing)
                    .Class("raw", c => c.ArrivalRate(0.5).ServiceRate(2.5))
                    .Class("baked", c => c.Service(Dist.Constant(1))))
                .Station("oven", Queue.Service(Dist.Exponential(mean: 1.2)))
                .Route("bench", "oven", ofClass: "raw")
                .Route("oven", "bench", r => r.Becomes("baked")),
            (InSystem.AtStation("bench").OfClass("raw"), 0.666666667), (InSystem.AtStation("bench").OfClass("baked"), 1.666666667),
            (InSystem.AtStation("oven"), 1.5), (TimeInSystem.AtStation("bench").OfClass("raw"), 1.333333333),
            (TimeInSystem.AtStation("bench").OfClass("baked"), 3.333333333), (TimeInSystem, 7.666666667)),
        new(
            "class change, while waiting", "class change",
            Server.Servers(2).Discipline(Discipline.Priority)
                .Class("urgent", c => c.ArrivalRate(0.5))
                .Class("routine", c => c.ArrivalRate(1).Becomes("urgent", Rate(0.4))),
            (QueueLength.OfClass("urgent"), 1.055424248), (QueueLength.OfClass("routine"), 0.873147181),
            (Throughput.ArrivedAs("routine").OfClass("urgent") / Throughput.ArrivedAs("routine"), 0.349258872),
            (Wait.ArrivedAs("urgent"), 0.849140695), (Wait.ArrivedAs("routine"), 1.504001081), (Wait, 1.285714286)),
    ];

    private static IEnumerable<RicherSystem> Batches() =>
    [
        new(
            "batches of 3 to 5", "batch service", Server.ArrivalRate(3).ServeInBatches(3, 5),
            (Wait, 1.392870738), (TimeInSystem, 2.392870738), (QueueLength, 4.178612215), (Utilization, 0.771443046), (BatchSize, 3.888815919)),
        new(
            "batches in an oven", "batch service", Queue.ArrivalRate(1.4).Service(Dist.Constant(2)).ServeInBatches(2, 4),
            (Wait, 1.318759465), (TimeInSystem, 3.318759465), (QueueLength, 1.846263251), (Utilization, 0.925077808), (BatchSize, 3.026772423)),
    ];

    private static IEnumerable<RicherSystem> Absences()
    {
        var machine = Queue.ArrivalRate(0.6).Service(Dist.Erlang(phases: 2, mean: 1));
        yield return new(
            "set-up after idling", "set-ups and vacations", machine.Setup(Dist.Constant(2)),
            (Wait, 2.579545455), (TimeInSystem, 3.579545455), (QueueLength, 1.547727273), (Utilization, 0.6), (SettingUp, 0.218181818));
        yield return new(
            "vacations", "set-ups and vacations", machine.Vacations(Dist.Uniform(1, 3)),
            (Wait, 2.208333333), (TimeInSystem, 3.208333333), (QueueLength, 1.325), (Utilization, 0.6), (OnVacation, 0.4));
        yield return new(
            "scaling to zero", "autoscaling", Server.ArrivalRate(1.5).Servers(3).Setup(Rate(0.5)),
            (Wait, 1.240395809), (TimeInSystem, 2.240395809), (QueueLength, 1.860593714), (3 * Utilization, 1.5), (3 * SettingUp, 0.757530559));
    }

    private static IEnumerable<RicherSystem> Routes() =>
    [
        new(
            "round robin", "routing", Server.ArrivalRate(2.4).Servers(3).SeparateLines(Pick.RoundRobin),
            (Wait, 2.459422848), (TimeInSystem, 3.459422848), (InSystem, 8.302614836), (Late(0), 0.710934441)),
        new(
            "weighted round robin", "routing",
            Model.Network()
                .Station("door", Queue.ArrivalRate(2.1).Service(Dist.Constant(0)))
                .Station("1", Queue.ServiceRate(2))
                .Station("2", Server)
                .Route("door", ["1", "1", "2"], Pick.RoundRobin),
            (Wait, 1.077395199), (TimeInSystem, 1.744061866), (InSystem, 3.662529918), (Late(0), 0.633408437),
            (Wait.AtStation("1"), 0.937229124), (Wait.AtStation("2"), 1.357727349)),
        new(
            "the shortest of two", "routing", Server.ArrivalRate(2.8).Servers(4).SeparateLines(Pick.ShortestOf(2)),
            (Wait, 0.798357975), (TimeInSystem, 1.798357975), (InSystem, 5.035402329), (Late(0), 0.518959528)),
    ];

    private static IEnumerable<RicherSystem> Sharing() =>
    [
        new(
            "limited sharing", "limited and weighted sharing",
            Queue.ArrivalRate(0.6).Service(Dist.Mixture((0.8, Rate(2)), (0.2, Dist.Exponential(mean: 3)))).Discipline(Discipline.Sharing(limit: 2)),
            (TimeInSystem, 3.353782291), (InSystem, 2.012269374), (InSystem.Is(0), 0.4),
            (InSystem - InSystem.Exceeds(0) - InSystem.Exceeds(1), 1.041177124)),
        new(
            "sharing weighted by class", "limited and weighted sharing",
            Queue.Class("A", c => c.ArrivalRate(0.6).ServiceRate(2)).Class("B", c => c.ArrivalRate(0.2).ServiceRate(0.5))
                .Discipline(Discipline.Sharing(weight: job => job.Class == "A" ? 3 : 1, perClass: true)),
            (TimeInSystem.OfClass("A"), 0.956927525), (TimeInSystem.OfClass("B"), 7.198971023),
            (InSystem.OfClass("A"), 0.574156515), (InSystem.OfClass("B"), 1.439794205)),
    ];

    private static IEnumerable<RicherSystem> Rates() =>
    [
        new(
            "speed by the number present", "load-dependent service", Server.ArrivalRate(1.4).Speed(present => Math.Min(2, 0.75 + 0.25 * present)),
            (InSystem, 3.604303164), (TimeInSystem, 2.57450226), (InSystem.Is(0), 0.107134694)),
        new(
            "calm and bursts", "Markov-modulated arrivals", Server.ArrivalRate(Schedule.Switching((0.4, Rate(0.1)), (1.4, Rate(0.3)))),
            (InSystem, 2.864036579), (Utilization, 0.65), (Wait, 3.406210121), (TimeInSystem, 4.406210121), (Late(0), 0.721592122)),
    ];
}
