using CsCheck;
using QueueLab.Benchmarks;
using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>An answer is judged by its exact cost, which may miss the best by the usual precision, 1%.</summary>
public partial class OptimizationTests
{
    private const double Budget = 2e6;

    private static readonly Parameter Speed = new("speed", 2), Other = new("other speed", 2), Rate = new("rate", 0.5);
    private static readonly Parameter Servers = new("servers", 1), X = new("x", 0.3), Y = new("y", 0.3);
    private static readonly Dist Noise = Dist.Exponential(mean: 1);

    // The time in system, and the number there, are 1 / (speed - 1).
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(1).ServiceRate(Speed);
    private static readonly QueueModel Shop = Model.Queue().ArrivalRate(Rate).ServiceRate(1);
    private static readonly QueueModel Bank = Model.Queue().ArrivalRate(4).ServiceRate(1).Servers(Servers);

    // Nothing is random. Of n customers, the mean wait is (n - 1)(x - 1) / 2 where x is above 1.
    private static readonly QueueModel Belt =
        Model.Queue().Arrivals(Dist.Constant(1)).Service(Dist.Constant(X)).FirstCustomers(101);

    private static readonly OptimizationStudy Cheapest =
        Desk.Minimize(Speed).SubjectTo(TimeInSystem.AtMost(1)).By(Speed, 1, 5).Threads(1);

    [Fact]
    public void The_best_speed_is_found_from_any_start_in_any_range() =>
        Gen.Select(Property.Between(0.3, 3), Property.Between(0.1, 9), Property.Between(4, 100)).Holds(
            (draw, seed) =>
            {
                var (price, start, to) = draw;
                var study = Desk.With(Speed, start).Minimize(price * Speed + InSystem).By(Speed, 0.01, to);
                var best = Run(study.Seed(seed));
                double cost = price * best[Speed] + 1 / (best[Speed] - 1);
                Verify.Close(price + 2 * Math.Sqrt(price), cost, 0.01);
                Verify.Agrees(cost, best.Value);
            },
            cases: 6);

    [Fact]
    public void Whole_numbers_under_a_shared_limit_match_exhaustive_search() =>
        Gen.Select(Property.Between(1, 9).Array[3], Gen.Int[4, 20]).Holds(
            draw =>
            {
                var (weights, total) = draw;
                Parameter[] counts = [new("a", 1), new("b", 1), new("c", 1)];
                double Cost(params double[] at) => weights.Zip(at, (weight, count) => weight / count).Sum();
                var model = Model.Custom(run => Cost([.. counts.Select(count => run.Value(count))]) + run.Draw(Noise));
                var study = model.Minimize(Output).SubjectTo((counts[0] + counts[1] + counts[2]).AtMost(total));
                study = counts.Aggregate(study, (all, count) => all.By(count, 1, 20).WholeNumbers(count));
                var best = study.Replications(20_000).Threads(1).Run();
                var costs = from a in Enumerable.Range(1, total - 2)
                            from b in Enumerable.Range(1, total - a - 1)
                            select Cost(a, b, total - a - b);
                Verify.Close(costs.Min(), Cost([.. counts.Select(count => best[count])]), 1e-9);
            },
            cases: 10);

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void A_profit_of_nothing_or_a_loss_is_maximized(double rent)
    {
        var best = Run(Shop.With(Rate, 1.5).Maximize(4 * Rate - InSystem - rent).By(Rate, 0.01, 2));
        double rate = best[Rate];
        Verify.Close(1, 4 * rate - rate / (1 - rate), 0.01);
        Assert.Equal(1 - rent, best.Value.Value, 0.01 + 4 * best.Value.StandardError);
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void A_limit_on_a_mean_is_neared_from_the_safe_side()
    {
        var best = Run(Cheapest);
        Assert.InRange(best[Speed], 2, 2.02);
        Assert.True(best.Feasible);
        Assert.InRange(best.Certainty(TimeInSystem.AtMost(1)), 0.95, 1);
        Verify.Agrees(1 / (best[Speed] - 1), best.Achieved(TimeInSystem));
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void A_limit_on_a_quantile_is_met()
    {
        var study = Desk.Minimize(Speed).SubjectTo(TimeInSystem.Quantile(0.95).AtMost(2)).By(Speed, 1, 10);
        var best = study.Customers(1e7).Threads(1).Run();
        Assert.InRange(best[Speed] / (1 + Math.Log(20) / 2), 1, 1.01);
        Assert.True(best.Feasible);
    }

    [Fact]
    public void The_fewest_servers_are_found_in_a_wide_range()
    {
        var best = Run(Bank.Minimize(Servers).SubjectTo(Wait.AtMost(0.1)).By(Servers, 1, 1000));
        Assert.Equal(Enumerable.Range(5, 20).First(n => Theory.ManyServerWait(n, 4.0 / n) <= 0.1), best[Servers]);
        Assert.True(best.Feasible);
    }

    [Fact]
    public void An_equality_on_parameters_is_kept()
    {
        var second = Model.Queue().ServiceRate(Other);
        var line = Model.Network().Station("a", Desk).Station("b", second).Route("a", "b");
        var study = line.Minimize(TimeInSystem).SubjectTo((Speed + Other).AtMost(5), (Speed + Other).AtLeast(5));
        var best = Run(study.By(Speed, 1, 5).By(Other, 1, 5), 1e6);
        Verify.Close(5, best[Speed] + best[Other], 1e-7);
        Verify.Close(2 / 1.5, 1 / (best[Speed] - 1) + 1 / (best[Other] - 1), 0.01);
        Assert.True(best.Feasible);
    }

    /// <summary>Rosenbrock's function, plus 1. Quadratics find false bottoms in its curved valley.</summary>
    [Theory]
    [Trait("Category", "Full")]
    [InlineData(1.7)]
    [InlineData(3)]
    public void A_narrow_valley_is_followed_to_its_end_or_the_search_says_not(double to)
    {
        static double Height(double x, double y) => 1 + 100 * Math.Pow(y - x * x, 2) + Math.Pow(1 - x, 2);
        var valley = Model.Custom(run => Height(run.Value(X), run.Value(Y)) + 0.01 * run.Draw(Noise));
        var best = valley.With(X, -1.2).With(Y, 1).Minimize(Output).By(X, -2, to).By(Y, -1, to + 1).Run();
        Assert.InRange(Height(best[X], best[Y]), 1, best.WarningIds.Contains("not-converged") ? 1.05 : 1.005);
    }

    /// <summary>The third share, 1 - x - y, is best at 0. A corner has no room along one axis.</summary>
    [Theory]
    [InlineData(0.05, 0.9)]
    [InlineData(0.001, 0.999)]
    [InlineData(0, 1)]
    public void The_search_slides_along_the_edge_of_what_is_valid(double x, double y)
    {
        var desk = Model.Queue().Service(Dist.Constant(1));
        var fork = Model.Network()
            .Station("in", desk.ArrivalRate(1)).Station("a", desk).Station("b", desk).Station("c", desk)
            .Route("in", "a", X).Route("in", "b", Y).Route("in", "c", 1 - X - Y)
            .Until(time: 5);
        var cost = 1 + (X - 0.9) * (X - 0.9) + (Y - 0.5) * (Y - 0.5) + 10 * (1 - X - Y) + 0 * InSystem;
        var best = fork.With(X, x).With(Y, y).Minimize(cost).By(X, 0, 1).By(Y, 0, 1).Replications(1e4).Threads(1).Run();
        Assert.Equal(0.7, best[X], 0.01);
        Assert.Equal(0.3, best[Y], 0.01);
    }

    /// <summary>The profit is 5(1 - exp(-x)) - x, and far from a quadratic over a first step.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(10_000)]
    public void A_narrow_peak_in_a_wide_range_is_found(double to)
    {
        var stall = Model.Custom(run => 5 * Math.Min(run.Value(X), run.Draw(Noise)) - run.Value(X));
        var best = stall.Maximize(Output).By(X, 0, to).Replications(1e6).Threads(1).Run();
        Verify.Close(4 - Math.Log(5), 5 * (1 - Math.Exp(-best[X])) - best[X], 0.01);
        Assert.Empty(best.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void A_kink_is_found_where_nothing_is_random(double wait)
    {
        var study = Belt.Maximize(X).SubjectTo(Wait.AtMost(wait)).By(X, 0.1, 3).Threads(1);
        foreach (var best in new[] { study.Run(), study.Replications(1000).Run() })
        {
            Assert.InRange(best[X] / (1 + wait / 50), 0.99, 1);
            Assert.True(best.Feasible);
            Assert.Empty(best.Warnings);
        }
    }

    [Fact]
    public void The_lower_of_two_wide_valleys_is_found()
    {
        static double Cost(double x) => Math.Pow(x * x - 1, 2) + 0.3 * x + 1;
        var model = Model.Custom(run => Cost(run.Value(X)) * run.Draw(Noise));
        var best = model.With(X, 1).Minimize(Output).By(X, -2, 2).Replications(1e5).Threads(1).Run();
        Verify.Close(Grid.Even(-2, 2, 4001).Min(Cost), Cost(best[X]), 0.01);
    }

    /// <summary>The mean life is 1 / (1 / x + 1 / y), which is greatest at x = 2y.</summary>
    [Fact]
    public void A_reliability_budget_is_shared()
    {
        Block[] parts = [Block.Part("a", Dist.Exponential(mean: X)), Block.Part("b", Dist.Exponential(mean: Y))];
        var study = Model.Reliability(Block.Series(parts)).Maximize(Lifetime).SubjectTo((X + 4 * Y).AtMost(3));
        var best = study.By(X, 0.1, 3).By(Y, 0.1, 3).Replications(1e5).Threads(1).Run();
        Verify.Close(1 / 3.0, 1 / (1 / best[X] + 1 / best[Y]), 0.01);
        Assert.True(best.Feasible);
    }

    [Fact]
    public void Exact_ties_and_a_parameter_with_no_effect_are_listed()
    {
        var belt = Belt.With(X, 3.5).Servers(Servers).Minimize(Wait).By(Servers, 1, 10).Threads(1).Run();
        Assert.Equal(0, belt.Value.Value);
        Assert.NotEmpty(belt.Ties);
        Assert.All(belt.Ties, tie => Assert.InRange(tie[Servers], 4, 10));

        var best = Run(Desk.Minimize(Speed + InSystem + 0 * X).By(Speed, 1, 5).By(X, 0, 1));
        Verify.Close(3, best[Speed] + 1 / (best[Speed] - 1), 0.01);
        Assert.Contains(best.Ties, tie => tie[X] != best[X]);
        Assert.Empty(best.Warnings);
    }

    [Fact]
    public void With_no_feasible_setting_the_nearest_is_given()
    {
        var best = Run(Desk.Minimize(Speed).SubjectTo(TimeInSystem.AtMost(0.1)).By(Speed, 1, 3));
        Assert.False(best.Feasible);
        Assert.Equal(3, best[Speed]);
        Verify.Agrees(0.5, best.Achieved(TimeInSystem));
        Assert.Equal(["no-feasible-setting"], best.WarningIds);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(0.9, 0)]
    public void Conditions_that_conflict_with_each_other_or_with_stability_say_so(double most, double least)
    {
        var study = Desk.Minimize(TimeInSystem).SubjectTo(Speed.AtMost(most), Speed.AtLeast(least));
        var best = Run(study.By(Speed, 0.5, 5));
        Assert.False(best.Feasible);
        Assert.Contains("no-feasible-setting", best.WarningIds);
        Verify.Agrees(1 / (best[Speed] - 1), best.Value);
    }

    [Fact]
    public void A_limit_of_0_is_given_up_on_early()
    {
        var study = Bank.Minimize(Servers).SubjectTo(Wait.AtMost(0)).By(Servers, 1, 30).UntilPrecision(0.01);
        var best = Run(study, 1e7);
        Assert.False(best.Feasible);
        Verify.Warns(best.Warnings, "never happens");
        Assert.InRange(best.Customers, 1, 5e6);
    }

    /// <summary>With two servers the wait is 1 / 3.</summary>
    [Fact]
    public void A_setting_on_its_limit_is_named_and_not_confirmed()
    {
        var study = Bank.ArrivalRate(1).Minimize(Servers).SubjectTo(Wait.AtMost(1 / 3.0)).By(Servers, 1, 10);
        var best = Run(study.UntilPrecision(0.01));
        Assert.Equal(3, best[Servers]);
        Verify.Warns(best.Warnings, "servers = 2 may be better");
    }

    [Fact]
    public void A_search_toward_saturation_ends_at_a_setting_that_was_simulated()
    {
        var best = Run(Shop.Maximize(Throughput).By(Rate, 0.1, 2), 2e7);
        Assert.InRange(best[Rate], 0.9, 1);
        Verify.Agrees(best[Rate], best.Value);
        Assert.Contains("skipped-settings", best.WarningIds);
    }

    [Fact]
    public void A_budget_is_mostly_used_and_never_passed() => Gen.Int[1000, 4000].Holds(
        (budget, seed) =>
        {
            var day = Desk.Until(time: 10).Minimize(Speed + InSystem).By(Speed, 0.5, 5);
            Assert.InRange(day.Replications(budget).Seed(seed).Threads(1).Run().Replications, 0.7 * budget, budget);
            var whole = Bank.Minimize(Servers).SubjectTo(Wait.AtMost(0.2)).By(Servers, 1, 20);
            Assert.InRange(Run(whole.Seed(seed), 500 * budget).Customers, 350 * budget, 500 * budget);
        },
        cases: 6);

    [Fact]
    public void A_budget_that_is_too_small_is_refused_with_one_that_will_do()
    {
        string message = Assert.Throws<InvalidOperationException>(() => Run(Cheapest, 1000)).Message;
        string named = message.Split("needs about ")[1].Split(' ')[0];
        Assert.True(Run(Cheapest, double.Parse(named, System.Globalization.CultureInfo.InvariantCulture)).Feasible);
    }

    [Fact]
    public void What_cannot_be_searched_is_refused()
    {
        Verify.Refuses<InvalidOperationException>(() => Desk.Minimize(Wait).Run(), "no parameter", "By");
        Verify.Refuses<InvalidOperationException>(() => Run(Desk.Minimize(Wait).By(Speed, 0.1, 0.9)), "ranges", "load");
        var undefined = Desk.Minimize(Wait / (0 * Speed)).By(Speed, 2, 5);
        Verify.Refuses<InvalidOperationException>(() => Run(undefined), "no value");
        Verify.Refuses<ArgumentException>(() => Desk.Minimize(Speed).By(Speed, 2, 5).Run(), "measures nothing");
        Verify.Refuses<ArgumentException>(() => Desk.Minimize(Wait).By(X, 0, 1).Run(), "\"x\"");
        var best = Run(Cheapest);
        Verify.Refuses<ArgumentException>(() => best[X], "\"x\"", "By");
        Verify.Refuses<ArgumentException>(() => best.Achieved(Wait), "Wait", "Simulate");
        Verify.Refuses<ArgumentException>(() => best.Certainty(Wait.AtMost(1)), "SubjectTo");
    }

    [Fact]
    public void A_search_that_is_stopped_at_any_time_gives_what_it_has()
    {
        foreach (int calls in new[] { 0, 1, 300, 1000, 5000, 12_000, 17_000 })
        {
            using var stop = new CancellationTokenSource();
            int made = 0;
            var model = Model.Custom(run =>
            {
                if (++made >= calls)
                {
                    stop.Cancel();
                }

                return Math.Pow(run.Value(X) - 1, 2) + Math.Abs(run.Value(Servers) - 3) + run.Draw(Noise);
            });
            var study = model.Minimize(Output).SubjectTo(Output.AtMost(2)).By(X, 0, 2).By(Servers, 1, 5);
            if (calls == 0)
            {
                stop.Cancel();
            }

            var best = study.WholeNumbers(Servers).Replications(50_000).Threads(1).Run(stop.Token);
            Assert.Equal(["interrupted"], best.WarningIds);
            Assert.False(best.Feasible);
            Assert.InRange(best[X], 0, 2);
            Assert.Contains("not confirmed", best.ToString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void The_answer_depends_on_neither_the_threads_nor_the_unit_of_time()
    {
        var best = Run(Cheapest);
        Assert.Equal(best.ToString(), Cheapest.Customers(Budget).Threads(2).Run().ToString());
        Assert.Equal(best[Speed], Cheapest.Customers(Budget).Threads(2).Run()[Speed]);
        var slow = Desk.ArrivalRate(1 / 60.0).With(Speed, 2 / 60.0).Minimize(Speed).SubjectTo(TimeInSystem.AtMost(60));
        Verify.Close(best[Speed], 60 * Run(slow.By(Speed, 1 / 60.0, 5 / 60.0))[Speed], 1e-6);
    }

    [Fact]
    public void The_plan_the_methods_and_repeats_describe_the_search()
    {
        Assert.Contains("speed from 1 to 5", Cheapest.ToString(), StringComparison.Ordinal);
        var repeats = Cheapest.Customers(1e6).Repeat(3);
        Assert.Equal(3, repeats.Select(one => one[Speed]).Distinct().Count());
        Assert.Contains("confirmed on fresh random numbers", repeats[0].Methods, StringComparison.Ordinal);
    }

    private static OptimizationResult Run(OptimizationStudy study, double customers = Budget) =>
        study.Customers(customers).Threads(1).Run();
}
