using QueueLab.Benchmarks;
using static QueueLab.Measure;
using static QueueLab.Tests.FirstComeNetworks;

namespace QueueLab.Tests;

public class BacklogControlTests
{
    public static TheoryData<string> Names => [.. NetworkControlCases.Known().Select(known => known.Name)];

    /// <summary>
    /// A sum of terms with a mean of zero is 5 times the root of their squares less than once in a million, and there
    /// are some 1,500 sums here. One with a mean as large as its spread would reach 10.
    /// </summary>
    [Fact]
    public void Every_control_has_a_mean_of_zero() => RequireCentred(cases: 20, customersPerBatch: 50);

    [Fact]
    [Trait("Category", "Full")]
    public void So_it_has_over_longer_runs() => RequireCentred(cases: 40, customersPerBatch: 2000);

    /// <summary>Coins and idle times must cancel exactly, or the end terms would drift.</summary>
    [Fact]
    public void A_backlog_depends_on_the_state_and_not_on_the_way_there()
    {
        // Whoever comes finds all idle. They leave the second station a backlog of their services, less the next gap.
        var quick = Model.Queue().Service(Dist.Constant(1e-3));
        var model = Line(1, quick, quick).Station("0", quick.Arrivals(Dist.Constant(1)))
            .Station("1", Model.Queue().Service(Dist.Uniform(0, 2e-3))).Route("1", "1", 0.5);
        Probe[] probes = [Wait.Probe];
        var engine = new RecursionEngine(Of(model), probes, new() { Controls = true });
        var (block, _) = Start(engine, probes, 1);
        double[] controls = new double[engine.Controls];
        block.Advance(100_000, runs: 1, default);
        block.ReadControls(0, controls);

        // The last five are the two backlogs and their three products. Thirty visits, or 0.06, come once in 1e9.
        Assert.All(controls[^5..^3], backlog => Assert.InRange(backlog, -1, -1 + 0.06));
    }

    [Fact]
    public void They_sharpen_a_loop_and_keep_it_true() => RequireGain("three stations, 10% fed back", 2e5, gain: 100);

    /// <summary>The gains are half of those measured: an error from 32 runs is known to an eighth.</summary>
    [Theory]
    [InlineData("three stations, 10% fed back", 200)]
    [InlineData("ten in line, load 0.8", 65)]
    [InlineData("two in line, load 0.5", 40)]
    [InlineData("two stations of 3 servers, load 0.8", 30)]
    [InlineData("constant services, load 0.8", 50)]
    [Trait("Category", "Full")]
    public void They_gain_what_their_constants_were_fitted_for(string name, double gain) =>
        RequireGain(name, 3e6, gain);

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Full")]
    public void They_add_no_bias(string name)
    {
        var (_, model, measure, truth) = NetworkControlCases.Known().Single(known => known.Name == name);
        var study = model.Simulate(measure).Customers(3e5).Threads(1);
        Verify.MeanAgrees(truth, Enumerable.Range(1, 20).Select(seed => study.Seed(seed).Run()[measure].Value), 0.01);
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(1e-9)]
    public void The_unit_of_time_only_rescales_and_threads_change_nothing(double unit)
    {
        static Estimate Study(double unit, int threads)
        {
            var server = Till.ServiceRate(1 / unit);
            var loop = Line(0.5 / unit, server, server.ServiceRate(0.5 / unit).Servers(2), server).Route("2", "0", 0.1);
            return loop.Simulate(Wait).Customers(5e4).Threads(threads).Run()[Wait];
        }

        // A weight in single precision may round the other way, by 1e-7 of one term.
        var plain = Study(1, threads: 1);
        var scaled = Study(unit, threads: 1);
        Verify.Close(plain.Value, scaled.Value / unit, 1e-7);
        Verify.Close(plain.HalfWidth, scaled.HalfWidth / unit, 1e-5);
        Assert.Equal(plain.Value, Study(1, threads: 3).Value);
    }

    /// <summary>A search ends on such shares, as 1 - x - y. The line alone has a wait of 1 + 1.</summary>
    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-17)]
    [InlineData(2e-6)]
    [InlineData(1e-4)]
    public void A_station_that_hardly_anyone_reaches_does_no_harm(double share)
    {
        var model = Line(0.5, 2).Station("side", Till).Station("beyond", Till).Route("1", "side", share).Route("side", "beyond");
        var study = model.Simulate(Wait).Customers(2e5).Threads(1);

        var controlled = study.Run()[Wait];

        Verify.Agrees(2, controlled);
        Assert.InRange(controlled.StandardError, 0, study.VarianceReduction(false).Run()[Wait].StandardError / 3);
    }

    /// <summary>Its load may round to 0. The other two stations have a wait of 1 + 1.</summary>
    [Theory]
    [InlineData(0, 1e-14)]
    [InlineData(1, 1e-14)]
    [InlineData(2, 1e-14)]
    [InlineData(1, 1e-90)]
    [InlineData(1, 1e-11)]
    public void A_station_that_takes_almost_no_time_does_no_harm(int place, double mean)
    {
        QueueModel[] stations = [Till, Till, Till];
        stations[place] = Till.ServiceRate(1 / mean);
        var study = Line(0.5, stations).Simulate(Wait).Customers(2e5).Threads(1);

        var controlled = study.Run()[Wait];

        Verify.Agrees(2, controlled);
        Assert.InRange(controlled.StandardError, 0, study.VarianceReduction(false).Run()[Wait].StandardError / 3);
    }

    [Fact]
    public void They_drop_out_where_they_cannot_be_trusted_or_do_not_pay()
    {
        BacklogPlan Plan(Model model, Measure measure) => BacklogPlan.For(Of(model), [measure.Probe]);
        Assert.NotNull(Plan(Line(0.5, 3), Wait).Passages);
        Assert.Null(Plan(Line(0.1, 3), Wait).Passages);
        Assert.Null(Plan(Line(0.5, 3), Utilization).Passages);
        Assert.Null(Plan(Line(0.5, 300), Wait).Passages);
        Assert.Null(Plan(Line(0.1, Till, Till.Service(Dist.Pareto(shape: 4.5, minimum: 1))), Wait));
        Assert.Null(Plan(Line(1e-4, 2).Route("1", "0", 0.999), Wait));
    }

    private static void RequireGain(string name, double customers, double gain)
    {
        var (_, model, measure, truth) = NetworkControlCases.Known().Single(known => known.Name == name);
        var study = model.Simulate(measure).Customers(customers).Threads(1);
        var controlled = study.Run()[measure];
        var plain = study.VarianceReduction(false).Run()[measure];
        Verify.Agrees(truth, controlled, largestError: 0.01);
        Assert.InRange(Math.Pow(plain.StandardError / controlled.StandardError, 2), gain, double.MaxValue);
    }

    private static void RequireCentred(int cases, int customersPerBatch) => FirstComeNetworks.Random.Holds(
        (model, seed) =>
        {
            Probe[] probes = [Wait.Probe];
            var engine = new RecursionEngine(Of(model), probes, new() { Controls = true });
            var (block, _) = Start(engine, probes, seed);
            double[] last = new double[engine.Controls];
            double[] now = new double[engine.Controls];
            double[] squares = new double[engine.Controls];
            for (int batch = 0; batch < 200; batch++)
            {
                block.Advance(customersPerBatch, runs: 1, default);
                block.ReadControls(0, now);
                for (int i = 0; i < now.Length; i++)
                {
                    squares[i] += Math.Pow(now[i] - last[i], 2);
                }

                now.CopyTo(last, 0);
            }

            // A constant time's deviation is rounding, which the regression leaves out.
            Assert.All(
                now.Zip(squares), sum => Assert.InRange(Math.Abs(sum.First), 0, 5 * Math.Sqrt(sum.Second) + 1e-6));
        },
        cases);
}
