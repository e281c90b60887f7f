namespace QueueLab.Benchmarks;

/// <summary>Pairs of a model and a study that between them use every engine, feature, estimator and stopping rule.</summary>
internal static class GoldenCases
{
    private static readonly Parameter Rate = new("rate", 0.7);
    private static readonly Parameter Speed = new("speed", 1);
    private static readonly Parameter Agents = new("agents", 3);

    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(Speed);
    private static readonly QueueModel Pair = Desk.ArrivalRate(2 * Rate).Servers(2);
    private static readonly Dist Measured = Dist.Empirical(Enumerable.Range(0, 60).Select(i => 0.4 + i / 50.0));
    private static readonly Dist Life = Dist.Exponential(rate: Rate);

    private static readonly QueueModel Centre = Model.Queue().ArrivalRate(4 * Rate)
        .Service(Dist.LogNormal(mean: 1, sd: 0.8)).Servers(Agents)
        .Patience(Dist.Exponential(mean: 2)).WaitingRoom(6);

    private static readonly QueueModel Day = Centre
        .ArrivalRate(Schedule.Steps((0, 1), (10, 4), (20, 2)))
        .Servers(Schedule.Steps((0, 2), (10, 4), (20, 1)))
        .StartWith(3).Until(time: 30);

    private static readonly QueueModel Clinic = Model.Queue().Servers(2)
        .Class("urgent", c => c.ArrivalRate(0.4).Service(Dist.Erlang(phases: 2, mean: 1)))
        .Class("routine", c => c.Arrivals(Dist.Uniform(0.5, 1.5)).ServiceRate(1));

    private static readonly NetworkModel Shop = Model.Network()
        .Station("cut", Desk)
        .Station("weld", Model.Queue().ServiceRate(0.6).Servers(2))
        .Station("check", Model.Queue().Service(Dist.Triangular(0.3, 0.6, 1.2)))
        .Route("cut", "weld").Route("weld", "check").Route("check", "weld", probability: 0.15);

    private static readonly NetworkModel Tight = Model.Network()
        .Station("first", Desk.WaitingRoom(4))
        .Station("second", Model.Queue().ServiceRate(1).WaitingRoom(1))
        .Route("first", "second");

    private static readonly NetworkModel Balanced = Model.Network()
        .Station("door", Pair.Service(Dist.Constant(0)).InfiniteServers())
        .Station("left", Model.Queue().ServiceRate(1))
        .Station("right", Model.Queue().ServiceRate(0.9))
        .RouteToShortest("door", ["left", "right"]);

    private static readonly ReliabilityModel Plant = Model.Reliability(Block.Series(
        Block.Parallel(Block.Part("a", Life), Block.Part("b", Dist.Weibull(shape: 2, scale: 2))),
        Block.Standby(0.9, Block.Part("c", Life), Block.Part("d", Life))));

    private static readonly CustomModel Stall = Model.Custom(run => Math.Min(3, run.Draw(Life, "demand")));

    public static IReadOnlyDictionary<string, Func<Displayable>> All { get; } =
        new[] { Stations(), Networks(), OtherModels(), Curves(), Derivatives(), Goals(), OtherStudies() }
            .SelectMany(cases => cases).ToDictionary();

    private static Dictionary<string, Func<Displayable>> Stations() => new()
    {
        ["M/M/1 to a precision"] = () => Desk.Simulate(Measure.Wait, Measure.Utilization).Run(),
        ["M/G/2 without controls"] = () => Pair.Service(Dist.LogNormal(mean: 1, sd: 2))
            .Simulate(Measure.Wait, Measure.InSystem, Measure.Late(1)).VarianceReduction(false).Customers(4e5).Run(),
        ["Quantile"] = () => Desk.Simulate(Measure.TimeInSystem.Quantile(0.9), Measure.Wait.Moment(2)).Customers(3e5).Run(),
        ["Shortest first"] = () => Usual(Desk.Discipline(Discipline.ShortestFirst)),
        ["Shortest remaining"] = () => Usual(Pair.Discipline(Discipline.ShortestRemaining)),
        ["Random order"] = () => Usual(Pair.Discipline(Discipline.Random)),
        ["Sharing with breakdowns"] = () => Usual(Pair.Discipline(Discipline.ProcessorSharing)
            .Breakdowns(Dist.Exponential(mean: 30), Dist.Constant(2))),
        ["Priority"] = () => Clinic.Discipline(Discipline.Priority)
            .Simulate(Measure.Wait.OfClass("urgent"), Measure.QueueLength.OfClass("routine")).Customers(2e5).Run(),
        ["Preemptive priority"] = () => Usual(Clinic.Discipline(Discipline.PreemptivePriority)),
        ["Patience and a room"] = () => Centre
            .Simulate(Measure.Abandoned, Measure.Blocked, Measure.Late(0.5), 25 * Agents + 4 * Measure.QueueLength)
            .UntilPrecision(0.05).Run(),
        ["Balking"] = () => Usual(Desk.Balking(present => 1 - 1.0 / (present + 1))),
        ["Breakdowns"] = () => Usual(Pair.Breakdowns(Dist.Weibull(shape: 2, scale: 40), Dist.Exponential(mean: 3))),
        ["Breakdowns at work"] = () => Usual(Desk.Breakdowns(Dist.Exponential(mean: 20), Dist.Constant(2), true)),
        ["Batches"] = () => Usual(Desk.ArrivalRate(0.3).Batches(Dist.Empirical([1, 1, 2, 4]))),
        ["Population"] = () => Usual(Desk.Population(8, think: Dist.Exponential(mean: 10))),
        ["Repeating shifts"] = () => Usual(Desk.Servers(Schedule.Every(5, [0, 2]).Repeat(10))),
        ["A day"] = () => Day.Simulate(Measure.Late(0.5).During(10, 15), Measure.QueueLength.AtTime(12), Measure.Utilization)
            .Replications(1001).Run(),
        ["First customers"] = () => Desk.FirstCustomers(50).Simulate(Measure.Wait).UntilPrecision(0.03).Run(),
        ["A replayed log"] = () => Usual(Desk.Replay(Enumerable.Range(0, 40).Select(i => i / 2 * 2.5))),
        ["A given warm-up"] = () => Centre.Simulate(Measure.Wait).WarmUp(5).Replications(20).Customers(1e5).Run(),
    };

    private static Dictionary<string, Func<Displayable>> Networks() => new()
    {
        ["Network with feedback"] = () => Shop.Simulate(Measure.TimeInSystem, Measure.Wait.AtStation("weld"))
            .Customers(4e5).Run(),
        ["Blocking"] = () => Usual(Tight),
        ["Losing when full"] = () => Usual(Tight.LoseWhenFull()),
        ["Joining the shortest"] = () => Usual(Balanced),
        ["Closed network"] = () => Usual(Shop.Station("cut", Desk.Population(5, think: Dist.Constant(0)))),
    };

    private static Dictionary<string, Func<Displayable>> OtherModels() => new()
    {
        ["Reliability"] = () => Plant.Simulate(Measure.Lifetime, Measure.Lifetime.Exceeds(1)).UntilPrecision(0.02).Run(),
        ["Custom"] = () => Stall.Simulate(Measure.Output, Measure.Output.Quantile(0.5)).Replications(2e4).Run(),
        ["Custom in steady state"] = () => Examples.PacketAssembler(4, 8, 0.02, 1, Rate).With(Rate, 0.4)
            .Simulate(Measure.Output).Replications(32).Run(),
    };

    private static Dictionary<string, Func<Displayable>> Curves() => new()
    {
        ["Curve to a precision"] = () => Pair.Service(Measured).Curve(Measure.Wait).Over(Rate, 0.5, 0.95).Run(),
        ["Curve of a network"] = () => Shop.Curve(Measure.TimeInSystem).Over(Rate, 0.4, 0.8).Customers(6e5).Run(),
        ["Curve with an end"] = () => Desk.Until(20).Curve(Measure.Wait).Over(Rate, 0.5, 1.2).Replications(6000).Run(),
        ["Curve by Cheng and Kleijnen"] = () => Desk.Curve(Measure.Wait).Over(Rate, 0.5, 0.9)
            .ChengKleijnen().RunLength(2000).Customers(6e5).Run(),
        ["Family of curves"] = () => Desk.ArrivalRate(Rate * Agents).Servers(Agents).Curve(Measure.Wait)
            .Over(Rate, 0.5, 0.8).ForEach(Agents, [1, 3]).Customers(1e6).Run(),
    };

    private static Dictionary<string, Func<Displayable>> Derivatives() => new()
    {
        ["Pathwise on lanes"] = () => Desk.Sensitivity(Measure.Wait).To(Rate, Speed).Customers(1e6).Run(),
        ["Pathwise in a network"] = () => Shop.Sensitivity(Measure.TimeInSystem).To(Speed).FirstOrder().Customers(2e5).Run(),
        ["Scores over cycles"] = () => Centre.Sensitivity(Measure.Abandoned).To(Rate)
            .Using(GradientMethod.ScoreFunction).Customers(2e5).Run(),
        ["Differences"] = () => Centre.Sensitivity(Measure.Wait).To(Agents).Customers(3e5).Run(),
        ["Derivative of a lifetime"] = () => Plant.Sensitivity(Measure.Lifetime).To(Rate).Replications(2e4).Run(),
        ["Derivative of custom code"] = () => Stall.Sensitivity(Measure.Output).To(Rate).Replications(2e4).Run(),
        ["What if, with an end"] = () => Desk.WaitingRoom(4).Until(10).WhatIf(Measure.InSystem.AtTime(10))
            .From(Rate, 0.6, 1).Replications(5000).Run(),
        ["What if, over cycles"] = () => Desk.WhatIf(Measure.Wait).From(Rate, 0.6).Customers(5e4).Run(),
    };

    private static Dictionary<string, Func<Displayable>> Goals() => new()
    {
        ["Seek a rate"] = () => Desk.Seek(Measure.Wait, target: 1).By(Speed, 0.8, 3).Run(),
        ["Seek the fewest servers"] = () => Centre.Seek(Measure.Late(0.2).AtMost(0.2), Measure.Abandoned.AtMost(0.03))
            .By(Agents, 1, 12).Run(),
        ["Seek two goals"] = () => Desk.Seek((Measure.Wait, 1), (Measure.Utilization, 0.5))
            .By(Rate, 0.2, 0.75).By(Speed, 0.8, 2).UntilPrecision(0.05).Run(),
        ["Seek on a budget"] = () => Plant.Seek(Measure.Lifetime, target: 2).By(Rate, 0.1, 1).Replications(1e5).Run(),
        ["Seek by damped steps"] = () => Stall.Seek(Measure.Output, target: 1).By(Rate, 0.3, 2)
            .Damped(0.02).Replications(1e5).Run(),
    };

    private static Dictionary<string, Func<Displayable>> OtherStudies() => new()
    {
        ["Compare"] = () => Measure.TimeInSystem
            .Compare(("one", Desk), ("shortest", Desk.Discipline(Discipline.ShortestFirst)), ("room", Desk.WaitingRoom(5)))
            .Customers(4e5).Run(),
        ["Compare with a margin"] = () => Measure.Wait
            .Compare(Enumerable.Range(1, 5).Select(n => ($"{n}", Desk.Service(Dist.Erlang(phases: n, mean: 1)))))
            .Margin(0.01).Customers(2e6).Run(),
        ["Sweep"] = () => Centre.Sweep(Measure.Abandoned).Over(Agents, [3, 4]).UntilPrecision(0.05).Run(),
        ["Minimize"] = () => Pair.Servers(Agents).Minimize(Agents + 4 * Measure.Wait)
            .By(Agents, 1, 8).Customers(5e6).UntilPrecision(0.02).Run(),
        ["Surface"] = () => Desk.Surface(Measure.Wait).Over(Rate, 0.3, 0.8).UntilPrecision(0.05).Run(),
        ["Staff"] = () => Day.Staff(Measure.Late(0.2).AtMost(0.3)).Every(10).Replications(5000).Run(),
        ["Histogram"] = () => Centre.Histogram(Measure.InSystem).Customers(1e5).Run(),
        ["Over time"] = () => Day.OverTime(Measure.InSystem, steps: 6).Replications(500).Run(),
        ["Warm-up curve"] = () => Desk.WarmUpCurve(Measure.Wait).Customers(5e4).Run(),
        ["Naive interval"] = () => Desk.NaiveInterval(Measure.Wait).Customers(1e5).Run(),
        ["Input uncertainty"] = () => Desk.Service(Measured).WithInputUncertainty(Measured)
            .Simulate(Measure.Wait).Customers(3e6).Run(),
        ["Repeats"] = () => Desk.Simulate(Measure.Wait).Customers(3e4).Repeat(4),
        ["Trace"] = () => Tight.With(Rate, 1.5).Until(8).Trace(),
    };

    private static SimulationResult Usual(Model model) => model
        .Simulate(Measure.Wait, Measure.InSystem, Measure.Utilization, Measure.Throughput, Measure.Blocked)
        .Customers(2e5).Run();
}
