using static QueueLab.Measure;

namespace QueueLab.Tests;

// Inside the namespace, so that these names come before the library's own.
using QueueLab.Benchmarks.Hunter;

public class RetryTests
{
    private static readonly QueueModel Server = Model.Queue().ServiceRate(1);
    private static readonly QueueModel Line = Server.ArrivalRate(0.6).WaitingRoom(0);
    private static readonly Dist Delay = Dist.Exponential(mean: 4);

    private static readonly Dictionary<string, QueueModel> OneRegime = new()
    {
        ["no room"] = Line.Retries(Delay),
        ["a bounded back-off"] = Line.Retries(retry => Dist.Uniform(0, Math.Pow(2, retry)), atMost: 3),
        ["a capped back-off"] = Line.Retries(retry => Dist.Uniform(0, Math.Pow(2, Math.Min(retry, 4)))),
        ["overloaded, with redials"] =
            Server.ArrivalRate(6).Servers(5).Patience(Delay).Retries(Delay, probability: 0.6),
        ["a speed that hardly falls"] = Thrashing(slow: 0.8).Retries(Delay, probability: 0.9),
    };

    public static TheoryData<string> Calm => [.. OneRegime.Keys];

    [Theory]
    [InlineData(3e4)]
    [InlineData(2e5)]
    public void A_storm_that_feeds_itself_is_warned_of(double customers) =>
        Assert.Contains("retry-storm", Storm.Simulate(InSystem).Customers(customers).Run().WarningIds);

    [Fact]
    [Trait("Category", "Full")]
    public void So_it_is_at_the_defaults() => Assert.Contains("retry-storm", Storm.Simulate(InSystem).Run().WarningIds);

    [Fact]
    public void That_storm_does_have_two_regimes()
    {
        var chain = Chains.Retrials(0.6, 20, n => n <= 14 ? 1 : 0.35, meanDelay: 4, chance: 0.95);
        double[] chances = chain.Steady();
        double Near(int count) => chain.Mean(chances, s => s.Present + s.Orbit == count ? 1 : 0);

        Assert.InRange(Near(14) / Math.Min(Near(0), Near(40)), 0, 0.05);
    }

    [Fact]
    public void With_an_end_the_start_is_given_and_so_is_the_regime() =>
        Assert.DoesNotContain("retry-storm", Storm.Until(100).Simulate(InSystem).Replications(100).Run().WarningIds);

    [Theory]
    [MemberData(nameof(Calm))]
    public void One_regime_is_not_taken_for_two(string name)
    {
        var ids = OneRegime[name].Simulate(InSystem).Customers(3e4).Run().WarningIds;

        Assert.DoesNotContain("retry-storm", ids);
        Assert.DoesNotContain("heavy-tail", ids);
    }

    [Theory]
    [Trait("Category", "Full")]
    [MemberData(nameof(Calm))]
    public void At_the_defaults_it_has_no_warning_at_all(string name) =>
        Assert.Empty(OneRegime[name].Simulate(InSystem).Run().Warnings);

    /// <summary>
    /// A full station serves at its slow speed, which is below the arrival rate, and nobody gives up.
    /// </summary>
    [Theory]
    [InlineData(4)]
    [InlineData(14)]
    public void An_orbit_that_grows_for_ever_is_stopped_or_warned_of(int knee) =>
        RequireDoubt(Runaway(knee).Customers(3e4));

    [Theory]
    [Trait("Category", "Full")]
    [InlineData(4)]
    [InlineData(14)]
    public void So_it_is_with_no_budget(int knee) => RequireDoubt(Runaway(knee));

    /// <summary>
    /// The second station's offered load is 2, but the first passes only two thirds of a customer in a unit of time.
    /// </summary>
    [Fact]
    public void An_orbit_that_only_seems_to_grow_is_measured()
    {
        var network = Model.Network().LoseWhenFull()
            .Station("a", Server.ArrivalRate(2).WaitingRoom(0))
            .Station("b", Server.WaitingRoom(2).Retries(Delay))
            .Route("a", "b");
        var busy = Utilization.AtStation("b");

        Verify.Agrees(2.0 / 3, network.Simulate(busy).Customers(3e5).Run()[busy]);
    }

    /// <summary>
    /// The orbit's fluid limit has the slope -(1 - load)² / delay at its fixed point. The grid's step is 5%.
    /// </summary>
    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void An_orbit_remembers_its_size_for_many_delays(double load)
    {
        var orbit = ((IQueueing)Line.ArrivalRate(load).Retries(Delay)).Traffic.Bottleneck.Orbit;

        Verify.Close(4 / Math.Pow(1 - load, 2), orbit.Memory, 0.1);
    }

    [Fact]
    public void A_back_off_that_keeps_doubling_has_a_heavy_tail()
    {
        var model = Line.Retries(retry => Dist.Uniform(0, Math.Pow(2, retry)));

        Assert.Contains("heavy-tail", model.Simulate(Wait).Customers(5e4).Run().WarningIds);
        Assert.DoesNotContain("heavy-tail", model.Simulate(Utilization).Customers(5e4).Run().WarningIds);
    }

    [Theory]
    [InlineData(Preemption.Restart, false, true)]
    [InlineData(Preemption.Restart, true, false)]
    [InlineData(Preemption.Resample, false, false)]
    public void So_do_restarts_of_a_service_with_no_longest_time(Preemption fate, bool isBounded, bool isHeavy)
    {
        var model = Model.Queue().Discipline(Discipline.Priority.Preemptive(fate))
            .Class("urgent", c => c.ArrivalRate(0.4).ServiceRate(4))
            .Class("routine", c =>
                c.ArrivalRate(0.2).Service(isBounded ? Dist.Uniform(0, 2) : Dist.Exponential(mean: 1)));

        Assert.Equal(isHeavy, model.Simulate(TimeInSystem).Customers(5e4).Run().WarningIds.Contains("heavy-tail"));
    }

    /// <summary>
    /// One job in a million needs e^20 tries. No run meets one, and it would stop the server for good.
    /// </summary>
    [Fact]
    public void A_rare_size_that_restarts_would_blow_up_is_warned_of()
    {
        var sizes = Dist.Discrete([0.5, 40], [1 - 1e-6, 1e-6]);
        var model = Model.Queue()
            .Class("urgent", c => c.ArrivalRate(0.5).ServiceRate(4))
            .Class("routine", c => c.ArrivalRate(0.5).Service(sizes));
        IReadOnlyList<string> Ids(Preemption fate) =>
            model.Discipline(Discipline.Priority.Preemptive(fate)).Simulate(TimeInSystem).Customers(1e5).Run()
                .WarningIds;

        Assert.Contains(Ids(Preemption.Restart), id => id is "unseen-tail" or "heavy-tail");
        Assert.Empty(Ids(Preemption.Resume));
    }

    private static QueueModel Storm => Thrashing(slow: 0.35).Retries(Delay, probability: 0.95);

    private static QueueModel Thrashing(double slow, int knee = 14) =>
        Server.ArrivalRate(0.6).Capacity(20).Speed(n => n <= knee ? 1 : slow);

    private static SimulationStudy Runaway(int knee) =>
        Thrashing(slow: 0.35, knee).Retries(Delay).Simulate(InSystem).Threads(1);

    private static void RequireDoubt(SimulationStudy study)
    {
        // Only so that a study that never ends fails.
        using var hang = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        SimulationResult result = null;
        if (Record.Exception(() => result = study.Run(hang.Token)) is { } refusal)
        {
            Assert.Contains("There may be no steady state", refusal.Message, StringComparison.Ordinal);
            return;
        }

        Assert.DoesNotContain("interrupted", result.WarningIds);
        Assert.Contains(result.WarningIds, id => id is "retry-storm" or "drift");
    }
}
