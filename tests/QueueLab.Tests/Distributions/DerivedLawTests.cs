using MathNet.Numerics.Distributions;

namespace QueueLab.Tests;

public class DerivedLawTests
{
    private static readonly double[] Tails = [1e-12, 1e-4, 0.013, 0.27, 0.51, 0.77, 0.9993];

    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void The_quantile_is_where_the_survival_function_passes_the_tail(string name)
    {
        var law = Bound(Queues.Laws[name].Law);
        Assert.All(Tails, tail =>
        {
            double x = law.UpperQuantile(tail);
            Assert.InRange(tail, law.Survival(x * (1 + 1e-9)) * (1 - 1e-6), law.Survival(x * (1 - 1e-9) - 1e-300) * (1 + 1e-6));
        });
        Assert.Equal(1, law.Survival(law.UpperQuantile(1) - 1e-9), 12);
    }

    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void One_word_gives_one_variate_however_it_is_drawn(string name)
    {
        var law = Bound(Queues.Laws[name].Law);
        var sampler = law.Sampler(2);
        ulong[] words = new RandomLanes(lane => StreamKey.FromSeed(1).Then(lane)).FillBits<Lanes64>(new double[800]).ToArray();
        Assert.Equal(Queues.Draw<Lanes256>(sampler, 100), words.Select(sampler.At));
        Assert.All(words, word => Assert.Equal(2 * law.Draw(Sampler.Tail(word)), sampler.At(word), 1e-3 * (law.Mean + sampler.At(word))));
    }

    [Theory]
    [MemberData(nameof(Queues.LawNames), MemberType = typeof(Queues))]
    public void The_third_moment_is_the_integral_of_the_survival_function(string name)
    {
        var law = Bound(Queues.Laws[name].Law);
        var integral = new AdaptiveIntegral(x => 3 * x * x * law.Survival(x * law.Mean), 1e-12, 1_000_000);
        Verify.Close(Enumerable.Range(-1, 20).Sum(k => integral.Over(k < 0 ? 0 : Math.ScaleB(1, k), Math.ScaleB(1, k + 1))), law.RelativeMoment(3), 1e-8);
    }

    [Fact]
    public void Whole_laws_are_known_and_draw_whole_numbers()
    {
        Dist[] whole =
        [
            Dist.Geometric(0.3), Dist.Geometric(1), Dist.Geometric(0.3).Shift(-1), Dist.Poisson(900), Dist.Poisson(0), Dist.Binomial(5, 1),
            Dist.Discrete([1, 2.5, 7], [0.5, 0, 0.5]), Dist.Mixture((1, Dist.Constant(9)), (3, Dist.Poisson(2))), Dist.FromQuantile(p => Math.Floor(6 * p) + 1),
        ];
        Assert.All(whole, dist => Assert.True(Bound(dist).IsWhole && Queues.Draw<Lanes256>(Bound(dist).Sampler(), 500).All(double.IsInteger)));
        Assert.Equal([1, 1, 0, 0, 0, 5, 1, 0, 1], whole.Select(dist => Bound(dist).UpperQuantile(1)));
        Dist[] others =
            [Dist.Poisson(2).Shift(0.5), Dist.Discrete([1.5], [1]), Dist.Mixture((1, Dist.Constant(1)), (1, Dist.Uniform(0, 1))), Dist.FromQuantile(p => p)];
        Assert.All(others, dist => Assert.False(Bound(dist).IsWhole));
    }

    [Fact]
    public void Extreme_arguments_keep_their_quantiles()
    {
        foreach (var dist in new[] { Dist.Poisson(1e6), Dist.Poisson(1e-3), Dist.Binomial(1e6, 0.4), Dist.Binomial(40, 0.999), Dist.Binomial(1e6, 1e-6) })
        {
            var (law, table) = (Bound(dist), Bound(dist).Sampler());
            Assert.All(Tails.Select(tail => (ulong)Math.ScaleB(tail, 64)), word => Assert.Equal(table.At(word), law.Draw(Sampler.Tail(word))));
        }

        foreach (var (a, b) in new[] { (0.1, 0.1), (0.1, 1e4), (1e4, 1e4), (300, 0.5), (1, 1) })
        {
            var law = Bound(Dist.Beta(a, b, 0, 1));
            Assert.All(Tails[3..], tail => Verify.Close(1 - tail, Beta.CDF(a, b, law.UpperQuantile(tail)), 1e-7));
            Verify.Close(a / (a + b), Queues.Draw<Lanes256>(law.Sampler(), 20_000).Average(), 4 * Math.Sqrt(law.Scv / 160_000));
        }
    }

    [Fact]
    public void A_mixture_never_draws_from_a_gap() => Assert.DoesNotContain(
        Queues.Draw<Lanes256>(Bound(Dist.Mixture((0.3, Dist.Uniform(0, 1)), (0.7, Dist.Uniform(5, 6)))).Sampler(), 20_000), x => x is > 1.001 and < 4.999);

    [Fact]
    public void An_own_law_has_its_moments_with_steps_and_with_long_tails()
    {
        var die = Dist.FromQuantile(p => Math.Floor(6 * p) + 1);
        Verify.Close(3.5, die.Mean, 1e-10);
        Verify.Close(35 / 12.0, die.Variance, 1e-10);
        Verify.Close(4, Dist.FromQuantile(p => -2 * Math.Log(1 - p)).Variance, 1e-10);
        var pareto = Dist.FromQuantile(p => Math.Pow(1 - p, -1 / 1.5), tailIndex: 1.5);
        Verify.Close(3, pareto.Mean, 1e-6);
        Assert.Equal(double.PositiveInfinity, pareto.Variance);
    }

    [Fact]
    public void Parameters_reach_into_mixtures_and_shifts()
    {
        Parameter share = new("share", 0.5), setup = new("set-up", 1);
        var dist = Dist.Mixture((share, Dist.Constant(10)), (1 - share, Dist.Exponential(mean: setup))).Shift(setup);
        Assert.Equal([share, setup], dist.Parameters);
        Verify.Close(1 + 0.9 * 2 + 2, dist.Bind(ParameterValues.Defaults.With(share, 0.1).With(setup, 2)).Mean, 1e-12);
        Verify.Refuses<ArgumentException>(() => dist.Shift(new Parameter("share", 2)), "two defaults");
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name_and_value()
    {
        Verify.Refuses<ArgumentException>(() => Dist.Discrete([1, 2], [1]), "2 values but 1 probabilities");
        Verify.Refuses<ArgumentException>(() => Dist.Discrete([1, 2], [0.5, 0.4]), "sum to 0.9");
        Verify.Refuses<ArgumentException>(() => Dist.Discrete([1, 2], [double.NaN, 1]), "probabilities[0] is NaN");
        Verify.Refuses<ArgumentException>(() => Dist.Mixture(), "sum to 0");
        Verify.Refuses<ArgumentException>(() => Dist.Mixture((-1, Dist.Constant(1))), "weight is -1");
        Verify.Refuses<ArgumentException>(() => Dist.Uniform(1, 2).Shift(-1.5), "by is -1.5", "least is 1");
        Verify.Refuses<ArgumentException>(() => Dist.PositiveNormal(1, 0), "sd is 0");
        Verify.Refuses<ArgumentException>(() => Dist.Beta(0, 1, 0, 1), "alpha is 0");
        Verify.Refuses<ArgumentException>(() => Dist.Geometric(3), "probability is 3");
        Verify.Refuses<ArgumentException>(() => Dist.Binomial(2.5, 0.5), "trials is 2.5");
        Verify.Refuses<ArgumentException>(() => Dist.Poisson(-1), "mean is -1");
        Verify.Refuses<ArgumentException>(() => Dist.FromQuantile(p => 1 - p), "falls", "1 - p");
        Verify.Refuses<ArgumentException>(() => Dist.FromQuantile(p => 1 / p), "gives ∞ at p = 0");
    }

    private static Law Bound(Dist dist) => dist.Bind(ParameterValues.Defaults);
}
