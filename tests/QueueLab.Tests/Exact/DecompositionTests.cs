using static QueueLab.Measure;

namespace QueueLab.Tests;

public class DecompositionTests
{
    private static readonly QueueModel Machine =
        Model.Queue().ArrivalRate(0.6).Service(Dist.Erlang(phases: 2, mean: 1)).Setup(Dist.Constant(2));

    [Fact]
    public void A_set_up_gives_the_reference_values()
    {
        (Measure Measure, double Value)[] known =
        [
            (Wait, 2.579545455), (TimeInSystem, 3.579545455), (QueueLength, 1.547727273), (InSystem, 2.147727273),
            (Utilization, 0.6), (SettingUp, 0.218181818), (Throughput, 0.6),
        ];
        Assert.All(known, row => Verify.Close(row.Value, Machine.Exact(row.Measure), 1e-8));
        Verify.Close(1.125, Machine.Setup(Dist.Constant(0)).Exact(Wait), 1e-12);
    }

    [Fact]
    public void Classes_in_another_order_agree_with_simulation()
    {
        var model = Model.Queue().Setup(Dist.Exponential(mean: 3)).Discipline(Discipline.LastCome)
            .Class("a", c => c.ArrivalRate(0.3).ServiceRate(2))
            .Class("b", c => c.ArrivalRate(0.1).Service(Dist.Constant(3)));
        Measure[] measures = [Wait.OfClass("a"), InSystem.OfClass("b"), SettingUp];
        var result = model.Simulate(measures).Customers(200_000).Run();
        Assert.All(measures, measure => Verify.Agrees(model.Exact(measure), result[measure]));
    }

    [Fact]
    public void Other_models_with_a_set_up_are_declined()
    {
        Model[] others =
        [
            Machine.Servers(2), Machine.WaitingRoom(5), Machine.Until(10), Machine.Arrivals(Dist.Constant(2)),
            Machine.Discipline(Discipline.ShortestFirst),
        ];
        Assert.All(others, model => Assert.False(model.TryExact(Wait, out _)));
        Assert.False(Machine.TryExact(Wait.Moment(2), out _));
    }
}
