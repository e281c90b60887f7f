using CsCheck;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

public class BudgetTests
{
    private static readonly Dist Life = Dist.Exponential(mean: 1);
    private static readonly CustomModel Stall = Model.Custom(run => Math.Min(3, run.Draw(Life, "demand")));

    [Fact]
    public void Blocks_stop_at_32_within_the_default_cap() => Assert.All(
        new Model[] { Desk, Desk.WaitingRoom(5), Desk.Until(10), Stall },
        model => Assert.Equal(32, Blocks(model, settings => settings with { Precision = 1e-9 })));

    [Fact]
    public void Past_the_cap_blocks_grow_as_the_root_of_the_budget()
    {
        foreach (var model in new Model[] { Desk, Desk.WaitingRoom(5), Desk.Until(10) })
        {
            double cap = Budget.DefaultCap / ScenarioOf(model).CostPerStep;
            int BlocksFor(double caps) => Blocks(model, settings => settings.WithBudget(caps * cap));

            // Runs come in pairs of blocks, and a group of replications may be left over.
            Assert.InRange(BlocksFor(4), 62, 64);
            Assert.InRange(BlocksFor(100), 318, 320);
        }

        Assert.Equal(1024, Blocks(Desk, settings => settings.WithBudget(1e15)));
    }

    [Fact]
    public void A_larger_budget_never_has_fewer_blocks()
    {
        static int BlocksFor(double power) => Blocks(Desk, settings => settings.WithBudget(Math.Pow(10, power)));
        Gen.Select(Property.Between(5, 14), Property.Between(0, 1))
            .Holds(draw => Assert.True(BlocksFor(draw.Item1 + draw.Item2) >= BlocksFor(draw.Item1)));
    }

    [Fact]
    public void A_model_whose_runs_take_much_memory_gets_no_more_of_them()
    {
        var wide = Enumerable.Range(0, 300).Aggregate(Model.Network(), (network, i) => network.Station($"{i}", Desk));
        Assert.Equal(32, Blocks(wide, settings => settings.WithBudget(1e14)));
    }

    [Fact]
    public void Many_blocks_give_the_right_answer_and_the_same_bits_on_any_threads()
    {
        var study = Stall.Simulate(Measure.Output).Replications(2e9).UntilPrecision(0.005);
        var watcher = new BlockCounter();

        var estimate = study.OnMachines(watcher).Run()[Measure.Output];

        Assert.True(watcher.MostBlocks > 100, $"There were {watcher.MostBlocks} blocks.");
        Verify.Agrees(1 - Math.Exp(-3), estimate, largestError: 0.003);
        Assert.Equal(estimate.Low, study.Threads(3).Run()[Measure.Output].Low);
    }

    [Fact]
    [Trait("Category", "Full")]
    public void Many_blocks_give_the_right_answer_in_steady_state()
    {
        var watcher = new BlockCounter();
        double twoCaps = Math.Round(2 * Budget.DefaultCap / ScenarioOf(Desk).CostPerStep);

        var result = Desk.Simulate(Measure.Wait).Customers(twoCaps).OnMachines(watcher).Run();

        Assert.Equal(44, watcher.MostBlocks);
        Assert.Empty(result.Warnings);
        Verify.Agrees(Desk.Exact(Measure.Wait), result[Measure.Wait], largestError: 1e-4);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1001)]
    public void Of_two_limits_the_tighter_holds(int replications)
    {
        var day = Desk.Until(10);
        var comparison = Measure.Wait.Compare(("one", day), ("two", day.Servers(2))).Replications(replications);

        Assert.Equal(1000, comparison.Customers(1e5).Run().Replications);
        Assert.InRange(comparison.Customers(4000).Run().Customers, 3600, 4400);
    }

    private static Scenario ScenarioOf(Model model) => new(model, [model is CustomModel ? Measure.Output : Measure.Wait]);

    private static int Blocks(Model model, Func<StudySettings, StudySettings> ask)
    {
        var scenario = ScenarioOf(model);
        var layout = RunPlan.For(ask(new(model.Profile.Horizon)), scenario).Layouts[0];
        return new RunSpec(scenario, layout, default).Blocks;
    }

    private sealed class BlockCounter : IMachines, IBlockExecutor
    {
        private readonly ThreadExecutor inner = new(2);

        public int MostBlocks { get; private set; }

        public T Conduct<T>(StudyOutline outline, Func<IBlockExecutor, T> study) => study(this);

        public BlockReport[] Advance(Stage stage, Action<(long Customers, long Steps)> progress, CancellationToken token)
        {
            MostBlocks = Math.Max(MostBlocks, stage.Orders.Count);
            return inner.Advance(stage, progress, token);
        }

        public void RunEach(IReadOnlyList<int> numbers, Action<int, IBlockExecutor> study, CancellationToken token) =>
            inner.RunEach(numbers, study, token);
    }
}
