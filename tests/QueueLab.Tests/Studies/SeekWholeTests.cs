using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>Against Erlang's formulas: with 12 erlangs, 15 servers start 75.1414% within 20 seconds, and 16 start 85.3416%.</summary>
public class SeekWholeTests
{
    private static readonly Parameter Agents = new("agents", 14);
    private static readonly QueueModel Centre = Model.Queue().ArrivalRate(0.05).Service(Dist.Exponential(mean: 240)).Servers(Agents);
    private static readonly Condition InTime = Late(20).AtMost(0.2);

    [Fact]
    public void The_least_number_that_works_is_given_with_what_it_achieves()
    {
        var level = 1 - Late(20);
        var found = Centre.Seek(level.AtLeast(0.8)).By(Agents, 1, 100).Run();
        Assert.Equal((16, 16, 16), (found.Solution.Low, found.Solution.Value, found.Solution.High));
        Assert.True(found is { Reached: true, Converged: true, Certainty: > 0.99, Warnings: [] }, found.ToString());
        Verify.Agrees(0.853416, found.Achieved(level), 0.006);
        Assert.Matches(@"One fewer +1 - Late by over 20 is 0\.7", found.ToString());
        Assert.Equal(16, found.Findings().Single().Exact());
        Assert.NotNull(found.Draw());
    }

    [Fact]
    public void Effort_goes_where_the_decision_is_close()
    {
        SeekResult Run(double limit) => Centre.Seek(Late(20).AtMost(limit)).By(Agents, 1, 100).UntilPrecision(0.1).Run();
        var (easy, close) = (Run(0.2), Run(0.24));
        Assert.Equal((16, 16), (easy.Solution.Value, close.Solution.Value));
        var efforts = close.Describe().Tables[2].Rows.ToDictionary(row => row[1].Number!.Value, row => row[^1].Number!.Value);
        Assert.Equal(15, efforts.MaxBy(entry => entry.Value).Key);
        Assert.True(close.Customers > easy.Customers);
    }

    [Fact]
    public void A_number_on_the_limit_cannot_be_told()
    {
        var found = Centre.Seek(Late(20).AtMost(1 - 0.853416)).By(Agents, 1, 100).Customers(3e6).Run();
        Assert.Equal((16, 17), (found.Solution.Low, found.Solution.High));
        Assert.True(found is { Reached: true, Converged: false, Customers: <= 3_000_000 });
        Verify.Warns(found.Solution.Warnings, "cannot be told");
    }

    [Fact]
    public void Conditions_may_pull_opposite_ways()
    {
        SeekStudy Busy(double share) => Centre.With(Agents, 30).Seek(InTime, Utilization.AtLeast(share)).By(Agents, 1, 40).UntilPrecision(0.1);
        Assert.Equal(16, Busy(0.65).Run().Solution.Value);
        Assert.Equal(18, Busy(0.65).Greatest().Run().Solution.Value);
        var none = Busy(0.78).Run();
        Assert.True(none is { Reached: false, Converged: true }, none.ToString());
        Verify.Warns(none.Warnings, "No value of agents");
    }

    [Fact]
    public void A_range_that_is_too_short_gives_its_nearest() => Assert.True(
        Centre.Seek(InTime).By(Agents, 1, 15).Run() is { Reached: false, Converged: true, Solution.Value: 15 });

    [Fact]
    public void A_cost_that_falls_and_then_rises_is_met_at_its_first_number()
    {
        // The mean queues at 14, 15 and 16 servers are 2.89, 1.28 and 0.61, so the costs are 25.6, 20.1 and 18.5.
        var found = Centre.With(Agents, 40).Seek((4 * QueueLength + Agents).AtMost(19)).By(Agents, 14, 60).UntilPrecision(0.1).Run();
        Assert.Equal(16, found.Solution.Value);
    }

    [Fact]
    public void A_custom_model_is_searched_in_whole_numbers_when_asked()
    {
        // The shortage is 10 exp(-stock / 10), which is 1 at 23.03.
        var stock = new Parameter("stock", 5);
        var demand = Dist.Exponential(mean: 10);
        var shop = Model.Custom(run => Math.Max(0, run.Draw(demand) - run.Value(stock)));
        Assert.Equal(23, shop.Seek(Output.AtMost(1.05)).By(stock, 0, 100).WholeNumbers().UntilPrecision(0.05).Run().Solution.Value);
    }

    [Fact]
    public void Threads_and_the_unit_of_time_change_nothing()
    {
        var seconds = Centre.Seek(InTime).By(Agents, 5, 40).UntilPrecision(0.1).Threads(1).Run();
        var minutes = Centre.ArrivalRate(3).Service(Dist.Exponential(mean: 4)).Seek(Late(1 / 3.0).AtMost(0.2))
            .By(Agents, 5, 40).UntilPrecision(0.1).Threads(3).Run();
        Assert.Equal((seconds.Customers, seconds.Solution.Value), (minutes.Customers, minutes.Solution.Value));
        Verify.Close(seconds.Achieved(Late(20)).Value, minutes.Achieved(Late(1 / 3.0)).Value, 1e-6);
    }

    [Fact]
    public void An_interrupt_gives_what_there_is()
    {
        var found = Centre.Seek(InTime).By(Agents, 5, 40).Run(new CancellationToken(canceled: true));
        Assert.False(found.Reached || found.Converged);
        Verify.Warns(found.Warnings, "interrupted");
        Assert.Contains("Nearest", found.ToString());
        Assert.NotNull(found.Draw());
    }

    [Fact]
    public void Refusals_name_the_way_out()
    {
        Verify.Refuses<ArgumentOutOfRangeException>(() => Late(20).AtMost(20), "limit is 20", "0.2 for 20%");
        Verify.Refuses<ArgumentOutOfRangeException>(() => Centre.Seek(InTime).By(Agents, 9, 3), "to is 3");
        Verify.Refuses<ArgumentException>(() => Centre.Seek(InTime).By(new("staff", 3), 1, 9), "does not use");
        Verify.Refuses<InvalidOperationException>(() => Centre.Seek(InTime).Run(), "By(parameter, from, to)");
        Verify.Refuses<InvalidOperationException>(() => Centre.Seek(Wait, 10).By(Agents, 1, 40).Run(), "AtMost");
        Verify.Refuses<InvalidOperationException>(() => Centre.Seek(InTime).By(Agents, 1, 12).Run(), "no steady state", "13 servers");
        Verify.Refuses<InvalidOperationException>(() => Centre.Seek(InTime).By(Agents, 1, 40).Customers(100).Run(), "too small", "Customers");
    }
}
