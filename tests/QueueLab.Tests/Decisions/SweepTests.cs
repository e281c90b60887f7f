using CsCheck;
using static QueueLab.Measure;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class SweepTests
{
    private static readonly Parameter Servers = new("servers", 1);
    private static readonly Parameter Price = new("price", 2);
    private static readonly QueueModel Team = Desk.Servers(Servers);
    private static readonly CustomModel Stall =
        Model.Custom(run => run.Value(Price) * run.Draw(Dist.Exponential(mean: 1), "demand"));

    [Fact]
    public void Each_cell_has_its_own_value_and_one_with_no_steady_state_says_so()
    {
        var grid = Team.Sweep(Wait, Late(0)).Over(Rate, [0.5, 1.2]).Over(Servers, [1, 2]).UntilPrecision(0.03).Run();

        // In M/M/2 at a load r, 2r² / (1 + r) wait, and the mean wait is r² / (1 - r²).
        Verify.Agrees(1, grid[0.5, 1][Wait]);
        Verify.Agrees(1 / 15.0, grid[0.5, 2][Wait]);
        Verify.Agrees(0.45, grid[1.2, 2][Late(0)]);
        Assert.Equal([true, true, false, true], grid.Cells.Select(cell => cell.HasValues));
        Assert.Equal(["1.2", "1"], grid.Cells[2].Levels);
        Verify.Warns(grid[1.2, 1][Wait].Warnings, "no steady state");
        Verify.Warns(grid.Warnings, "At arrival rate = 1.2, servers = 1");
        Assert.Contains("Values of arrival rate: 0.5, 1.2", grid.Methods);
        Assert.DoesNotContain("NaN", grid.ToString());
    }

    [Fact]
    public void Factors_may_complete_a_model_and_bring_in_its_parameters()
    {
        Dist[] laws = [Dist.Constant(1), Dist.Exponential(mean: 1)];
        var grid = Model.Queue().Sweep(Wait)
            .Over(Rate, [0.6])
            .Over("service", laws, (model, law) => model.ArrivalRate(Rate).Service(law))
            .Customers(2e5).Run();
        Verify.Agrees(0.75, grid[0.6, laws[0]][Wait]);
        Verify.Agrees(1.5, grid[0.2 * 3, laws[1]][Wait]);
    }

    [Fact]
    public void A_factor_may_give_the_model_its_end_and_with_nothing_random_one_run_is_exact()
    {
        // Each of n customers waits 1 longer than the one before.
        var belt = Model.Queue().Arrivals(Dist.Constant(1)).Service(Dist.Constant(2));
        var study = belt.Sweep(Wait).Over("customers", [3, 5], (model, count) => model.FirstCustomers(count));
        var grid = study.Run();
        Assert.Equal((1, 2, 0), (grid[3][Wait].Value, grid[5][Wait].Value, grid[5][Wait].StandardError));
        Assert.Equal(2, grid.Replications);
        Verify.Refuses<InvalidOperationException>(() => study.WarmUp(10).Run(), "no warm-up");
    }

    [Fact]
    public void Cells_share_their_random_numbers()
    {
        var stall = Stall.Sweep(Output).Over(Price, [1, 3]).Replications(200).Run();
        Verify.Close(3 * stall[1][Output].Value, stall[3][Output].Value, 1e-12);

        var cost = Price * Servers + Wait;
        var desk = Team.Sweep(cost).Over(Price, [1, 5]).Customers(1e5).Run();
        Verify.Close(4, desk[5][cost].Value - desk[1][cost].Value, 1e-12);
    }

    [Fact]
    public void A_cell_too_dear_to_run_keeps_none_of_the_budget()
    {
        var grid = Desk.Sweep(Wait).Over(Rate, [0.9999, 0.5, 0.9998]).Customers(3e5).Run();
        Verify.Agrees(1, grid[0.5][Wait]);
        Assert.InRange(grid.Customers, 0.99 * 3e5, 3e5);
        Assert.Equal(["skipped-settings"], grid[0.9999][Wait].WarningIds);
    }

    [Fact]
    public void A_dear_cell_gets_what_the_cheap_ones_leave()
    {
        var study = Desk.Sweep(Wait).Over(Rate, [0.5, 0.55, 0.6, 0.99]).UntilPrecision(0.05);
        var alone = Desk.Sweep(Wait).Over(Rate, [0.99]).UntilPrecision(0.05).Run();
        var grid = study.Customers(1.5 * alone.Customers).Run();
        Assert.Equal(alone[0.99][Wait].Value, grid[0.99][Wait].Value);
        Assert.Empty(grid.Warnings);
    }

    [Fact]
    public void Any_budget_of_replications_is_shared_equally_and_never_passed() =>
        Gen.Select(Gen.Int[1, 60], Gen.Int[2, 9]).Holds(
            draw =>
            {
                var (cells, each) = draw;
                var study = Stall.Sweep(Output).Over(Price, Enumerable.Range(1, cells)).Threads(1);
                Assert.Equal(cells * each, study.Replications(cells * each).Run().Replications);
            },
            cases: 12);

    [Fact]
    public void A_share_is_not_lost_to_rounding() => Assert.Equal(
        98, Stall.Sweep(Output).Over(Price, Enumerable.Range(1, 49)).Replications(98).Run().Replications);

    [Fact]
    public void An_interrupted_cell_gives_what_it_has()
    {
        using var stop = new CancellationTokenSource();
        int calls = 0;
        var model = Model.Custom(run =>
        {
            if (++calls == 20_000)
            {
                stop.Cancel();
            }

            return run.Value(Price) * run.Random.NextDouble();
        });
        var grid = model.Sweep(Output).Over(Price, [1, 2]).Replications(1e9).Threads(1).Run(stop.Token);
        Verify.Agrees(0.5, grid[1][Output]);
        Assert.Contains("interrupted", grid[1][Output].WarningIds);
        Verify.Warns(grid[2][Output].Warnings, "not simulated");
        Assert.InRange(grid.Replications, 10_000, calls);
    }

    [Fact]
    public void The_numbers_depend_on_neither_the_threads_nor_the_unit_of_time()
    {
        double[] Waits(double unit, int threads)
        {
            var grid = Team.ServiceRate(1 / unit).Sweep(Wait).Over(Rate, [0.5 / unit, 0.7 / unit]).Over(Servers, [1, 2])
                .UntilPrecision(0.1).Threads(threads).Run();
            return [.. grid.Cells.Select(cell => cell[Wait].Value / unit)];
        }

        double[] usual = Waits(1, threads: 1);
        Assert.Equal(usual, Waits(1, threads: 2));
        Assert.All(usual.Zip(Waits(3600, threads: 1)), pair => Verify.Close(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void A_pivot_puts_each_cell_under_its_level()
    {
        var product = Model.Custom(run => 10 * run.Value(Price) + run.Value(Servers));
        var grid = product.Sweep(Output).Over(Price, [1, 2]).Over(Servers, [3, 4]).Replications(64).Run();
        string csv = grid.Pivot(Output, Price).ToCsv();
        string[][] rows = [.. csv.Trim().Split('\n').Select(row => row.Trim().Split(','))];
        Assert.Equal(["servers", "1", "2"], [rows[0][0], rows[0][1], rows[0][3]]);
        Assert.Equal(["4", "14", "24"], [rows[2][0], rows[2][1], rows[2][3]]);
        Verify.Refuses<ArgumentException>(() => grid.Pivot(Output, "cost"), "\"cost\"", "\"price\"");
        Verify.Refuses<ArgumentException>(() => grid[1], "\"price\", \"servers\"");
        Verify.Refuses<ArgumentException>(() => grid[1, 5], "\"5\"", "\"3\", \"4\"");
        Verify.Refuses<ArgumentException>(() => grid[1, 3][Wait], "was not measured");
    }

    [Fact]
    public void What_has_no_answer_is_refused()
    {
        var study = Desk.Sweep(Wait);
        Verify.Refuses<InvalidOperationException>(() => study.Run(), "no factor");
        Verify.Refuses<ArgumentException>(() => Desk.Sweep(Wait, 2 * Price), "measures nothing");
        Verify.Refuses<ArgumentException>(() => study.Over(Rate, [0.5, 0.5]), "twice");
        Verify.Refuses<ArgumentException>(() => study.Over(Rate, [0.5]).Over(Rate, [0.6]), "a factor already");
        Verify.Refuses<ArgumentException>(() => study.Over(Rate, [double.NaN]), "values[0]");
        Verify.Refuses<ArgumentException>(() => study.Over(Rate, Enumerable.Range(1, 10_001)), "10,000");
        Verify.Refuses<ArgumentException>(() => study.Over(Price, [1, 2]).Run(), "does not use");
        Verify.Refuses<ArgumentException>(() => study.Over("rule", ("lost", _ => null!)).Run(), "\"lost\"", "null");
        Verify.Refuses<InvalidOperationException>(() => study.Over(Rate, [1, 2]).Run(), "No cell", "steady state");
        Verify.Refuses<InvalidOperationException>(
            () => study.Over("end", ("none", model => model), ("soon", model => model.Until(9))).Run(), "has an end");
    }

    [Fact]
    public void A_budget_that_is_too_small_is_refused_with_one_that_will_do()
    {
        var study = Desk.Sweep(Wait).Over(Rate, [0.1, 0.2]);
        Verify.Refuses<InvalidOperationException>(() => study.Replications(3).Run(), "at least 4");
        Verify.Refuses<InvalidOperationException>(() => study.Replications(1e6).Run(), "at most 100,000");

        string message = Assert.Throws<InvalidOperationException>(() => study.Customers(100).Run()).Message;
        Assert.Equal([message], study.Customers(100).Describe().Warnings);
        Assert.All(study.Customers(SurfaceChecks.BudgetIn(message)).Run().Cells, cell => Assert.True(cell.HasValues));
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Processes_and_retries_are_swept_past_their_capacity()
    {
        var clinic = Model.Process(sim =>
        {
            var desk = sim.Station("desk", Model.Queue().ServiceRate(1));
            sim.Source("patient", Model.Queue().ArrivalRate(Rate), async me => await me.Use(desk));
        });
        var waits = clinic.Sweep(Wait).Over(Rate, [0.5, 1.2]).Customers(3e5).Run();
        Verify.Agrees(1, waits[0.5][Wait]);

        // The orbit of M/M/1/1 with retries at a rate of 1 holds 2r² / (1 - r) (Falin and Templeton 1997).
        var line = Desk.WaitingRoom(0).Retries(Dist.Exponential(mean: 1));
        var orbits = line.Sweep(InOrbit).Over(Rate, [0.5, 1.2]).Customers(3e5).Run();
        Verify.Agrees(1, orbits[0.5][InOrbit]);
        Assert.Equal((false, false), (waits[1.2].HasValues, orbits[1.2].HasValues));
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Repeats_hold_the_true_values()
    {
        var repeats = Desk.Sweep(Wait).Over(Rate, [0.5, 0.8, 1.1]).UntilPrecision(0.05).Repeat(200);

        // 95% of 200 is 190, with a standard deviation of 3.1.
        Assert.InRange(repeats.Count(grid => grid[0.5][Wait].Contains(1)), 178, 200);
        Assert.InRange(repeats.Count(grid => grid[0.8][Wait].Contains(4)), 178, 200);
    }
}
