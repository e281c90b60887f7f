namespace QueueLab.Reports.Tests;

/// <summary>Small results of the studies that decide.</summary>
internal static class Decisions
{
    /// <summary>With the name on a parameter, factor, level, output, class, pool, shift and alternative.</summary>
    public static Displayable[] Named(string name)
    {
        var named = new Parameter(name, 0.4);
        var speed = new Parameter("speed", 1);
        var third = new Parameter("third", 0.5);
        var desk = Model.Queue().ArrivalRate(named).ServiceRate(speed).FirstCustomers(5);
        var late = Measure.Late(0);

        var sweep = desk.Sweep(Measure.Wait, late).Over(speed, [1, 2]).Over(named, [0.2, 0.4])
            .Over($"{name} law", (name, model => model), ("constant", model => model.Service(Dist.Constant(1))))
            .Replications(400).Threads(1);
        var table = sweep.Run();

        var bowl = Model.Custom(run =>
            run.Record(name, 1 + Math.Pow(run.Value(named) - 0.5, 2) + run.Random.NextDouble() / 100));
        var output = Measure.Output.Named(name);
        var surface = bowl.Surface(output).Over(named, 0, 1).Replications(3000).Threads(1);
        var search = bowl.Minimize(output).SubjectTo(output.AtMost(2)).By(named, 0, 1).Replications(2e4).Threads(1);

        double[][] points = [.. from i in Enumerable.Range(0, 12) select new[] { 0.1 * (i % 4), 1 + i % 3, i / 11.0 }];
        var fit = Metamodel.Kriging(named, speed, third).WithLoad(named / speed)
            .Fit(points, points.Select(point => 1 / (point[1] - point[0]) + point[2]));

        var shift = Shift.Of(name, from: 0, to: 4, cost: 1).Break(from: 1, to: 2).InPool(name);
        var staff = Model.Queue().ServiceRate(1).Class(name, one => one.ArrivalRate(1)).Until(time: 4)
            .Pool(name, pool => pool).Pool("rest", pool => pool)
            .Staff(late.OfClass(name).AtMost(0.3)).Every(2)
            .Shifts(shift, Shift.Of("all day", from: 0, to: 4, cost: 10).InPool("rest"))
            .Replications(3000).Threads(1);

        var choice = Measure.Wait.Compare((name, desk), ("faster", desk.With(speed, 2))).Margin(0.1).Replications(400);
        return
        [
            sweep, table, table.Cells[0], table.Pivot(late, $"{name} law"), table.Against(late, Measure.Wait),
            surface, surface.Run(), fit, fit.Contours(named, speed), fit.Slice(speed).Slider(named),
            search, search.Run(), shift, staff, staff.Run(), choice, choice.Run(),
        ];
    }
}
