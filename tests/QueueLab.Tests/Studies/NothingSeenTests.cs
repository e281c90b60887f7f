using QueueLab.Benchmarks;
using static QueueLab.Measure;

namespace QueueLab.Tests;

public class NothingSeenTests
{
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(0.5).ServiceRate(1);

    private static readonly Parameter Chance = new("chance", 1e-5);

    [Fact]
    public void A_difference_that_no_run_has_met_allows_for_one()
    {
        var study = Wait.Compare(("small", Desk.WaitingRoom(24)), ("large", Desk.WaitingRoom(30))).Customers(2e5);
        var result = study.VarianceReduction(false).Run();
        var difference = result.Difference("small", "large");

        Assert.True(difference.Contains(ApproximateCases.WaitWithRoom(24) - ApproximateCases.WaitWithRoom(30)), $"{difference}");
        Assert.InRange(difference.High, 0, result["small"].High - result["small"].Value);
        Assert.Equal(["rare-difference"], result.WarningIds);
        Assert.Null(result.Best);
    }

    [Fact]
    public void With_controls_it_allows_for_no_more_than_the_two_values_may_miss()
    {
        var result = Wait.Compare(("small", Desk.WaitingRoom(24)), ("large", Desk.WaitingRoom(30))).Customers(2e5).Run();
        var difference = result.Difference("small", "large");

        Assert.True(difference.Contains(ApproximateCases.WaitWithRoom(24) - ApproximateCases.WaitWithRoom(30)), $"{difference}");
        Assert.InRange(difference.StandardError, 0, 2 * (result["small"].StandardError + result["large"].StandardError));
    }

    [Fact]
    public void A_difference_that_the_runs_often_meet_has_no_warning()
    {
        var result = Wait.Compare(("small", Desk.WaitingRoom(5)), ("large", Desk.WaitingRoom(30))).Customers(4e5).Run();

        Verify.Agrees(ApproximateCases.WaitWithRoom(5) - ApproximateCases.WaitWithRoom(30), result.Difference("small", "large"), 0.2);
        Assert.Empty(result.WarningIds);
    }

    [Fact]
    public void A_slope_that_no_run_has_met_allows_for_one()
    {
        var room = new Parameter("room", 24);
        var slope = Desk.WaitingRoom(room).Sensitivity(Wait).To(room).FirstOrder().Customers(2e5).Run().Derivative(room);

        Assert.True(slope.Contains(ApproximateCases.WaitWithRoom(25) - ApproximateCases.WaitWithRoom(24)), $"{slope}");
        Assert.InRange(slope.High, 0, 0.02);
    }

    [Fact]
    public void A_score_warns_until_it_has_drawn_the_rare_part()
    {
        Estimate Slope(double chance) => ApproximateCases.RareLife(Chance).With(Chance, chance)
            .Sensitivity(Output).To(Chance).FirstOrder().Replications(1e4).Run().Derivative(Chance);

        Assert.Contains("few-scores", Slope(1e-5).WarningIds);
        Assert.DoesNotContain("few-scores", Slope(0.05).WarningIds);
        Verify.Agrees(1049, Slope(0.05), 0.1);
    }

    [Fact]
    public void A_reweighting_is_not_trusted_where_a_part_that_it_never_drew_matters()
    {
        var runs = ApproximateCases.RareLife(Chance).WhatIf(Output).From(Chance, 1e-5).Replications(1e4).Run();

        Assert.All([0.001, 0.2], chance => Assert.Contains("untrusted-reweighting", runs.At(chance).WarningIds));

        // The weights' second moment is 0.8² + 0.2² / 1e-5.
        Assert.InRange(runs.At(0.2).EffectiveSampleSize.Value, 0, 1e4 / 4000);

        var near = ApproximateCases.RareLife(Chance).WhatIf(Output).From(Chance, 0.15).Replications(1e4).Run();
        Assert.True(near.Trusts(0.2));
        Verify.Agrees(1 + 0.2 * 1049, near.At(0.2));
    }

    [Fact]
    public void The_laws_give_the_variance_of_a_likelihood_ratio()
    {
        // For exponential laws whose rates are in the ratio r, it is r² / (2r - 1) - 1. Slices lose a little of it.
        var shift = new LawShift([Dist.Exponential(rate: 1).Bind(ParameterValues.Defaults)], Dist.Exponential(rate: 0.8).Bind(ParameterValues.Defaults), 1e4);

        Verify.Close(0.64 / 0.6 - 1, shift.Divergence, 0.03);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_reweighting_far_into_a_tail_covers()
    {
        var verdicts = ApproximateCases.All().Single(one => one.Name == "WhatIf, a mean from 1 to 1.65").Measure(100);

        // At 95%, more than 12 misses in 100 have a chance of 0.0015.
        Assert.InRange(verdicts.Count(one => !one.Covers), 0, 12);
        Assert.InRange(verdicts.Count(one => one.NamesCause), 0, 12);
    }
}
