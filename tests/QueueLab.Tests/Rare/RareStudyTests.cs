using QueueLab.Benchmarks;

namespace QueueLab.Tests;

public class RareStudyTests
{
    private static readonly Parameter Rate = new("rate", 0.5);
    private static readonly Parameter Room = new("room", 29);
    private static readonly QueueModel Buffer = RareCases.Markov(Rate).WaitingRoom(Room);

    [Fact]
    public void Seek_finds_the_least_room()
    {
        // The loss is 2^-(room + 2): 9.3e-10 at 28, and twice that at 27.
        var result = Buffer.Seek(Measure.Blocked.AtMost(1e-9)).By(Room, 1, 5000).RareEvents().Run();

        Assert.Equal((28, true, true), (result.Solution.Value, result.Reached, result.Converged));
        Assert.InRange(result.Certainty!.Value, 0.99, 1);
        Verify.Agrees(Math.Pow(0.5, 30), result.Achieved(Measure.Blocked));
        Assert.True(result.Draw()!.Panels[0].YScale!.IsLogarithmic);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Seek_finds_the_rate_at_which_the_stricter_condition_binds()
    {
        SeekResult Seek(double wait) =>
            Buffer.Seek(Measure.Blocked.AtMost(RareBenchmark.Loss(0.56)), Measure.Wait.AtMost(wait)).By(Rate, 0.3, 0.7)
                .RareEvents().Run();

        Verify.Agrees(0.56, Seek(wait: 2).Solution);
        Verify.Agrees(0.5, Seek(wait: 1).Solution);
    }

    [Fact]
    public void Seek_meets_a_target_for_a_far_quantile()
    {
        // The wait exceeds t with the chance ρ exp(-(1 - ρ)t).
        var far = Measure.Wait.Quantile(1 - 1e-6);
        var result = RareCases.Markov(Rate).Seek(far, Math.Log(0.6e6) / 0.4).By(Rate, 0.2, 3).RareEvents().Run();

        Verify.Agrees(0.6, result.Solution);
    }

    [Fact]
    public void Seek_says_when_the_range_holds_no_root()
    {
        SeekResult Seek(double limit) =>
            Buffer.Seek(Measure.Blocked.AtMost(limit)).By(Rate, 0.4, 0.5).RareEvents().Run();

        Assert.Equal(["goal-not-reached"], Seek(1e-20).WarningIds);
        Assert.Equal(["no-binding-condition"], Seek(1e-3).WarningIds);
    }

    [Fact]
    public void A_curve_is_fitted_to_the_logarithm_and_so_is_each_of_a_family()
    {
        var study = Buffer.Curve(Measure.Blocked).RareEvents().Over(Rate, 0.3, 0.6).UntilPrecision(0.1);
        var family = study.ForEach(Room, [14, 29]).Run();
        var curve = family[29];

        Assert.All(
            [0.3, 0.37, 0.55], rate => Verify.Agrees(RareBenchmark.Loss(rate), curve.At(rate), RareErrors.At(0.1)));
        Verify.Agrees(0.45, curve.Solve(RareBenchmark.Loss(0.45)));
        Assert.Equal(curve.Degree + 1, curve.Design.Points.Count);
        Assert.True(curve.Draw()!.Panels[0].YScale!.IsLogarithmic);
        Assert.True(family.Draw()!.Panels[0].YScale!.IsLogarithmic);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void A_curve_that_falls_to_0_is_warned_of_and_keeps_its_values_when_more_points_cannot_be_paid_for()
    {
        var paced = Model.Queue().Arrivals(Dist.Uniform(1, 2)).Service(Dist.Constant(Rate)).Capacity(2);
        var curve = paced.Curve(Measure.Blocked).Over(Rate, 0.5, 1.4).RareEvents().Customers(3e6).Run();

        Assert.Contains("sharp-bend", curve.WarningIds);
        Assert.InRange(curve.At(1.4).Value, double.Epsilon, 1);
    }

    [Fact]
    public void A_sweep_has_rare_and_common_cells()
    {
        var grid = Buffer.Sweep(Measure.Blocked).Over(Room, [2, 29]).Over(Rate, [0.5, 2]).RareEvents().Run();

        Assert.All(
            [(2, 0.5), (2, 2.0), (29, 0.5), (29, 2.0)],
            cell => Verify.Agrees(
                Buffer.With(Room, cell.Item1).With(Rate, cell.Item2).Exact(Measure.Blocked),
                grid[cell.Item1, cell.Item2][Measure.Blocked],
                RareErrors.At(0.05)));
        Assert.Empty(grid.Warnings);
        Assert.True(grid.Draw()!.Panels[0].YScale!.IsLogarithmic);
    }

    [Fact]
    public void Threads_change_no_bit_and_the_unit_of_time_only_rounding()
    {
        static double[] Values(double unit, int threads)
        {
            var queue = Model.Queue().ArrivalRate(0.5 / unit).Service(Dist.Uniform(0, 2 * unit));
            var late = Measure.Wait.Exceeds(8 * unit);
            var far = Measure.Wait.Quantile(0.99999);
            Estimate Run(Model model, Measure measure) =>
                model.Simulate(measure).RareEvents().UntilPrecision(0.3).Threads(threads).Run()[measure];

            return
            [
                Run(queue.Capacity(20), Measure.Blocked).Value,
                Run(queue, far).Value / unit,
                Run(queue.Patience(Dist.Exponential(mean: 50 * unit)), late).Value,
            ];
        }

        double[] usual = Values(unit: 1, threads: 1);

        Assert.Equal(usual, Values(unit: 1, threads: 3));
        Assert.All(usual.Zip(Values(unit: 3.6e-6, threads: 1)), pair => Verify.Close(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void A_budget_counts_the_clones()
    {
        var patient = Buffer.Patience(Dist.Exponential(mean: 1000)).Simulate(Measure.Blocked).RareEvents();
        var ofCustomers = patient.Customers(1e5).Run();
        var ofDays = Buffer.With(Room, 10).Until(20).Simulate(Measure.Blocked).RareEvents().Replications(640).Run();

        // The last stage's price is foreseen from those before it.
        Assert.InRange(ofCustomers.Customers, 0.7e5, 1.5e5);
        Assert.Contains("few-hits", ofCustomers.WarningIds);
        Assert.InRange(ofDays.Replications, 640 - 32, 640);
    }

    [Fact]
    public void The_usual_settings_apply()
    {
        var study = Buffer.Servers(2).With(Rate, 1).Simulate(Measure.Blocked).RareEvents().UntilPrecision(0.2);

        Assert.Equal(0.99, study.Confidence(0.99).Run()[Measure.Blocked].Confidence);
        Assert.Equal(64, study.Replications(64).Run().Replications);
        Assert.Contains("few-runs", study.Replications(4).Run().WarningIds);
        Assert.Contains("short-warm-up", study.WarmUp(0).Run().WarningIds);
        Assert.NotEqual(study.Run()[Measure.Blocked].Value, study.Seed(2).Run()[Measure.Blocked].Value);
        Assert.Contains("Blocked", study.Repeat(2).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_cancelled_study_says_so()
    {
        var token = new CancellationToken(canceled: true);
        StudyResult[] results =
        [
            Buffer.Simulate(Measure.Blocked, Measure.Wait, Measure.Wait.Quantile(0.99999)).RareEvents().Run(token),
            Buffer.Seek(Measure.Blocked.AtMost(1e-9)).By(Room, 1, 90).RareEvents().Run(token),
            Buffer.Seek(Measure.Blocked, 1e-9).By(Rate, 0.3, 0.9).RareEvents().Run(token),
            Buffer.Curve(Measure.Blocked).Over(Rate, 0.3, 0.9).RareEvents().Run(token),
            Buffer.Sweep(Measure.Blocked).Over(Room, [10, 20]).RareEvents().Run(token),
        ];

        Assert.All(results, result => Assert.Contains("interrupted", result.WarningIds));
        Assert.All(results, result => Assert.Contains("interrupted", result.ToString(), StringComparison.Ordinal));
    }

    [Fact]
    public void Splitting_stops_when_it_is_cancelled_midway()
    {
        using var stop = new CancellationTokenSource();
        int arrivals = 0;
        double Balk(int present)
        {
            if (++arrivals == 300_000)
            {
                stop.Cancel();
            }

            return present < 15 ? 0 : 1;
        }

        var result = RareCases.Markov(0.5).Balking(Balk).Simulate(Measure.Blocked)
            .RareEvents().UntilPrecision(0.001).Threads(1).Run(stop.Token);

        Assert.Contains("interrupted", result.WarningIds);
        Assert.InRange(arrivals, 300_000, 320_000);
    }

    [Fact]
    public void A_plan_names_each_method()
    {
        string plan = Buffer.Simulate(Measure.Blocked, Measure.Wait, Measure.Late(30)).RareEvents().ToString();

        Assert.All(
            ["5%", "tilting", "plain runs", "splitting"],
            part => Assert.Contains(part, plan, StringComparison.Ordinal));
        Assert.Contains(
            "logarithm",
            Buffer.Curve(Measure.Blocked).Over(Rate, 0.3, 0.9).RareEvents().ToString(),
            StringComparison.Ordinal);
        Assert.Contains(
            "logarithm",
            Buffer.Seek(Measure.Blocked, 1e-9).By(Rate, 0.3, 0.9).RareEvents().ToString(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void What_cannot_be_copied_is_refused_with_the_reason()
    {
        var life = Dist.Exponential(rate: Rate);
        var custom = Model.Custom(run => run.Draw(life));
        var process = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("in", Model.Queue().ArrivalRate(Rate), async me => await me.Use(desk));
        });
        var tail = Measure.Output.Exceeds(40);

        Verify.Refuses<InvalidOperationException>(
            () => process.Simulate(Measure.Late(40)).RareEvents(), "cannot be copied", "Model.Network");
        Verify.Refuses<InvalidOperationException>(() => custom.Seek(tail, 1e-9).RareEvents(), "cannot be copied");
        Verify.Refuses<InvalidOperationException>(() => custom.Curve(tail).RareEvents(), "cannot be copied");
        Verify.Refuses<InvalidOperationException>(() => custom.Sweep(tail).RareEvents(), "cannot be copied");
        Verify.Refuses<InvalidOperationException>(
            () => Model.Reliability(Block.Part("pump", life)).Simulate(Measure.Lifetime.Exceeds(40))
                .RareEvents(), "Exact");
    }

    [Fact]
    public void A_method_for_plain_runs_or_too_small_a_budget_is_refused()
    {
        var seek = Buffer.Seek(Measure.Blocked, 1e-9).By(Rate, 0.3, 0.9).RareEvents();
        var curve = Buffer.Curve(Measure.Blocked).Over(Rate, 0.3, 0.9).RareEvents();
        var heavy = RareCases.Markov(9.9).Servers(10).Simulate(Measure.Late(200)).RareEvents();

        Verify.Refuses<InvalidOperationException>(() => seek.Damped(0.01).Run(), "Damped");
        Verify.Refuses<InvalidOperationException>(() => curve.RunLength(100).Run(), "RunLength");
        Verify.Refuses<InvalidOperationException>(() => heavy.Customers(1000).Run(), "too small");
    }
}
