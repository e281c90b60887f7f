namespace QueueLab.Reports.Tests;

public class LogarithmicAxisTests
{
    [Fact]
    public void Rare_shares_are_drawn_on_a_logarithmic_axis()
    {
        var room = new Parameter("room", 10);
        var buffer = Model.Queue().ArrivalRate(0.5).ServiceRate(1).WaitingRoom(room);

        // The losses are about 2e-4, 2e-7 and 2e-10.
        var grid = buffer.Sweep(Measure.Blocked).Over(room, [10, 20, 30]).RareEvents().UntilPrecision(0.2).Run();

        Assert.Contains(">1e-8<", grid.ToSvg(), StringComparison.Ordinal);
        Assert.Contains(
            "\"type\":\"log\"", Plotly.NET.GenericChart.toFigureJson(grid.Plot()), StringComparison.Ordinal);
    }
}
