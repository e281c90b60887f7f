using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>Every kind of study, and every kind of thing that a block reports, to run on a cluster.</summary>
internal static class ClusterStudies
{
    private static readonly Parameter Rate = new("rate", 0.7);
    private static readonly Parameter Agents = new("agents", 3);
    private static readonly Parameter Unread = new("unread", 1);
    private static readonly Dist Life = Dist.Exponential(rate: Rate);
    private static readonly Dist Measured = Dist.Empirical(Enumerable.Range(0, 60).Select(i => 0.4 + i / 100.0));
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Rate).ServiceRate(1);

    private static readonly QueueModel Centre = Model.Queue().ArrivalRate(4 * Rate).Servers(Agents)
        .Service(Dist.LogNormal(mean: 1, sd: 0.8)).Patience(Dist.Exponential(mean: 2)).WaitingRoom(6);

    private static readonly QueueModel Day = Centre.ArrivalRate(Schedule.Steps((0, 1), (10, 4))).Until(time: 20);

    private static readonly NetworkModel Line = Model.Network()
        .Station("a", Desk).Station("b", Model.Queue().ServiceRate(2)).Route("a", "b");

    private static readonly CustomModel Stall = Model.Custom(run => Math.Min(3, run.Draw(Life, "demand")));

    /// <summary>Each of its many laws is drawn from about once in 400 replications, and so on one rank alone.</summary>
    private static readonly CustomModel SeldomDrawn = Model.Custom(run =>
    {
        double which = Math.Ceiling(run.Draw(Dist.Uniform(0, 400), "which"));
        return run.Draw(which > 20 ? Life : Dist.Exponential(rate: Rate * (1 + which)), "demand");
    });

    /// <summary>Blocks, cells on single ranks, and fewer repeats than three ranks.</summary>
    public static string[] Quick { get; } = ["controls and a quantile", "Sweep", "two repeats"];

    public static IReadOnlyDictionary<string, Func<Cluster, Displayable>> All { get; } = new Dictionary<string, Func<Cluster, Displayable>>
    {
        ["controls and a quantile"] = on => Desk.Simulate(Wait, Wait.Quantile(0.9)).Customers(5e5).On(on).Run(),
        ["a pilot and a drift check"] = on => Centre.Simulate(Wait).UntilPrecision(0.05).On(on).Run(),
        ["replications left over"] = on => Desk.Until(10).Simulate(Wait).Replications(1009).On(on).Run(),
        ["an unread parameter"] = on => Stall.With(Unread, 2).Simulate(Output).Replications(500).On(on).Run(),
        ["a network"] = on => Line.Simulate(TimeInSystem).Customers(1e5).On(on).Run(),
        ["a process"] = on => Story().Simulate(Wait).Customers(5e4).On(on).Run(),
        ["a lifetime"] = on => Model.Reliability(Block.Parallel(Block.Part("a", Life), Block.Part("b", Measured)))
            .Simulate(Lifetime).On(on).Run(),
        ["tilting"] = on => Desk.WaitingRoom(40).Simulate(Blocked).RareEvents().UntilPrecision(0.2).On(on).Run(),
        ["splitting"] = on => Line.Simulate(InSystem.AtStation("b").Exceeds(7)).RareEvents().UntilPrecision(0.2).On(on).Run(),
        ["Curve"] = on => Desk.Curve(Wait).Over(Rate, 0.5, 0.8).Customers(4e5).On(on).Run(),
        ["a family of curves"] = on => Desk.ArrivalRate(Rate * Agents).Servers(Agents).Curve(Wait)
            .Over(Rate, 0.5, 0.8).ForEach(Agents, [1, 3]).Customers(1e6).On(on).Run(),
        ["Compare"] = on => Wait.Compare(("desk", Desk), ("centre", Centre)).Customers(2e5).On(on).Run(),
        ["the best of many"] = on => Wait
            .Compare(Enumerable.Range(1, 5).Select(n => ($"{n}", Desk.Service(Dist.Erlang(phases: n, mean: 1)))))
            .Margin(0.01).Customers(2e6).On(on).Run(),
        ["Histogram"] = on => Centre.Histogram(InSystem).Customers(5e4).On(on).Run(),
        ["OverTime"] = on => Day.OverTime(InSystem, steps: 4).Replications(500).On(on).Run(),
        ["WarmUpCurve"] = on => Desk.WarmUpCurve(Wait).Customers(5e4).On(on).Run(),
        ["NaiveInterval"] = on => Desk.NaiveInterval(Wait).Customers(1e5).On(on).Run(),
        ["pathwise derivatives"] = on => Desk.Sensitivity(Wait).To(Rate).Customers(5e5).On(on).Run(),
        ["scores over cycles"] = on => Centre.Sensitivity(Abandoned).To(Rate)
            .Using(GradientMethod.ScoreFunction).Customers(1e5).On(on).Run(),
        ["an obstacle to scores"] = on => Model.Custom(run => run.Draw(Life, "demand") + run.Value(Rate))
            .Sensitivity(Output).To(Rate).Replications(5000).On(on).Run(),
        ["WhatIf"] = on => Desk.WhatIf(Wait).From(Rate, 0.6).Customers(5e4).On(on).Run(),
        ["a law that one rank meets"] = on => SeldomDrawn.WhatIf(Output).From(Rate, 0.8).Replications(400).On(on).Run(),
        ["Seek"] = on => Stall.Seek(Output, target: 1).By(Rate, 0.3, 2).Replications(3e4).On(on).Run(),
        ["Sweep"] = on => Desk.Sweep(Wait).Over(Rate, [0.3, 0.4, 0.5, 0.6, 0.7]).On(on).Run(),
        ["Surface"] = on => Desk.Surface(Wait).Over(Rate, 0.3, 0.8).UntilPrecision(0.05).On(on).Run(),
        ["Minimize"] = on => Desk.ArrivalRate(1.4).Servers(Agents).Minimize(Agents + 4 * Wait)
            .By(Agents, 1, 8).Customers(5e6).UntilPrecision(0.02).On(on).Run(),
        ["Staff"] = on => Day.Staff(Late(0.2).AtMost(0.3)).Every(10)
            .Shifts(Shift.Of("early", 0, 10, cost: 2), Shift.Of("late", 10, 20, cost: 2), Shift.Of("long", 0, 20, cost: 3))
            .Replications(5000).On(on).Run(),
        ["a bootstrap"] = on => Desk.Service(Measured).Until(10).WithInputUncertainty(Measured)
            .Simulate(Wait).Replications(16).On(on).Run(),
        ["a bootstrap of a curve"] = on => Desk.Service(Measured).Until(5).WithInputUncertainty(Measured)
            .Curve(Wait).Over(Rate, 0.5, 0.8).Replications(400).On(on).Run(),
        ["a bootstrap of a law that one rank meets"] = on => Model
            .Custom(run => run.Draw(Dist.Uniform(0, 1), "which") < 2e-4 ? run.Draw(Measured, "rare") : 0.0)
            .WithInputUncertainty(Measured).Simulate(Output).Replications(32).On(on).Run(),
        ["two repeats"] = on => Desk.Simulate(Wait).Customers(5e4).On(on).Repeat(2),
        ["repeats in several waves"] = on => Stall.Simulate(Output).Replications(40).On(on).Repeat(500),
        ["repeats of a sweep"] = on => Desk.Sweep(Wait).Over(Rate, [0.3, 0.5]).Customers(2e5).On(on).Repeat(2),
    };

    /// <summary>All the bits of a result's estimates, and all its words.</summary>
    public static string Bits(Displayable result)
    {
        StudyResult[] parts = result is StudyResult one ? [one] : [.. (IEnumerable<StudyResult>)result];
        var estimates = parts.SelectMany(part => part.Findings()).Select(found => found.Estimate);
        var numbers = estimates.Select(estimate => FormattableString.Invariant($"{estimate.Value:R} {estimate.Low:R} {estimate.High:R}"));
        return string.Join('\n', [.. numbers, result.ToString()]);
    }

    /// <summary>A desk whose customers are written as code.</summary>
    /// <param name="onArrival">Is called for each of them.</param>
    public static ProcessModel Story(Action onArrival = null) => Model.Process(system =>
    {
        var clerk = system.Station("clerk", Model.Queue().ServiceRate(1));
        system.Source("customers", Model.Queue().ArrivalRate(Rate), async customer =>
        {
            onArrival?.Invoke();
            await customer.Use(clerk);
        });
    });
}
