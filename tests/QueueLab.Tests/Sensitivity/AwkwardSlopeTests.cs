namespace QueueLab.Tests;

/// <summary>Models on which a method would go wrong with no symptom, against values worked out by hand.</summary>
public class AwkwardSlopeTests
{
    private static readonly Parameter Lambda = new("λ", 0.6), Chance = new("p", 0.35), Count = new("n", 3);
    private static readonly Parameter Tiny = new("d", 1e-10), Zero = new("z", 0);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Lambda).ServiceRate(1);
    private static readonly Model Coin = Model.Custom(run => run.Draw(Dist.Binomial(1, Chance)));

    private static readonly Dist RareMiddle =
        Dist.Mixture((2.5, Dist.Uniform(0, 1)), (Chance, Dist.Uniform(1, 2)), (0.65, Dist.Uniform(2, 3)));

    private static readonly Dictionary<string, (Model Model, Measure Measure, Parameter By, double Slope)> Questions = new()
    {
        ["a weight across a valley"] = (Part(Dist.Mixture((Chance, Peak(1)), (1 - Chance, Peak(10)))), Measure.Lifetime, Chance, -9),
        ["the weight of a small part"] = (Part(RareMiddle), Measure.Lifetime, Chance, (1.5 - 3.4 / 3.5) / 3.5),
        ["the mean of a small part"] =
            (Part(Dist.Mixture((0.72, Peak(0.01)), (0.1, Peak(Lambda)), (0.18, Peak(3)))), Measure.Lifetime, Lambda, 0.1),
        ["a value as good as 0"] = (Part(Dist.LogNormal(logMean: Tiny, logSd: 0.5)), Measure.Lifetime, Tiny, Math.Exp(0.125)),
        ["a shift as good as 0"] = (Desk.Service(Dist.Constant(1).Shift(Tiny)), Measure.Wait, Tiny, 0.6 * 1.4 / (2 * 0.4 * 0.4)),
        ["0 in tiny units"] = (Part(Dist.Exponential(mean: 1e-6).Shift(Zero)), Measure.Lifetime.Exceeds(1e-6), Zero, 1e6 / Math.E),
        ["laws with no mean"] = (
            Model.Custom(run => Math.Log(run.Draw(Dist.Pareto(Chance, 1)) * run.Draw(Dist.Pareto(2 * Chance, 1)))),
            Measure.Output,
            Chance,
            -1.5 / (0.35 * 0.35)),
        ["a custom chance at its end"] = (Coin.With(Chance, 1), Measure.Output, Chance, 1),
        ["a custom chance near its end"] = (Coin.With(Chance, 0.9), Measure.Output.Exceeds(0.5), Chance, 1),
        ["a custom whole number"] = (Model.Custom(run => run.Draw(Dist.Binomial(Count, 0.5))), Measure.Output, Count, 0.5),
    };

    public static TheoryData<string> Names => [.. Questions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_derivative_is_right(string name)
    {
        var (model, measure, by, slope) = Questions[name];
        Verify.Agrees(slope, model.Sensitivity(measure).To(by).FirstOrder().Customers(400_000).Run().Derivative(by));
    }

    /// <summary>The second of two arrivals is late if both come before the lull, and within 1 of each other.</summary>
    [Fact]
    public void Arrivals_that_run_dry_count_in_the_likelihood()
    {
        var day = Model.Queue().ArrivalRate(Schedule.Steps((0, Lambda), (4, 0))).Service(Dist.Constant(1)).FirstCustomers(2);
        static double Late(double rate)
        {
            double both = 1 - Math.Exp(-rate) - rate * Math.Exp(-4 * rate);
            return both / (2 - (2 + 4 * rate) * Math.Exp(-4 * rate));
        }

        Verify.Agrees(Late(0.8), day.WhatIf(Measure.Late(0)).From(Lambda, 0.6).Replications(40_000).Run().At(0.8), 0.01);
    }

    [Fact]
    public void A_small_part_of_a_mixture_is_reweighted() =>
        Verify.Agrees(4.075 / 3.95, Part(RareMiddle).WhatIf(Measure.Lifetime).From(Chance, 0.35).Replications(50_000).Run().At(0.8), 0.01);

    [Fact]
    public void Slopes_of_steps_carry_a_warning()
    {
        var quantile = Desk.Sensitivity(Measure.InSystem.Quantile(0.9)).Customers(200_000).Run();
        Verify.Warns(quantile.Derivative(Lambda).Warnings, "only by jumps");
        Verify.Warns(quantile.Taylor(Lambda, 0.62).Warnings, "only by jumps");

        var rounded = Model.Custom(run => Math.Floor(run.Value(Count))).Sensitivity(Measure.Output).To(Count).Replications(1000);
        Verify.Warns(rounded.Run().Derivative(Count, Count).Warnings, "Step of 1");
        Assert.Equal(1, rounded.Step(Count, 1).Run().Derivative(Count).Value, 1e-9);
    }

    [Fact]
    public void Rounding_is_not_taken_for_curvature()
    {
        var clockwork = Model.Queue().Arrivals(Dist.Constant(1)).Service(Dist.Constant(4 * Chance)).FirstCustomers(5);
        Assert.True(clockwork.Sensitivity(Measure.Wait).Run().Derivative(Chance, Chance).Contains(0));
    }

    [Fact]
    public void A_custom_laws_whole_number_cannot_be_reweighted() => Verify.Refuses<InvalidOperationException>(
        () => Questions["a custom whole number"].Model.WhatIf(Measure.Output).From(Count, 3).Run(), "whole numbers only");

    [Fact]
    public void A_base_that_cannot_be_reweighted_to_is_refused_in_the_plan() => Assert.Contains(
        "cannot be reweighted to p = 1", Desk.Batches(Dist.Binomial(1, Chance)).Until(2).WhatIf(Measure.InSystem).From(Chance, 0.5, 1).ToString());

    private static Dist Peak(Quantity mean) => Dist.LogNormal(mean: mean, sd: mean / 10);

    private static ReliabilityModel Part(Dist life) => Model.Reliability(Block.Part("a", life));
}
