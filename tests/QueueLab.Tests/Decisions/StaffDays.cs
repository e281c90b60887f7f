namespace QueueLab.Tests;

/// <summary>Short days in half hours, with calls of four minutes.</summary>
internal static class StaffDays
{
    public static Measure Late { get; } = Measure.Late(0.5);

    public static Condition Goal { get; } = Late.AtMost(0.2);

    public static QueueModel Centre { get; } = Day(1, 2).Patience(Dist.Exponential(mean: 3));

    public static QueueModel TwoClasses { get; } = Model.Queue().ServiceRate(0.25)
        .Class("a", c => c.ArrivalRate(1)).Class("b", c => c.ArrivalRate(1)).Until(time: 60);

    public static QueueModel Day(params double[] rates) =>
        Model.Queue().ArrivalRate(Schedule.Every(30, rates)).ServiceRate(0.25).Until(time: 30 * rates.Length);

    public static StaffStudy Study(Model model, params Condition[] conditions) =>
        model.Staff(conditions.DefaultIfEmpty(Goal)).Every(30).Replications(3000).Threads(1);

    /// <summary>Fails if a simulation on another seed clearly misses a condition in some interval.</summary>
    public static void Meets(Model staffed, Condition[] conditions, int intervals, int days = 1000)
    {
        var goals = (
            from asked in conditions
            from interval in Enumerable.Range(0, intervals)
            select (Asked: asked, Measure: asked.Measure.During(30 * interval, 30 * interval + 30))).ToArray();

        var run = staffed.Simulate(goals.Select(goal => goal.Measure))
            .Replications(days).VarianceReduction(false).Seed(-1).Threads(1).Run();

        Assert.All(goals, goal => Assert.True(goal.Asked.Margin(run[goal.Measure]) > -1, $"{run[goal.Measure]}"));
    }
}
