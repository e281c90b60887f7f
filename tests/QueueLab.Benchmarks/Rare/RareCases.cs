namespace QueueLab.Benchmarks;

/// <summary>A rare event whose value is known apart from the library.</summary>
internal sealed record RareCase(string Name, Model Model, Measure Measure, Func<double> Exact)
{
    /// <summary>Whether it is split although a tilt applies.</summary>
    public bool IsForcedToSplit { get; init; }

    public RareCase Split => this with { Name = $"{Name}, split", IsForcedToSplit = true };

    public SimulationStudy Study => IsForcedToSplit
        ? Model.Simulate(Measure).RareEvents().WithoutTilting()
        : Model.Simulate(Measure).RareEvents();
}

/// <summary>Service has a mean of 1 unless a case says otherwise. A capacity counts those in service.</summary>
internal static class RareCases
{
    /// <summary>
    /// Lone first-come queues. The values are from their closed forms, and from the Erlang (1909) series for M/D/1.
    /// </summary>
    public static RareCase[] Tilted { get; } =
    [
        new("M/M/1/30 loss", Markov(0.5).Capacity(30), Measure.Blocked, () => 4.656613e-10),
        new("M/M/1/116 loss", Markov(0.8).Capacity(116), Measure.Blocked, () => 1.146749e-12),
        new("M/M/1/240 loss", Markov(0.9).Capacity(240), Measure.Blocked, () => 1.042803e-12),
        new("M/M/10/60 loss", Markov(7).Servers(10).Capacity(60), Measure.Blocked, () => 1.196328e-9),
        new("M/M/100/140 loss", Markov(70).Servers(100).Capacity(140), Measure.Blocked, () => 8.771940e-11),
        new("M/M/10 wait over 6", Markov(7).Servers(10), Measure.Wait.Exceeds(6), () => 3.376962e-9),
        new("M/M/100 wait over 0.8", Markov(80).Servers(100), Measure.Wait.Exceeds(0.8), () => 2.210914e-9),
        new("M/D/1 wait over 30", Queue(0.7, Dist.Constant(1)), Measure.Wait.Exceeds(30), () => 1.264552e-9),
        new("M/D/1 wait over 130", Queue(0.9, Dist.Constant(1)), Measure.Wait.Exceeds(130), () => 1.883156e-12),
        new(
            "M/H2/1 wait over 120",
            Queue(0.5, Dist.HyperExponential(1, scv: 4)),
            Measure.Wait.Exceeds(120),
            () => 6.915942e-9),
        new(
            "M/H2/1 wait, 99.9999% quantile",
            Queue(0.5, Dist.HyperExponential(1, scv: 4)),
            Measure.Wait.Quantile(0.999999),
            () => 86.37428),
        new(
            "E2/M/3/30 loss",
            Markov(2).Arrivals(Dist.Erlang(2, mean: 0.5)).Servers(3).Capacity(30),
            Measure.Blocked,
            ErlangGapsLoss),
        new("D/M/1 wait over 40", Markov(1).Arrivals(Dist.Constant(1.5)), Measure.Wait.Exceeds(40), ConstantGapsWait),
        new(
            "M/E2/2 count over 29",
            Queue(1.2, Dist.Erlang(2, mean: 1)).Servers(2),
            Measure.InSystem.Exceeds(29),
            ErlangServersCount),
    ];

    /// <summary>The values for heavy tails are from the chain embedded at departures.</summary>
    public static RareCase[] Split { get; } =
    [
        new("tandem, 30 at the slower", Line(0.5, 1.5, 1), Count("2", 29), () => Math.Pow(0.5, 30)),
        new("tandem, 20 at the faster", Line(1, 2, 3), Count("2", 19), () => Math.Pow(3, -20)),
        new("priority, low wait over 90", Priorities(), Measure.Wait.OfClass("low").Exceeds(90), () => 3.356999e-9),
        new(
            "M/lognormal/1/80 loss",
            Queue(0.5, Dist.LogNormal(mean: 1, sd: 1)).Capacity(80),
            Measure.Blocked,
            () => 7.28081e-10),
        new(
            "M/Lomax/1/80 loss",
            Queue(0.5, Dist.Pareto(shape: 8, minimum: 7).Shift(-7)).Capacity(80),
            Measure.Blocked,
            () => 1.9554e-10),
        new("hidden slow branch", Queue(0.5, SlowBranch).Capacity(30), Measure.Blocked, () => 2.91988e-8),
        new("three stations, 20 at the last", Line(1, 4, 3, 2.5), Count("3", 19), () => Math.Pow(0.4, 20)),
        new(
            "feedback, 25 at the second",
            Line(0.3, 2, 1).Route("2", "1", 0.25),
            Count("2", 24),
            () => Math.Pow(0.4, 25)),
        new(
            "patience, abandoned",
            Markov(4).Servers(20).Patience(Dist.Exponential(mean: 2)),
            Measure.Abandoned,
            Abandoned),
        new(
            "until 40, loss",
            Markov(0.5).Capacity(22).Until(40),
            Measure.Blocked,
            () => Room(22).Until(40, (n, _) => n == 22 ? 1 : 0).Average),
        new("tandem time, 99.99999% quantile", Line(1, 2, 3), Measure.TimeInSystem.Quantile(1 - 1e-7), TandemQuantile),
        new("E2 gaps into a tandem, loss", ErlangGapsTandem(), Measure.Blocked, ErlangGapsLossAlone),
    ];

    /// <summary>No constant or score was chosen with these in view.</summary>
    public static RareCase[] Untuned { get; } =
    [
        new(
            "untuned: breakdowns, loss",
            Markov(0.4).Capacity(50).Breakdowns(Mean(50), Mean(5)),
            Measure.Blocked,
            BreakdownLoss),
        new(
            "untuned: batches, count over 59",
            Markov(0.25).Batches(Dist.Discrete([1.0, 3], [0.5, 0.5])),
            Measure.InSystem.Exceeds(59),
            BatchCount),
        new("untuned: loss at a second station", LossyTandem(), Measure.Blocked, LossyTandemLoss),
    ];

    public static IEnumerable<RareCase> All => [.. Tilted, .. Split, .. Untuned, .. Tilted.Select(one => one.Split)];

    private static Dist SlowBranch => Dist.Mixture((1 - 1e-9, Mean(1)), (1e-9, Mean(100)));

    public static RareCase Named(string name) => All.Single(one => one.Name == name);

    public static QueueModel Markov(Quantity arrivalRate) => Model.Queue().ArrivalRate(arrivalRate).ServiceRate(1);

    /// <summary>Exponential stations named "1", "2" and so on.</summary>
    public static NetworkModel Line(Quantity arrivalRate, params double[] rates)
    {
        var line = Model.Network().Station("1", Markov(arrivalRate).ServiceRate(rates[0]));
        for (int station = 2; station <= rates.Length; station++)
        {
            line = line.Station($"{station}", Model.Queue().ServiceRate(rates[station - 1]))
                .Route($"{station - 1}", $"{station}");
        }

        return line;
    }

    public static Measure Count(string station, int limit) => Measure.InSystem.AtStation(station).Exceeds(limit);

    private static Dist Mean(double mean) => Dist.Exponential(mean: mean);

    private static QueueModel Queue(double arrivalRate, Dist service) =>
        Model.Queue().ArrivalRate(arrivalRate).Service(service);

    private static QueueModel Priorities() => Model.Queue()
        .Class("high", high => high.ArrivalRate(0.3).ServiceRate(1))
        .Class("low", low => low.ArrivalRate(0.3).ServiceRate(1))
        .Discipline(Discipline.Priority);

    /// <summary>Only its first station loses anyone.</summary>
    private static NetworkModel ErlangGapsTandem() => Model.Network()
        .Station("1", Markov(1).Arrivals(Dist.Erlang(2, mean: 2)).Capacity(20))
        .Station("2", Model.Queue().ServiceRate(2))
        .Route("1", "2");

    private static NetworkModel LossyTandem() => Model.Network()
        .Station("1", Markov(1).ServiceRate(4))
        .Station("2", Model.Queue().ServiceRate(2.5).Capacity(22))
        .Route("1", "2")
        .LoseWhenFull();

    /// <summary>The first station's departures are Poisson (Burke 1956), so the second is M/M/1/22.</summary>
    private static double LossyTandemLoss() => 0.6 * Math.Pow(0.4, 22) / (1 - Math.Pow(0.4, 23));

    private static SmallChain Room(int places) =>
        new((n, _) => [(n + 1, 0, n < places ? 0.5 : 0), (n - 1, 0, n > 0 ? 1 : 0)]);

    private static double ErlangGapsLoss() => ErlangGapsLoss(rate: 2, servers: 3, places: 30);

    private static double ErlangGapsLossAlone() => ErlangGapsLoss(rate: 0.5, servers: 1, places: 20);

    /// <summary>Arrivals come from the second phase of a gap, which lasts half of the time.</summary>
    private static double ErlangGapsLoss(double rate, int servers, int places) =>
        new SmallChain(
            (n, phase) => [(Math.Min(n + phase, places), 1 - phase, 2 * rate), (n - 1, phase, Math.Min(n, servers))])
            .Mean((n, phase) => n == places ? 2 * phase : 0);

    /// <summary>σ exp(-(1 - σ)t), where σ = exp(-(1 - σ)a).</summary>
    private static double ConstantGapsWait()
    {
        double root = Enumerable.Range(0, 500).Aggregate(0.0, (sigma, _) => Math.Exp(-1.5 * (1 - sigma)));
        return root * Math.Exp(-40 * (1 - root));
    }

    /// <summary>
    /// The second count is of the services in their last phase. The chain is cut where under 1e-9 of the share is left.
    /// </summary>
    private static double ErlangServersCount() =>
        new SmallChain(
            (n, last) =>
            [
                (n + 1, last, n < 70 ? 1.2 : 0),
                (n, last + 1, 2 * (Math.Min(n, 2) - last)),
                (n - 1, last - 1, 2 * last),
            ])
            .Mean((n, _) => n > 29 ? 1 : 0);

    private static double Abandoned() =>
        new SmallChain((n, _) => [(n + 1, 0, n < 60 ? 4 : 0), (n - 1, 0, Math.Min(n, 20) + Math.Max(0, n - 20) / 2.0)])
            .Mean((n, _) => Math.Max(0, n - 20) / 2.0 / 4);

    /// <summary>
    /// The two times are independent exponentials of rates 1 and 2 (Reich 1957), with the tail 2y - y², y = exp(-t).
    /// </summary>
    private static double TandemQuantile() => -Math.Log(1e-7 / (1 + Math.Sqrt(1 - 1e-7)));

    /// <summary>A server that is down holds no customer, but has its place.</summary>
    private static double BreakdownLoss() =>
        new SmallChain(
            (n, down) =>
            [
                (n + 1, down, n < 50 ? 0.4 : 0),
                (n - 1, down, n > 0 ? 1 - down : 0),
                (n, 1 - down, down == 1 ? 0.2 : 0.02),
            ])
            .Mean((n, _) => n == 50 ? 1 : 0);

    private static double BatchCount() =>
        new SmallChain(
            (n, _) => [(n + 1, 0, n < 130 ? 0.125 : 0), (n + 3, 0, n < 130 ? 0.125 : 0), (n - 1, 0, n > 0 ? 1 : 0)])
            .Mean((n, _) => n > 59 ? 1 : 0);
}
