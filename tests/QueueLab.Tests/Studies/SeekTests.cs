using QueueLab.Benchmarks;
using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>Against roots that are worked out by hand.</summary>
public class SeekTests
{
    private static readonly Parameter Lambda = new("λ", 0.7), Mu = new("μ", 1), Rate = SeekCases.FailureRate;
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Lambda).ServiceRate(Mu);
    private static readonly SeekStudy Reliability = SeekCases.TwoPairs.Seek(Lifetime, target: 2).By(Rate, 0.1, 1);

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void The_reliability_example_takes_at_most_five_runs(double start)
    {
        var repeats = SeekCases.TwoPairs.With(Rate, start).Seek(Lifetime, target: 2).By(Rate, 0.1, 1).Repeat(4);
        Assert.InRange(repeats.Average(found => found.SettingsTried), 2, 5);
        Assert.All(repeats, found => Solves(0.375, found));
        Assert.Equal(0.375, repeats[0].Findings().Single().Exact()!.Value, 1e-8);
    }

    [Fact]
    public void The_papers_queue_is_solved_with_both_service_laws()
    {
        var scale = new Parameter("v", 0.25);
        var gamma = Model.Queue().ArrivalRate(1).Service(Dist.Erlang(phases: 2, mean: 2 * scale));
        Solves(0.2379500648, gamma.Seek(TimeInSystem, 0.8).By(scale, 0, 1).Run());
        Solves(2.25, Desk.With(Lambda, 1).With(Mu, 2).Seek(TimeInSystem, 0.8).By(Mu, 0.5, 10).Run());
    }

    [Fact]
    public void The_damped_iteration_takes_the_papers_steps()
    {
        var found = Reliability.Damped(1e-4).Confidence(0.9).Run();
        Verify.Agrees(0.375, found.Solution, 0.01);
        Verify.Close(0.004597931642, found.Solution.HalfWidth, 0.3);
        Assert.Equal(10_000 * found.SettingsTried, found.Replications);
        var table = found.Describe().Tables[2];
        double At(int row, string header) => table.Rows[row][table.Headers.ToList().IndexOf(header)].Number!.Value;
        Assert.All(Enumerable.Range(0, found.SettingsTried), i =>
        {
            Assert.Equal(9.0 / (10 + i) * (2 - At(i, "Lifetime")) / At(i, "Slope"), At(i, "Move"), 1e-12);
            Assert.Equal(i == found.SettingsTried - 1, Math.Abs(At(i, "Move")) < 1e-4);
        });

        // Unguarded, the first step from 1 gives a negative rate.
        Verify.Agrees(0.375, SeekCases.TwoPairs.With(Rate, 1).Seek(Lifetime, 2).By(Rate, 0.1, 1).Damped(1e-4).Run().Solution, 0.01);
        Assert.True(Reliability.Damped(1e-300).Replications(200).Run() is { Converged: false, Reached: false, SettingsTried: 100 });
    }

    [Fact]
    public void A_goal_out_of_reach_gives_the_nearest_value()
    {
        var found = Desk.Seek(Wait, 0.01).By(Mu, 0.5, 3).Run();
        Assert.True(found is { Reached: false, Converged: true, Solution.Value: 3 }, found.ToString());
        Verify.Agrees(0.7 / 3 / 2.3, found.Achieved(Wait));
        Verify.Warns(found.Solution.Warnings, "not reached");

        // The cost 1 / (μ - 0.7) + μ is least, at 2.7, where μ is 1.7.
        var turning = Desk.Seek(TimeInSystem + Mu, 2).By(Mu, 1, 5).Customers(3e6).Run();
        Assert.True(turning is { Reached: false, Solution.Value: > 1.4 and < 2.1 }, turning.ToString());
    }

    [Fact]
    public void A_search_toward_saturation_stays_stable_and_within_its_budget()
    {
        var found = Desk.Seek(Wait, 1e5).By(Mu, 0.1, 3).Customers(5e6).Run();
        Assert.True(found is { Reached: false, Converged: false, Customers: <= 5_000_000, Solution.Value: > 0.7 and < 0.8 }, found.ToString());
        Verify.Warns(found.Warnings, "did not converge");
    }

    [Fact]
    public void A_goal_beyond_saturation_is_given_up_early() => Assert.All(
        [Desk.Seek(Utilization, 1.2).By(Mu, 0.1, 3).Run(), Desk.Seek(Throughput.AtLeast(2)).By(Lambda, 0, 5).Run()],
        found =>
        {
            Assert.True(found is { Reached: false, Converged: true, Customers: < 20_000_000 }, found.ToString());
            Verify.Warns(found.Warnings, "saturates before");
        });

    [Fact]
    public void A_budget_is_for_the_whole_search_and_a_precision_for_the_setting()
    {
        Assert.InRange(Reliability.Replications(50_000).Run().Replications, 45_000, 50_000);
        Assert.InRange(Desk.Seek(Wait, 1).By(Mu, 0.8, 3).Customers(1e6).Run().Customers, 900_000, 1_000_000);
        var fine = Desk.Seek(Wait, 1).By(Mu, 0.8, 3).UntilPrecision(1e-4).Run();
        Solves((0.7 + Math.Sqrt(3.29)) / 2, fine, 1e-4);
        Verify.Warns(Reliability.Replications(5000).UntilPrecision(0.001).Run().Warnings, "was not reached");
    }

    [Fact]
    public void Two_goals_are_met_by_two_parameters()
    {
        var study = Desk.Seek((Wait, 2), (Utilization, 0.8));
        var found = study.By(Mu, 0.5, 5).By(Lambda, 0.1, 5).Run();
        Solves(2, found);
        Verify.Agrees(1.6, found[Lambda], 0.01);
        Assert.Equal(1.6, found.Findings().Last().Exact()!.Value, 1e-6);
        Assert.Equal(2, found.Draw().Panels.Count);
        Assert.True(study.By(Mu, 0.5, 1.5).By(Lambda, 0.1, 5).Customers(1e7).Run() is { Reached: false, Solution.Value: 1.5 });
    }

    [Fact]
    public void Conditions_give_the_edge_of_where_they_all_hold()
    {
        // The time in system is 1 / (μ - λ).
        Solves(1.2, Desk.Seek(TimeInSystem.AtMost(2), Utilization.AtMost(0.8)).By(Mu, 0.1, 5).Run());
        Solves(0.5, Desk.Seek(TimeInSystem.AtMost(2), Utilization.AtMost(0.8)).By(Lambda, 0, 5).Run());
        var window = Desk.Seek(TimeInSystem.AtMost(2), Utilization.AtLeast(0.35)).By(Mu, 0.1, 5);
        Solves(1.2, window.Run());
        Solves(2, window.Greatest().Run());
        Verify.Warns(Desk.Seek(TimeInSystem.AtMost(2), Utilization.AtLeast(0.7)).By(Mu, 0.1, 5).Run().Warnings, "No value meets");
        Assert.True(Desk.Seek(TimeInSystem.AtMost(20)).By(Mu, 1, 2).Run() is { Reached: true, Solution.Value: 1 });
        Assert.True(Desk.Seek(TimeInSystem.AtMost(0.1)).By(Mu, 1, 2).Run() is { Reached: false, Solution.Value: 2 });
    }

    [Fact]
    public void Networks_quantiles_and_custom_models_are_searched_alike()
    {
        var line = Model.Network().Station("cut", Desk.With(Lambda, 0.5)).Station("sew", Model.Queue().ServiceRate(1.5)).Route("cut", "sew");
        Solves(1.5, line.Seek(TimeInSystem, 2).By(Mu, 0.1, 4).Run());
        Solves(0.7 + Math.Log(10) / 3, Desk.Seek(TimeInSystem.Quantile(0.9), 3).By(Mu, 0.1, 4).Run());

        // Sales are (20 / price) (1 - exp(-price / 2)).
        var price = new Parameter("price", 3);
        var stall = Model.Custom(run => run.Value(price) * Math.Min(10, run.Draw(Dist.Exponential(mean: 20 / price))));
        Solves(2 * Math.Log(2), stall.Seek(Output, 10).By(price, 0.5, 10).Run());
    }

    [Fact]
    public void A_measure_that_jumps_is_bracketed()
    {
        var size = new Parameter("size", 1);
        var found = Model.Custom(run => run.Value(size) < 3 ? 1.0 : 2).Seek(Output.AtLeast(1.5)).By(size, 0.5, 10).Replications(20_000).Run();
        Assert.True(found is { Reached: true, Solution: { Low: > 2.9 and < 3, Value: >= 3, High: < 3.1 } }, found.ToString());
    }

    [Fact]
    public void Threads_and_the_unit_of_time_change_nothing()
    {
        Estimate Run(double unit, int threads) => Desk.With(Lambda, 0.7 / unit).With(Mu, 1 / unit)
            .Seek(Wait, unit).By(Mu, 0.5 / unit, 3 / unit).Threads(threads).Run().Solution;
        var (one, three, scaled) = (Run(1, 1), Run(1, 3), Run(3.6e9, 2));
        Assert.Equal((one.Value, one.Low, one.High), (three.Value, three.Low, three.High));
        Verify.Close(one.Value, 3.6e9 * scaled.Value, 1e-6);
        Verify.Close(one.HalfWidth, 3.6e9 * scaled.HalfWidth, 1e-3);
    }

    [Fact]
    public void An_interrupt_gives_what_there_is()
    {
        SeekStudy[] studies =
        [
            Reliability, Reliability.Damped(1e-4), Desk.Seek(Wait.AtMost(1)).By(Mu, 0.8, 3),
            Desk.Seek((Wait, 2), (Utilization, 0.8)).By(Mu, 1, 5).By(Lambda, 0.1, 5),
        ];
        Assert.All(studies.Select(study => study.Run(new CancellationToken(canceled: true))), found =>
        {
            Assert.False(found.Reached || found.Converged);
            Assert.Contains("interrupted", found.ToString());
            Assert.NotNull(found.Draw());
        });
    }

    [Fact]
    public void An_interrupt_in_the_last_runs_leaves_a_root_with_its_interval()
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        var part = Model.Custom(run =>
        {
            if (++calls == 40_000)
            {
                stop.Cancel();
            }

            return run.Draw(Dist.Exponential(mean: 1 / Rate));
        });
        var found = part.Seek(Output, 4).By(Rate, 0.1, 1).UntilPrecision(1e-4).Threads(1).Run(stop.Token);
        Verify.Agrees(0.25, found.Solution);
        Verify.Warns(found.Solution.Warnings, "interrupted");
    }

    [Fact]
    public void Refusals_name_the_way_out()
    {
        Verify.Refuses<InvalidOperationException>(() => Desk.Seek(Wait, 1).By(Mu, 0.1, 0.6).Run(), "no steady state");
        Verify.Refuses<InvalidOperationException>(() => Desk.Seek(Wait, 1).By(Mu, 1, 3).By(Lambda, 0, 1).Run(), "as many parameters as targets");
        Verify.Refuses<InvalidOperationException>(() => Desk.Seek(Wait, 1).By(Mu, 1, 3).Customers(1000).Run(), "too small");
        Verify.Refuses<InvalidOperationException>(() => Desk.Seek(Wait.AtMost(1)).By(Mu, 1, 3).Damped(0.01).Run(), "one target");
        Verify.Refuses<ArgumentException>(() => Desk.Seek((Wait, 1), (Wait, 2)), "two targets");
        Verify.Refuses<ArgumentOutOfRangeException>(() => Desk.Seek(Wait, double.NaN), "target is NaN");
        Assert.Contains("valid and stable", Desk.Seek(Wait, 1).By(Mu, 0.1, 3).ToString());
    }

    private static void Solves(double root, SeekResult found, double precision = 0.01)
    {
        Assert.True(found is { Reached: true, Converged: true, Warnings: [] }, found.ToString());
        Verify.Agrees(root, found.Solution, precision);
        Assert.InRange(found.Solution.HalfWidth, 0, precision * found.Solution.Value);
    }
}
