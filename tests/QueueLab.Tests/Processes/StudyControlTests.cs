using static QueueLab.Tests.StudyModels;

namespace QueueLab.Tests;

/// <summary>Controls on stories leave the answer where it is, and narrow it.</summary>
public class StudyControlTests
{
    // Each truth is Pollaczek and Khinchine's, or Jackson's.
    private static readonly Dictionary<string, (Model Model, double Time)> Cases = new()
    {
        ["one desk"] = (OneDesk.With(Rate, 0.8), 5),
        ["lognormal"] = (DeskWith(Dist.LogNormal(mean: 1, sd: 0.5)).With(Rate, 0.8), 1 + 0.8 * 1.25 / 0.4),
        ["empirical"] = (DeskWith(Dist.Empirical([0.25, 0.5, 2.25])).With(Rate, 0.8), 1 + 0.8 * (5.375 / 3) / 0.4),
        ["tandem"] = (Line(2).With(Rate, 0.8), 10),
        ["feedback"] = (Line(1, back: 0.5).With(Rate, 0.4), 10),
        ["hedged"] = (Hedged(2).With(Rate, 1.6), 2.5),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void They_are_unbiased_and_pay(string name)
    {
        var (model, time) = Cases[name];
        var study = model.Simulate(Measure.TimeInSystem).Customers(3e5);
        var with = study.Run()[Measure.TimeInSystem];
        var without = study.VarianceReduction(false).Run()[Measure.TimeInSystem];

        Verify.Agrees(time, with);
        Verify.Agrees(time, without);

        // Halving the interval pays for the controls many times. Where most draws are cancelled, they need only do no
        // harm.
        Assert.InRange(with.StandardError / without.StandardError, 0, name == "hedged" ? 1 : 0.5);
    }

    [Fact]
    public void They_are_unbiased_with_an_end()
    {
        var present = Measure.InSystem.AtTime(5);
        var chain = Benchmarks.Hunter.Chains.Servers(rate: 0.9, servers: 1, room: 40);
        double truth = chain.Mean(chain.Advance(chain.Start, 5).End, count => count);
        var result = OneDesk.With(Rate, 0.9).Until(5).Simulate(present).Replications(30_000).Run();

        Verify.Agrees(truth, result[present], 0.01);
    }

    [Fact]
    public void A_heavy_tail_turns_them_off() =>
        Assert.Null(CountControlPlan.For(DeskWith(Dist.Pareto(shape: 4.5, minimum: 0.5)).Profile));
}
