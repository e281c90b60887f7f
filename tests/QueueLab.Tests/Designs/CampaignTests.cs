namespace QueueLab.Tests;

public class CampaignTests
{
    private static readonly Campaign Line = Design.For(Metamodel.Polynomial(1)).Over(0, 1).Optimize().Start();

    [Fact]
    public void Ask_and_tell_drives_a_SimSharp_model()
    {
        var form = Metamodel.Polynomial(2).WithPole(1).Through(0, 0).WithVariance(x => x / Math.Pow(1 - x, 4));
        var campaign = Design.For(form).Over(0.3, 0.8).Optimize().Start();
        int seed = 0;
        foreach (int budget in new[] { 20, 40 })
        {
            var loads = campaign.Ask(budget);
            campaign = campaign.Tell(loads, loads.Select(load => MeanWait(load, ++seed)));
        }

        var fit = campaign.Fit();
        Assert.Equal(60, seed);
        Verify.Agrees(1, fit.At(0.5));
        Verify.Agrees(0.6, fit.Solve(1.5));
        Verify.Agrees(1, fit.Limit, largestError: 0.1);
    }

    [Fact]
    public void The_first_runs_follow_the_design() => Assert.Equal([0, 0, 0, 1, 1, 1], Line.Ask(6));

    [Fact]
    public void Later_runs_make_up_for_what_is_missing() => Assert.Equal([1, 1, 1, 1], Line.Tell([0, 0, 0, 0], [1, 2, 3, 4]).Ask(4));

    [Fact]
    public void Later_runs_go_where_the_noise_proved_larger()
    {
        // Deviations of 1 and 3 call for runs in the ratio 1 to 3, less a little for the doubt that is left.
        var asked = Line.Ask(400);
        var next = Line.Tell(asked, asked.Select((x, i) => (1 + 2 * x) * (i % 2 * 2 - 1))).Ask(3600);
        Assert.Equal(3600, next.Count);
        Assert.InRange(200 + next.Sum(), 2950, 3000);
    }

    [Fact]
    public void Runs_that_nobody_asked_for_count_too() => Verify.Close(2, Line.Tell([0.2, 0.4, 0.9], [1.4, 1.8, 2.8]).Fit().Coefficients[1].Value, 1e-12);

    [Fact]
    public void Bad_requests_are_refused_with_the_reason()
    {
        Verify.Refuses<ArgumentException>(() => Line.Ask(3), "budget is 3", "at least 4");
        Verify.Refuses<ArgumentException>(() => Line.Ask(1e12), "ten million");
        Verify.Refuses<ArgumentException>(() => Line.Tell([2], [1]), "x[0] is 2", "region");
        Verify.Refuses<ArgumentException>(() => Line.Tell([1], [double.NaN]), "y[0] is NaN");
        Verify.Refuses<InvalidOperationException>(() => Line.Fit(), "campaign = campaign.Tell");
    }

    /// <summary>One run of an M/M/1 queue in Sim#, after a warm-up.</summary>
    private static double MeanWait(double load, int seed)
    {
        const int WarmUp = 200, Measured = 2000;
        var world = new SimSharp.Simulation(seed);
        var server = new SimSharp.Resource(world, capacity: 1);
        double total = 0;

        IEnumerable<SimSharp.Event> Customer(bool counts)
        {
            double arrival = world.NowD;
            using var turn = server.Request();
            yield return turn;
            total += counts ? world.NowD - arrival : 0;
            yield return world.TimeoutD(world.RandExponential(1.0));
        }

        IEnumerable<SimSharp.Event> Arrivals()
        {
            for (int i = 0; i < WarmUp + Measured; i++)
            {
                yield return world.TimeoutD(world.RandExponential(1 / load));
                world.Process(Customer(i >= WarmUp));
            }
        }

        world.Process(Arrivals());
        world.Run();
        return total / Measured;
    }
}
