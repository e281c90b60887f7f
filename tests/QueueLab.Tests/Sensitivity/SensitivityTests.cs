namespace QueueLab.Tests;

public class SensitivityTests
{
    private static readonly Parameter Lambda = new("λ", 0.6), Mu = new("μ", 1), Chance = new("p", 0.3), V = new("v", 0.5);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Lambda).ServiceRate(Mu);
    private static readonly Dist Life = Dist.Exponential(rate: V);

    private static readonly Model FourParts = Model.Reliability(
        Block.Parallel(Block.Series(Block.Part("a", Life), Block.Part("b", Life)), Block.Series(Block.Part("c", Life), Block.Part("d", Life))));

    private static readonly NetworkModel Line =
        Model.Network().Station("first", Desk).Station("second", Model.Queue().ServiceRate(1.5 * Mu)).Route("first", "second");

    private static readonly Dictionary<string, (Model Model, Measure Measure, GradientMethod Method)> Questions = new()
    {
        ["wait"] = (Desk, Measure.Wait, GradientMethod.Pathwise),
        ["count"] = (Desk, Measure.InSystem, GradientMethod.Pathwise),
        ["three servers"] = (Desk.Servers(3).With(Lambda, 2), Measure.TimeInSystem, GradientMethod.Pathwise),
        ["a cost"] = (Desk, (3 * Measure.Wait + Mu * Mu) * Measure.TimeInSystem / Lambda, GradientMethod.Pathwise),
        ["uniform service"] = (Desk.Service(Dist.Uniform(0.2, 2 / Mu)), Measure.Wait, GradientMethod.Pathwise),
        ["lognormal service"] = (Desk.Service(Dist.LogNormal(mean: 1 / Mu, sd: 0.7)), Measure.Wait, GradientMethod.Pathwise),
        ["a tail"] = (Desk, Measure.Late(2), GradientMethod.ScoreFunction),
        ["a moment"] = (Desk, Measure.TimeInSystem.Moment(2), GradientMethod.ScoreFunction),
        ["a quantile"] = (Desk, Measure.TimeInSystem.Quantile(0.9), GradientMethod.CentralDifferences),
        ["a line"] = (Line, Measure.Wait, GradientMethod.Pathwise),
        ["a line's count"] = (Line, Measure.InSystem.AtStation("second"), GradientMethod.Pathwise),
        ["feedback"] = (Line.Route("second", "first", Chance).With(Lambda, 0.35), Measure.InSystem, GradientMethod.ScoreFunction),
        ["loss"] = (Desk.WaitingRoom(2), Measure.Blocked, GradientMethod.ScoreFunction),
        ["patience"] = (Desk.Patience(Dist.Exponential(rate: V)), Measure.Abandoned, GradientMethod.ScoreFunction),
        ["priority"] = (
            Model.Queue().ServiceRate(Mu).Class("a", c => c.ArrivalRate(Lambda / 2)).Class("b", c => c.ArrivalRate(V / 2)).Discipline(Discipline.Priority),
            Measure.Wait.OfClass("b"),
            GradientMethod.ScoreFunction),
        ["population"] = (Model.Queue().Population(4, Dist.Exponential(rate: Lambda / 3)).ServiceRate(Mu), Measure.InSystem, GradientMethod.ScoreFunction),
        ["seldom empty"] = (Desk.Servers(14).WaitingRoom(2).With(Lambda, 13), Measure.Blocked, GradientMethod.CentralDifferences),
        ["at a time"] = (Desk.WaitingRoom(4).Until(time: 10), Measure.InSystem.AtTime(10), GradientMethod.ScoreFunction),
        ["first customers"] = (Desk.FirstCustomers(10), Measure.Wait, GradientMethod.Pathwise),
        ["a scaled schedule"] = (
            Desk.ArrivalRate(Schedule.Steps((0, Lambda), (4, 3 * Lambda))).Until(time: 6), Measure.InSystem.AtTime(6), GradientMethod.ScoreFunction),
        ["reliability"] = (FourParts, Measure.Lifetime, GradientMethod.Pathwise),
        ["a switch"] = (Model.Reliability(Block.Standby(Chance, Block.Part("a", Dist.Exponential(mean: 1)), Block.Part("b", Dist.Exponential(mean: 2)))),
            Measure.Lifetime, GradientMethod.ScoreFunction),
    };

    private static readonly string[] Slow = ["a quantile", "population"];

    public static TheoryData<string> Names => [.. Questions.Keys.Except(Slow)];

    public static TheoryData<string> SlowNames => [.. Slow];

    [Theory]
    [MemberData(nameof(SlowNames))]
    [Trait("Category", "Full")]
    public void So_do_the_slowest(string name) => Derivatives_agree_with_theory_by_the_method_that_suits(name);

    [Theory]
    [MemberData(nameof(Names))]
    public void Derivatives_agree_with_theory_by_the_method_that_suits(string name)
    {
        var (model, measure, method) = Questions[name];
        var result = model.Sensitivity(measure).Customers(name is "a quantile" ? 1.5e7 : 1.5e6).Run();
        Verify.Agrees(model.Exact(measure), result.Value);
        foreach (var first in model.Parameters)
        {
            Assert.Equal(method, result.MethodFor(first));
            Verify.Agrees(model.ExactDerivative(measure, first), result.Derivative(first), 0.08);
            foreach (var second in model.Parameters)
            {
                // A second derivative may be 0, so its error is judged beside the first's.
                var estimate = result.Derivative(first, second);
                double exact = model.ExactDerivative(measure, first, second);
                Assert.Equal(exact, estimate.Value, 4 * estimate.StandardError);
                Assert.InRange(estimate.StandardError, 0, 0.3 * Math.Abs(exact) + Math.Abs(result.Derivative(first).Value) / model.Values[second]);
            }
        }
    }

    /// <summary>The second derivative's term is (Z - J) H - 2 J′ S. Without its last part, the variance would be 10,320.</summary>
    [Theory]
    [InlineData(GradientMethod.Pathwise, 5, 8880)]
    [InlineData(GradientMethod.ScoreFunction, 59, 8880)]
    [InlineData(GradientMethod.PlainScoreFunction, 131, 18_672)]
    public void The_reliability_example_has_its_exact_values_and_variances(GradientMethod method, double firstVariance, double secondVariance)
    {
        const int Replications = 40_000;
        var repeats = FourParts.Sensitivity(Measure.Lifetime).Using(method).VarianceReduction(false).Replications(Replications).Repeat(40);
        void Check(Func<SensitivityResult, Estimate> read, double exact, double variance)
        {
            Verify.MeanAgrees(exact, repeats.Select(result => read(result).Value), 0.01);
            Verify.MeanAgrees(variance, repeats.Select(result => Replications * Math.Pow(read(result).StandardError, 2)), 0.1);
        }

        Check(result => result.Value, 1.5, 1.25);
        Check(result => result.Derivative(V), -3, firstVariance);
        Check(result => result.Derivative(V, V), 12, secondVariance);
    }

    [Fact]
    public void The_Taylor_polynomial_is_that_of_the_exact_derivatives_and_its_interval_holds_the_truth()
    {
        var result = FourParts.Sensitivity(Measure.Lifetime).Replications(2e6).Run();
        foreach (double v in Enumerable.Range(0, 11).Select(i => 0.4 + 0.02 * i))
        {
            Assert.Equal(1.5 - 3 * (v - 0.5) + 6 * Math.Pow(v - 0.5, 2), result.Taylor(V, v).Value, 0.005);
            Verify.Agrees(0.75 / v, result.Taylor(V, v), 0.01);
        }

        Assert.Equal(0.3681186921, result.TaylorRoot(V, 2).Value, 0.002);
        Assert.True(result.TaylorRoot(V, 2).Contains(0.375));
        Verify.Close(-1, result.Elasticity(V).Value, 1e-6);
        Verify.Warns(result.Taylor(V, 1).Warnings, "too far");
        Verify.Refuses<InvalidOperationException>(() => result.TaylorRoot(V, 0.5), "never meets", "Seek");
    }

    [Theory]
    [InlineData(GradientMethod.Pathwise)]
    [InlineData(GradientMethod.ScoreFunction)]
    [InlineData(GradientMethod.ScoreWindow)]
    [InlineData(GradientMethod.CentralDifferences)]
    public void The_queue_example_has_its_exact_values_under_both_service_laws(GradientMethod method)
    {
        SensitivityResult Run(Dist service, double v) =>
            Model.Queue().ArrivalRate(1).Service(service).With(V, v).Sensitivity(Measure.TimeInSystem).Using(method).Customers(1e7).Run();
        var (gamma, exponential) = (Run(Dist.Gamma(shape: 2, scale: V), 0.25), Run(Life, 2));
        Verify.Agrees(0.875, gamma.Value);
        Verify.Agrees(6.5, gamma.Derivative(V));
        Verify.Agrees(48, gamma.Derivative(V, V), 0.1);
        Verify.Agrees(-1, exponential.Derivative(V));
        Verify.Agrees(2, exponential.Derivative(V, V), 0.1);
    }

    [Fact]
    public void The_window_misses_half_of_the_slope_at_a_load_of_90_percent_and_says_so()
    {
        var slope = Desk.With(Lambda, 0.9).Sensitivity(Measure.Wait).To(Mu).Using(GradientMethod.ScoreWindow).Customers(1e7).Run().Derivative(Mu);
        Verify.Agrees(-99 * 0.49, slope);
        Verify.Warns(slope.Warnings, "too small in size");
    }

    [Fact]
    public void A_whole_number_gives_the_change_from_adding_one()
    {
        var servers = new Parameter("servers", 1);
        var model = Desk.Servers(servers);
        var result = model.Sensitivity(Measure.Wait).To(servers).Customers(2e6).Run();
        Verify.Agrees(model.With(servers, 2).Exact(Measure.Wait) - 1.5, result.Derivative(servers));
        Assert.Contains("goes from 1 to 2", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_parameter_at_the_end_of_its_range_is_differenced_from_one_side()
    {
        var model = Model.Reliability(Block.Standby(Chance, Block.Part("a", Life), Block.Part("b", Life))).With(Chance, 1);
        Verify.Agrees(2, model.Sensitivity(Measure.Lifetime).To(Chance).Replications(1e6).Run().Derivative(Chance));
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Breakdowns_carry_their_clocks_from_cycle_to_cycle()
    {
        var study = Desk.Breakdowns(Dist.Exponential(rate: V / 4), Dist.Exponential(mean: 0.5)).Sensitivity(Measure.Wait).To(V).FirstOrder().Customers(4e6);
        Estimate scored = study.Using(GradientMethod.ScoreFunction).Run().Derivative(V),
            differenced = study.Using(GradientMethod.CentralDifferences).Run().Derivative(V);
        Assert.Equal(differenced.Value, scored.Value, 4 * double.Hypot(scored.StandardError, differenced.StandardError));
        Assert.InRange(double.Hypot(scored.StandardError, differenced.StandardError), 0, 0.1 * differenced.Value);
    }

    [Fact]
    public void A_custom_model_is_scored_through_its_draws_unless_it_reads_the_parameter()
    {
        // E min(10, X) = m (1 - exp(-10 / m)) with m = 20 / price.
        var price = new Parameter("price", 3);
        double Sales(CustomRun run) => Math.Min(10, run.Draw(Dist.Exponential(mean: 20 / price)));
        var scored = Model.Custom(Sales).Sensitivity(Measure.Output * price).To(price).Replications(2e5).Run();
        var read = Model.Custom(run => run.Value(price) * Sales(run)).Sensitivity(Measure.Output).To(price);
        Assert.Equal(
            (GradientMethod.ScoreFunction, GradientMethod.CentralDifferences), (scored.MethodFor(price), read.Replications(1000).Run().MethodFor(price)));
        Verify.Agrees(10 * Math.Exp(-1.5), scored.Derivative(price));
        Verify.Agrees(10 * Math.Exp(-1.5), read.Replications(2e5).Run().Derivative(price));
        Verify.Refuses<InvalidOperationException>(() => read.Using(GradientMethod.ScoreFunction).Run(), "run.Value", "CentralDifferences");
        Verify.Warns(Model.Custom(Sales).Sensitivity(Measure.Output).To(V).Replications(1000).Run().Warnings, "never read");
    }

    [Fact]
    public void A_method_that_is_not_valid_is_refused_with_the_reason()
    {
        void Refused(Model model, Measure measure, GradientMethod method, string reason) =>
            Verify.Refuses<InvalidOperationException>(() => model.Sensitivity(measure).Using(method).Run(), method.ToString(), reason);
        Refused(Desk.Service(Dist.Uniform(0, 2 / Mu)), Measure.Wait, GradientMethod.ScoreFunction, "end of the range");
        Refused(Desk.Service(Dist.Constant(1 / Mu)), Measure.Wait, GradientMethod.ScoreFunction, "fixed time");
        Refused(Desk, Measure.Wait.Exceeds(1), GradientMethod.Pathwise, "jumps");
        Refused(Desk.WaitingRoom(3), Measure.Wait, GradientMethod.Pathwise, "loses nobody");
        Refused(Desk.Discipline(Discipline.ShortestFirst), Measure.Wait, GradientMethod.Pathwise, "first-come");
        Refused(Desk.Until(time: 10), Measure.Wait, GradientMethod.Pathwise, "how many arrive");
        Refused(Model.Queue().ArrivalRate(1).ServiceRate(2).Until(time: 10 * V), Measure.Wait, GradientMethod.ScoreFunction, "the end of the run");
        Refused(Desk.Servers(40).With(Lambda, 30), Measure.Wait, GradientMethod.ScoreFunction, "seldom empties");
        Refused(Desk, Measure.Wait, GradientMethod.PlainScoreFunction, "centred");
        Refused(FourParts, Measure.Lifetime, GradientMethod.ScoreWindow, "one first-come server");
        Verify.Refuses<InvalidOperationException>(() => Desk.With(Lambda, 1).Sensitivity(Measure.Wait), "load");
        Verify.Refuses<ArgumentException>(() => Desk.Sensitivity(Measure.Wait).To(V), "\"v\"", "\"λ\"");
        Verify.Refuses<ArgumentException>(() => Desk.Sensitivity(Measure.Wait).Using(GradientMethod.CentralDifferences).Step(Lambda, 0.3).Run(), "step is 0.3");
        Verify.Refuses<InvalidOperationException>(() => Desk.Sensitivity(Measure.Wait).FirstOrder().Customers(1e5).Run().Derivative(Mu, Mu), "FirstOrder");
    }

    [Fact]
    public void The_result_depends_on_neither_threads_nor_the_unit_of_time()
    {
        string Run(Model model, int threads) =>
            model.Sensitivity(Measure.Wait).Customers(2e5).Threads(threads).Run().Derivative(Lambda, Mu).Value.ToString("R", null);
        Assert.All([Desk, Line, Desk.Until(time: 10)], (Model model) => Assert.Equal(Run(model, 1), Run(model, 3)));

        Estimate Elasticity(double unit) =>
            Desk.WaitingRoom(3).With(Lambda, 0.6 / unit).With(Mu, 1 / unit).Sensitivity(Measure.Wait).Customers(2e5).Run().Elasticity(Mu);
        Verify.Close(Elasticity(1).Value, Elasticity(1e9).Value, 1e-5);
    }

    [Fact]
    public void Derivatives_in_lanes_have_the_same_bits_at_every_width()
    {
        var choice = new MethodChoice(new(Desk, [Measure.Wait], [Lambda, Mu]), null);
        Ratio[] Slopes(int bits)
        {
            Tally[][] tallies = [.. Enumerable.Range(0, 8).Select(_ => new[] { new Tally(Statistic.Mean, 1) })];
            new SlopeEngine(Desk.Plain(), [Measure.Wait.Probe], choice.Tracking, bits).Start(StreamKey.FromSeed(1), 0, tallies).Advance(1000, 8, default);
            return [.. tallies.SelectMany(run => run[0].Slopes(choice.Tracking.Slots).ToArray())];
        }

        Assert.All([512, 256, 128], bits => Assert.Equal(Slopes(64), Slopes(bits)));
    }

    [Fact]
    public void A_study_that_is_cancelled_at_once_says_so()
    {
        var result = Desk.WaitingRoom(3).Sensitivity(Measure.Wait).Run(new(canceled: true));
        Verify.Warns(result.Derivative(Mu).Warnings, "interrupted");
        Assert.Contains("not known", result.ToString(), StringComparison.Ordinal);
    }
}
