using static QueueLab.Measure;
using static QueueLab.Tests.StudyModels;

namespace QueueLab.Tests;

/// <summary>Each study of a process model, against a closed form.</summary>
public class StudyAnswerTests
{
    [Fact]
    public void A_curve_finds_its_pole_from_the_measured_work()
    {
        var curve = Line(1, back: 0.2).Curve(TimeInSystem).Over(Rate, 0.2, 0.6).Customers(4e5).Run();

        // The visits of 2,000 jobs have a relative error of √(0.2 / 2000) = 1%.
        Verify.Close(0.8, curve.Saturation.Value, 0.04);
        Assert.All([0.2, 0.45, 0.6], rate => Verify.Agrees(1 / (0.8 - rate), curve.At(rate)));
    }

    [Fact]
    public void A_curve_takes_a_declared_pole_where_stories_cancel()
    {
        var curve = Hedged(2).SaturatesAt(Rate, 2).Curve(TimeInSystem).Over(Rate, 0.5, 1.5).Customers(3e5).Run();

        Verify.Close(2, curve.Saturation.Value, 1e-9);
        Assert.All([0.5, 1.1, 1.5], rate => Verify.Agrees(1 / (2 - rate), curve.At(rate)));
        Assert.Null(Hedged(2).Profile.Load.IfSaturating);
    }

    // The time in M/M/1 is 1 / (pace - rate).
    [Theory]
    [InlineData(GradientMethod.CentralDifferences)]
    [InlineData(GradientMethod.ScoreFunction)]
    public void Derivatives_reach_a_source_and_a_law_in_a_story(GradientMethod method)
    {
        var result = OneDesk.Regenerative().Sensitivity(TimeInSystem).To(Rate, Pace)
            .Using(method).FirstOrder().Customers(6e5).Run();

        Verify.Agrees(4, result.Derivative(Rate));
        Verify.Agrees(-4, result.Derivative(Pace));
    }

    [Fact]
    public void Without_To_the_parameters_of_the_stories_are_varied_too()
    {
        var result = Park.Until(2).Sensitivity(InSystem.AtTime(2)).FirstOrder().Replications(2e4).Run();

        Verify.Agrees(0.5 * (3 * Math.Exp(-2) - 1), result.Derivative(Pace));
    }

    [Fact]
    public void Scores_need_no_declaration_with_an_end()
    {
        var result = Park.Until(2).Sensitivity(InSystem.AtTime(2)).To(Rate, Pace).FirstOrder().Replications(6e4).Run();

        Assert.Equal(GradientMethod.ScoreFunction, result.MethodFor(Pace));
        Verify.Agrees(1 - Math.Exp(-2), result.Derivative(Rate));
        Verify.Agrees(0.5 * (3 * Math.Exp(-2) - 1), result.Derivative(Pace));
    }

    [Fact]
    public void A_parameter_that_the_code_reads_goes_by_differences()
    {
        var back = new Parameter("back", 0.2);
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("job", Model.Queue().ArrivalRate(0.3), async me =>
            {
                do
                {
                    await me.Use(desk);
                }
                while (me.Chance(back));
            });
        }).Regenerative();
        var result = model.Sensitivity(TimeInSystem).To(back).Step(back, 0.05).FirstOrder().Customers(5e5).Run();

        // The time is 1 / (1 - back - 0.3).
        Assert.Equal(GradientMethod.CentralDifferences, result.MethodFor(back));
        Verify.Agrees(4, result.Derivative(back), 0.1);
        Verify.Refuses<InvalidOperationException>(
            () => model.WhatIf(TimeInSystem).From(back, 0.2).Customers(3e4).Run(), "back");
    }

    [Fact]
    public void A_parameter_that_only_the_set_up_reads_goes_by_differences()
    {
        var mean = new Parameter("mean", 1);
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Service(Dist.Exponential(mean: sim.Value(mean))));
            sim.Source("job", Model.Queue().ArrivalRate(0.5), async me => await me.Use(desk));
        }).Regenerative();

        // The time is mean / (1 - mean / 2).
        Verify.Agrees(4, model.Sensitivity(TimeInSystem).To(mean).FirstOrder().Customers(4e5).Run().Derivative(mean));
    }

    [Fact]
    public void WhatIf_reweights_a_source_and_a_law_in_a_story()
    {
        var study = OneDesk.Regenerative().WhatIf(TimeInSystem).Customers(1e5);

        Verify.Agrees(1 / 0.55, study.From(Rate, 0.5).Run().At(0.45));
        Verify.Agrees(1 / 0.6, study.From(Pace, 1).Run().At(1.1));
    }

    [Fact]
    public void What_cannot_work_is_refused_with_the_reason()
    {
        Verify.Refuses<InvalidOperationException>(() => OneDesk.WhatIf(Wait).From(Rate, 0.5).Run(), "Regenerative()");
        Verify.Refuses<InvalidOperationException>(
            () => OneDesk.Sensitivity(Wait).To(Rate).Using(GradientMethod.ScoreFunction).Run(), "Regenerative()");
        Verify.Refuses<InvalidOperationException>(
            () => OneDesk.Sensitivity(Wait).To(Rate).Using(GradientMethod.Pathwise).Run(), "given as code");
        Verify.Refuses<InvalidOperationException>(
            () => OneDesk.With(Rate, 1.1).Simulate(Wait).Run(), "\"desk\"", "1.1");
        Verify.Refuses<ArgumentException>(() => OneDesk.Curve(Wait).Over(Rate, 0.5, 1.2), "saturation");
        Verify.Refuses<InvalidOperationException>(() => OneDesk.Simulate(Output.Named("cost")), "\"cost\"");
    }

    [Fact]
    public void Seek_finds_a_rate_in_a_range_that_passes_saturation() =>
        Verify.Agrees(0.6, OneDesk.Seek(TimeInSystem, 2.5).By(Rate, 0.1, 1.5).UntilPrecision(0.02).Run().Solution);

    [Fact]
    public void Seek_finds_a_number_of_servers()
    {
        var servers = new Parameter("servers", 4);
        var model = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Servers(servers));
            sim.Source("job", Model.Queue().ArrivalRate(2), async me => await me.Use(desk, Work));
        });

        // By Erlang's formula 44% wait with three servers, and 17% with four.
        Assert.Equal(4, model.Seek(Late(0).AtMost(0.25)).By(servers, 1, 6).Run().Solution.Value);
    }

    [Fact]
    public void Compare_shares_the_random_numbers()
    {
        var result = TimeInSystem.Compare(("slow", OneDesk), ("fast", OneDesk.With(Pace, 1.05)))
            .Customers(2e5).VarianceReduction(false).Run();

        Verify.Agrees(2 - 1 / 0.55, result.Difference("slow", "fast"));
        Assert.True(result.Difference("slow", "fast").StandardError < result["fast"].StandardError / 2);
    }

    [Fact]
    public void Compare_takes_a_story_and_a_queue()
    {
        var result = Wait.Compare(("story", OneDesk), ("queue", Arrivals.Service(Dist.Constant(1))))
            .Customers(2e5).Run();

        Verify.Agrees(0.5, result.Difference("story", "queue"));
    }

    // The time in M/M/1 is exponential, here with the mean 2.
    [Fact]
    public void A_histogram_and_quantiles_follow_the_law()
    {
        var histogram = OneDesk.Histogram(TimeInSystem).Customers(2e5).Run();
        var quantiles = OneDesk.Simulate(TimeInSystem.Quantile(0.5), TimeInSystem.Quantile(0.95)).Customers(2e5).Run();

        Assert.All(Enumerable.Range(1, 6), bin => Verify.Agrees(
            Math.Exp(-histogram.Edges[bin - 1] / 2) - Math.Exp(-histogram.Edges[bin] / 2), histogram.Shares[bin]));
        Assert.All([0.5, 0.95], level =>
            Verify.Agrees(-2 * Math.Log(1 - level), quantiles[TimeInSystem.Quantile(level)]));
    }

    [Fact]
    public void Outputs_have_quantiles_and_follow_the_time()
    {
        var model = Model.Process(sim =>
        {
            int inside = 0;
            sim.Source("visitor", Arrivals, async me =>
            {
                double came = me.Now;
                sim.Track("inside", ++inside);
                await me.Delay(Work);
                sim.Track("inside", --inside);
                sim.Record("stay", me.Now - came);
            });
        });
        var median = Output.Named("stay").Quantile(0.5);
        var overTime = model.Until(2).OverTime(Output.Named("inside"), steps: 2).Replications(2e4).Run();

        Verify.Agrees(Math.Log(2), model.Simulate(median).Customers(5e4).Run()[median]);
        Verify.Agrees(0.5 * Math.Exp(-1), overTime.Values[0]);
        Verify.Agrees(0.5 * (1 - Math.Exp(-1) + Math.Exp(-2)), overTime.Values[1]);
    }

    [Fact]
    public void OverTime_follows_the_filling()
    {
        var result = Park.Until(3).OverTime(InSystem, steps: 3).Replications(2e4).Run();

        Assert.All([1, 2, 3], step => Verify.Agrees(0.5 * (1 - Math.Exp(-result.Times[step])), result.Values[step]));
    }

    [Fact]
    public void So_does_the_warm_up_curve()
    {
        var findings = Park.With(Rate, 20).WarmUpCurve(InSystem).Replications(300).Run().Findings().ToArray();
        double width = 2 * findings[0].Place.Value.Item1;
        double Mean(int window) => 20 * (1 - Math.Exp(-window * width) * (1 - Math.Exp(-width)) / width);

        Assert.All([0, 1, 5, 39], window => Verify.Agrees(Mean(window), findings[window].Estimate));
    }

    // A fitted mean has a relative error of 1 / √n, and the time in M/M/1 an elasticity of 1 / (1 - load) in it.
    [Theory]
    [Trait("Category", "Full")]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fitted_law_is_resampled_in_a_story_and_at_a_station(bool isInStory)
    {
        const int Observations = 400;
        double[] times = [.. Enumerable.Range(0, Observations).Select(i => -Math.Log((i + 0.5) / Observations))];
        var fitted = Dist.Fit(times)["Exponential"].Law;
        var model = isInStory ? DeskWith(fitted) : Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().Service(fitted));
            sim.Source("job", Arrivals, async me => await me.Use(desk));
        });
        var result = model.WithInputUncertainty(fitted).Simulate(TimeInSystem).Customers(3e6).Run();

        // A spread from 100 resamples or more has a relative error of 7% at most.
        Verify.Close(2 * 2 / Math.Sqrt(Observations), result.Input(TimeInSystem).StandardError, 0.28);
        Assert.DoesNotContain("unused-law", result.WarningIds);
    }
}
