using MathNet.Numerics.LinearAlgebra;
using static QueueLab.Measure;

namespace QueueLab.Tests;

public class SetupTests
{
    private static readonly Dist Two = Dist.Constant(2);
    private static readonly QueueModel Machine = Model.Queue().ArrivalRate(0.6).Service(Dist.Erlang(phases: 2, mean: 1));

    /// <summary>The wait is that of M/G/1, plus (2 E[S] + λ E[S²]) / (2 + 2λ E[S]) for a set-up S (Welch 1964).</summary>
    [Fact]
    public void One_server_matches_the_closed_form()
    {
        var result = Machine.Setup(Two).Simulate(Wait, TimeInSystem, QueueLength, Utilization, SettingUp).UntilPrecision(0.003).Run();
        Verify.Agrees(2.579545455, result[Wait], 0.002);
        Verify.Agrees(3.579545455, result[TimeInSystem], 0.002);
        Verify.Agrees(1.547727273, result[QueueLength], 0.002);
        Verify.Agrees(0.6, result[Utilization], 0.002);
        Verify.Agrees(0.218181818, result[SettingUp], 0.002);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Several_servers_with_patience_and_a_room_match_their_Markov_chain()
    {
        const int Servers = 3, Most = 7;
        const double Arrival = 2, Readying = 0.5, Reneging = 0.3;
        (int Busy, int Waiting)[] states =
            [.. from busy in Enumerable.Range(0, Servers + 1) from waiting in Enumerable.Range(0, Most - busy + 1) select (busy, waiting)];
        var generator = Matrix<double>.Build.Dense(states.Length, states.Length);
        foreach (var (from, (busy, waiting)) in states.Index())
        {
            ((int, int) To, double Rate)[] moves =
            [
                ((busy, waiting + 1), busy + waiting < Most ? Arrival : 0),
                ((busy + 1, waiting - 1), Readying * Math.Min(waiting, Servers - busy)),
                (waiting > 0 ? (busy, waiting - 1) : (busy - 1, 0), busy),
                ((busy, waiting - 1), Reneging * waiting),
            ];
            foreach (var (to, rate) in moves.Where(move => move.Rate > 0))
            {
                generator[Array.IndexOf(states, to), from] += rate;
                generator[from, from] -= rate;
            }
        }

        generator.SetRow(0, [.. states.Select(_ => 1.0)]);
        var shares = generator.Solve(Vector<double>.Build.Dense(states.Length, i => i == 0 ? 1 : 0));
        double Mean(Func<int, int, double> value) => states.Zip(shares, (state, share) => share * value(state.Busy, state.Waiting)).Sum();

        var farm = Model.Queue().ArrivalRate(Arrival).ServiceRate(1).Servers(Servers).WaitingRoom(Most - Servers)
            .Patience(Dist.Exponential(rate: Reneging)).Setup(Dist.Exponential(rate: Readying));
        var result = farm.Simulate(QueueLength, Utilization, SettingUp, Blocked).Run();
        Verify.Agrees(Mean((_, waiting) => waiting), result[QueueLength]);
        Verify.Agrees(Mean((busy, _) => busy) / Servers, result[Utilization]);
        Verify.Agrees(Mean((busy, waiting) => Math.Min(waiting, Servers - busy)) / Servers, result[SettingUp]);
        Verify.Agrees(Mean((busy, waiting) => busy + waiting == Most ? 1 : 0), result[Blocked]);
    }

    [Fact]
    public void Only_a_server_that_has_been_idle_sets_up() =>
        Assert.Equal([3, 4, 12], Starts(Model.Queue().Replay([1, 2, 10], [1, 1, 1]).Setup(Two)));

    // The second customer takes the first server, and the set-up that began for them at 1.5 stops at 3.
    [Fact]
    public void A_set_up_is_tied_to_no_customer()
    {
        var pair = Model.Queue().Replay([0, 1.5], [1, 1]).Servers(2).Setup(Two).Until(10);
        Assert.Equal([2, 3], Starts(pair));
        Assert.Equal((2 + 1.5) / 20, pair.Simulate(SettingUp).Run()[SettingUp].Value, 1e-12);
    }

    [Fact]
    public void The_set_up_that_began_last_is_the_one_to_stop() =>
        Assert.Equal([null, 2], Starts(Model.Queue().ServiceRate(1).Servers(2).Setup(Two)
            .Class("hasty", c => c.Replay([0]).Patience(Dist.Constant(1.5)))
            .Class("patient", c => c.Replay([1]))));

    [Fact]
    public void Nobody_sets_up_off_duty_or_while_down()
    {
        var log = Model.Queue().Replay([4], [1]).Setup(Two);
        Assert.Equal([9], Starts(log.Servers(Schedule.Steps((0, 1), (5, 0), (7, 1)))));
        Assert.Equal([10], Starts(log.Breakdowns(up: Dist.Constant(5), repair: Dist.Constant(3))));
    }

    [Fact]
    public void A_set_up_of_no_time_changes_no_wait()
    {
        var day = Machine.ArrivalRate(1.5).Servers(2).Until(200);
        Assert.Equal(Starts(day), Starts(day.Setup(Dist.Constant(0))));
    }

    [Theory]
    [InlineData(GradientMethod.ScoreFunction)]
    [InlineData(GradientMethod.CentralDifferences)]
    [Trait("Category", "Full")]
    public void Its_time_may_be_a_parameter(GradientMethod method)
    {
        var time = new Parameter("set-up time", 2);
        var slope = Machine.Setup(Dist.Exponential(mean: time)).Sensitivity(Wait).To(time).Using(method).UntilPrecision(0.05).Run();

        // An exponential set-up adds just its mean.
        Verify.Agrees(1, slope.Derivative(time));
    }

    [Fact]
    public void What_has_no_meaning_is_refused()
    {
        Verify.Refuses<Exception>(() => Machine.Setup(Two).InfiniteServers().Simulate(Wait).Run(), "Setup");
        Verify.Refuses<Exception>(() => Machine.Setup(Two).Discipline(Discipline.ProcessorSharing).Simulate(Wait).Run(), "Setup");
        Verify.Refuses<Exception>(() => Machine.Simulate(SettingUp).Run(), "Setting up", "no station");
        Verify.Refuses<Exception>(() => Machine.Setup(Two).ArrivalRate(1).Simulate(Wait).Run(), "load of 1");
        Verify.Refuses<Exception>(() => Machine.Setup(Dist.Pareto(shape: 1.5, minimum: 1)).Simulate(Wait).Run(), "set-up", "infinite mean");
        Verify.Refuses<InvalidOperationException>(() => SettingUp.OfClass("a"), "OfClass");
        Assert.False(Machine.Setup(Two).Servers(2).TryExact(Wait, out _));
    }

    private static double?[] Starts(Model model) => [.. model.Trace().Visits.Select(visit => visit.Start)];
}
