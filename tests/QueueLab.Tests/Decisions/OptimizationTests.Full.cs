using QueueLab.Benchmarks;
using static QueueLab.Measure;

namespace QueueLab.Tests;

public partial class OptimizationTests
{
    [Fact]
    [Trait("Category", "Full")]
    public void Routing_shares_end_on_their_edge_or_in_its_corner()
    {
        OptimizationResult Split(double second) => Model.Network()
            .Station("in", Model.Queue().ArrivalRate(1).ServiceRate(5))
            .Station("a", Model.Queue().ServiceRate(2))
            .Station("b", Model.Queue().ServiceRate(second))
            .Station("c", Model.Queue().ServiceRate(0.3))
            .Route("in", "a", X).Route("in", "b", Y).Route("in", "c", 1 - X - Y)
            .With(X, 0).With(Y, 0.9).Minimize(TimeInSystem).By(X, 0, 1).By(Y, 0, 1)
            .Threads(1).Run();

        // Each station that is used has spare capacity in proportion to the square root of its rate.
        var edge = Split(1.5);
        double third = 1 - edge[X] - edge[Y];
        double time = 0.25 + edge[X] / (2 - edge[X]) + edge[Y] / (1.5 - edge[Y]) + third / (0.3 - third);
        Verify.Close(0.25 + Math.Pow(Math.Sqrt(2) + Math.Sqrt(1.5), 2) / 2.5 - 2, time, 0.01);
        var corner = Split(0.3);
        Assert.Equal(1, corner[X], 0.005);
        Assert.DoesNotContain("not-converged", corner.WarningIds);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Ten_parameters_of_either_kind_are_searched()
    {
        Parameter[] all = [.. Enumerable.Range(0, 10).Select(i => new Parameter($"x{i}", 5))];
        var bowl = Model.Custom(run => all.Select((x, i) => Math.Pow(run.Value(x) - 2 * i, 2)).Sum() + run.Draw(Noise));
        var study = all.Aggregate(bowl.Minimize(Output), (one, x) => one.By(x, 0, 30)).Replications(1e6).Threads(1);
        foreach (var best in new[] { study.Run(), all.Aggregate(study, (one, x) => one.WholeNumbers(x)).Run() })
        {
            Assert.InRange(all.Select((x, i) => Math.Pow(best[x] - 2 * i, 2)).Sum(), 0, 0.01);
        }
    }

    /// <summary>Given the servers, the last station needs the speed 3 + 1 / (the time that is left).</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void Two_whole_numbers_and_a_speed_in_a_process_match_exhaustive_search()
    {
        var doctors = new Parameter("doctors", 1);
        var clinic = Model.Process(sim =>
        {
            var nurse = sim.Station("nurse", Model.Queue().ServiceRate(1).Servers(Servers));
            var doctor = sim.Station("doctor", Model.Queue().ServiceRate(2).Servers(doctors));
            var lab = sim.Station("lab", Model.Queue().ServiceRate(Speed));
            sim.Source("patient", Model.Queue().ArrivalRate(3), async me =>
            {
                await me.Use(nurse);
                await me.Use(doctor);
                await me.Use(lab);
            });
        });
        static double Left(int nurses, int doctors) =>
            1.5 - Theory.ManyServerWait(nurses, 3.0 / nurses) - Theory.ManyServerWait(doctors, 1.5 / doctors) / 2;

        var costs = from n in Enumerable.Range(4, 7)
                    from d in Enumerable.Range(2, 9)
                    where Left(n, d) > 0
                    select 2 * n + 3 * d + 2 * (3 + 1 / Left(n, d));
        var study = clinic.Minimize(2 * Servers + 3 * doctors + 2 * Speed).SubjectTo(TimeInSystem.AtMost(3));
        var best = study.By(Servers, 1, 10).By(doctors, 1, 10).By(Speed, 1, 10).Threads(1).Run();
        Assert.InRange(best.Value.Value / costs.Min(), 1, 1.01);
        Assert.True(1 / (best[Speed] - 3) <= Left((int)best[Servers], (int)best[doctors]));
        Assert.True(best.Feasible);
    }

    /// <summary>At a load of 1 / 2 with k places in all, a share 1 / (2^(k + 1) - 1) is lost.</summary>
    [Fact]
    [Trait("Category", "Full")]
    public void A_limit_on_a_rare_share_is_met()
    {
        var places = new Parameter("places", 1);
        var study = Desk.Capacity(places).Minimize(places).SubjectTo(Blocked.AtMost(1.7e-4)).By(places, 1, 100);
        var best = study.Threads(1).Run();
        Assert.Equal(12, best[places]);
        Assert.True(best.Feasible);
    }
}
