namespace QueueLab.Benchmarks;

/// <summary>Some 4,300 calls in 48 intervals, with three classes, four pools and 40 shifts for each.</summary>
internal static class LargeCentre
{
    private const int FreshDays = 20_000;

    private static readonly string[] Classes = ["sales", "support", "billing"];
    private static readonly (string Name, double Wage)[] Pools =
        [("sales", 1), ("support", 1.05), ("sales and billing", 1.1), ("all", 1.3)];
    private static readonly double[] Limits = [0.2, 0.2, 0.3];

    public static QueueModel Model { get; } = QueueLab.Model.Queue().Patience(Dist.Exponential(mean: 4))
        .Class("sales", c => c.ArrivalRate(Wave(2.5, peak: 16)).Service(Dist.LogNormal(mean: 5, sd: 4)))
        .Class("support", c => c.ArrivalRate(Wave(2, peak: 30)).Service(Dist.LogNormal(mean: 9, sd: 7)))
        .Class("billing", c => c.ArrivalRate(Wave(1.5, peak: 22)).Service(Dist.Exponential(mean: 4)))
        .Pool("sales", p => p.Serves("sales"))
        .Pool("support", p => p.Serves("support"))
        .Pool("sales and billing", p => p.Serves("billing").Serves("sales"))
        .Pool("all", p => p.Speed(0.9))
        .Until(time: 720);

    public static StaffStudy Study =>
        Model.Staff(Classes.Zip(Limits, (name, limit) => Late(name).AtMost(limit))).Every(15).Shifts(Shifts());

    /// <summary>The largest share late over its limit, in any class and interval, on fresh random numbers.</summary>
    public static double Worst(StaffResult roster)
    {
        var staffed = Pools.Aggregate(Model, (model, pool) =>
            model.Pool(pool.Name, p => p.Servers(roster.ScheduleOf(pool.Name))));
        var goals = (from goal in Classes.Zip(Limits)
                     from i in Enumerable.Range(0, 48)
                     select (Measure: Late(goal.First).During(15 * i, 15 * i + 15), Limit: goal.Second)).ToArray();
        var run = staffed.Simulate(goals.Select(goal => goal.Measure))
            .Replications(FreshDays).VarianceReduction(false).Seed(-1).Run();
        return goals.Max(goal => run[goal.Measure].Value / goal.Limit);
    }

    private static Measure Late(string name) => Measure.Late(1 / 3.0).OfClass(name);

    private static Schedule Wave(double mean, int peak) =>
        Schedule.Every(15, Enumerable.Range(0, 48)
            .Select(i => mean * (1 + 0.5 * Math.Cos(2 * Math.PI * (i - peak) / 48))));

    /// <summary>Seventeen of four hours, and the rest of eight with an early, a late or a middle break.</summary>
    private static IEnumerable<Shift> Shifts() =>
        from pool in Pools
        let brief = Enumerable.Range(0, 17).Select(i => Shift.Of($"short {i}", 30 * i, 30 * i + 240, 68 * pool.Wage))
        let full = from lunch in new[] { 180, 270, 225 }
                   from i in Enumerable.Range(0, 9)
                   select Shift.Of($"full {i}, lunch after {lunch}", 30 * i, 30 * i + 480, 112 * pool.Wage)
                       .Break(30 * i + lunch, 30 * i + lunch + 30)
        from shift in brief.Concat(full).Take(40)
        select shift.InPool(pool.Name);
}
