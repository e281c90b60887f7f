using CsCheck;
using static QueueLab.Measure;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class ScreeningTests
{
    [Fact]
    public void The_best_of_many_is_found_and_the_worst_are_dropped_early()
    {
        // The wait of M/M/1 at a load r is r / (1 - r).
        var loads = Named(120, i => Desk.With(Rate, 0.3 + Math.Abs(i - 77) / 400.0));
        var result = Wait.Compare(loads).Customers(1e7).UntilPrecision(0.05).Run();
        Assert.Equal("77", result.Contenders[0]);
        Verify.Agrees(3 / 7.0, result["77"]);
        Verify.Agrees(2 / 3.0 - 3 / 7.0, result.Difference("37", "77"), largestError: 0.1);
        Assert.True(result["0"].StandardError > result["77"].StandardError);
        Assert.Contains("The best 20 of 120", result.ToString());
    }

    [Fact]
    public void The_choice_is_within_the_margin_whatever_the_means() =>
        Property.Between(0, 1).Array[2, 8].Holds(
            (means, seed) =>
            {
                // At this confidence, a miss in any of the cases has a chance of 1 in 10,000.
                var result = Output.Compare(Named(means.Length, i => Noisy(means[i], i)))
                    .Margin(0.1).Confidence(0.99999).Replications(1e5).Seed(seed).Threads(1).Run();
                Assert.InRange(means[int.Parse(result.Best!)], 0, means.Min() + 0.1);
                Assert.Contains($"{Array.IndexOf(means, means.Min())}", result.Contenders);
            },
            cases: 10);

    [Fact]
    public void Equal_alternatives_all_contend_and_with_a_margin_any_will_do()
    {
        var equal = Output.Compare(Named(3, i => Noisy(1, i))).Replications(3e4).Confidence(0.9999);
        var within = equal.Margin(0.1).Run();
        Assert.Equal((within.Contenders[0], 3), (within.Best, within.Contenders.Count));
        Assert.Contains("Goal: a choice within 0.1 of the best", within.Methods);

        var undecided = equal.Margin(1e-6).Run();
        Assert.Equal((null, 3), (undecided.Best, undecided.Contenders.Count));
        Assert.Equal(["undecided"], undecided.WarningIds);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Events_too_rare_to_be_seen_pick_no_winner()
    {
        var rooms = Named(3, i => Desk.With(Rate, 0.5).WaitingRoom(30 + i));
        var result = Blocked.Compare(rooms).Margin(1e-12).Customers(1e5).Run();
        Assert.Equal((null, 3), (result.Best, result.Contenders.Count));
        Verify.Warns(result.Warnings, "In 3 alternatives, such as \"0\"");
    }

    [Fact]
    public void With_nothing_random_one_replication_of_each_decides()
    {
        // Each of five customers waits longer than the one before by the service less the gap.
        var belt = Model.Queue().Arrivals(Dist.Constant(1)).FirstCustomers(5);
        var result = Wait.Compare(Named(200, i => belt.Service(Dist.Constant(201 - i)))).Replications(200).Run();
        Assert.Equal(("199", 2, 200), (result.Best, result["199"].Value, result.Replications));
    }

    [Theory]
    [InlineData(48)]
    [InlineData(100)]
    public void A_budget_for_one_stage_is_used_and_not_passed(int replications)
    {
        var result = Output.Compare(Named(3, i => Noisy(1, i))).Margin(1e-6).Replications(replications).Run();
        Assert.InRange(result.Replications, 0.9 * replications, replications);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_vast_budget_is_not_spent_on_an_easy_choice()
    {
        var slow = Desk.WaitingRoom(1).Until(1e6);
        var result = Blocked.Compare(("light", slow.With(Rate, 0.01)), ("heavy", slow.With(Rate, 0.02)))
            .Margin(0.1).Replications(2e9).Run();
        Assert.Equal("light", result.Best);
        Assert.InRange(result.Replications, 32, 1e4);
    }

    [Fact]
    public void The_numbers_do_not_depend_on_the_threads()
    {
        var study = Output.Compare(Named(5, i => Noisy(i / 50.0, i))).Margin(0.05).Replications(3e4);
        double[] Highs(int threads) => [.. study.Threads(threads).Run().Findings().Select(one => one.Estimate.High)];
        Assert.Equal(Highs(1), Highs(2));
    }

    [Fact]
    public void An_interrupted_study_drops_none_without_reason_and_counts_its_runs()
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        var model = Model.Custom(run =>
        {
            if (++calls == 2000)
            {
                stop.Cancel();
            }

            return run.Random.NextDouble();
        });
        var study = Output.Compare(Named(3, _ => model)).Margin(1e-9).Replications(1e6).Threads(1);
        var result = study.Run(stop.Token);
        Assert.Equal((null, 3, false), (result.Best, result.Contenders.Count, result["0"].IsKnown));
        Assert.InRange(result.Replications, 1000, calls);
        Assert.Equal(["interrupted"], result.WarningIds);
        Assert.Equal(0, study.Run(stop.Token).Replications);
    }

    [Fact]
    public void What_has_no_answer_is_refused()
    {
        var study = Wait.Compare(Named(3, _ => Desk));
        Assert.All([0, -1, double.NaN], margin =>
            Verify.Refuses<ArgumentException>(() => study.Margin(margin), "margin"));
        Verify.Refuses<ArgumentException>(() => Wait.Compare(Named(10_001, _ => Desk)), "10,000");
        Verify.Refuses<InvalidOperationException>(() => study.Margin(1).Customers(100).Run(), "3 alternatives");
        Verify.Warns(study.Margin(1).Customers(100).Describe().Warnings, "3 alternatives");
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Ten_thousand_are_screened()
    {
        var result = Output.Compare(Named(10_000, i => Noisy(i == 6789 ? 0 : 0.1 + i / 1000.0, i)))
            .Margin(0.05).Replications(2e6).Run();
        Assert.Equal("6789", result.Best);
        Assert.InRange(result.Replications, 160_000, 2e6);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void The_guarantee_holds_where_all_the_others_are_just_outside_the_margin()
    {
        var repeats = Output.Compare(Named(8, i => Noisy(i == 3 ? 0 : 0.1001, i)))
            .Margin(0.1).Replications(5e4).Repeat(200);
        Assert.InRange(repeats.Count(result => result.Best == "3"), 190, 200);
    }

    private static IEnumerable<(string Name, Model Model)> Named(int count, Func<int, Model> model) =>
        Enumerable.Range(0, count).Select(i => ($"{i}", model(i)));

    /// <summary>Its noise is its own, so common random numbers do not help.</summary>
    private static CustomModel Noisy(double mean, int number)
    {
        string source = $"noise {number}";
        var noise = Dist.Uniform(0, 1);
        return Model.Custom(run => mean + run.Draw(noise, source) - 0.5);
    }
}
