using static QueueLab.Measure;

namespace QueueLab.Tests;

public class ScheduleParameterTests
{
    private static readonly Parameter Time = new("time", 2);
    private static readonly Parameter Level = new("level", 3);
    private static readonly QueueModel Hall = Model.Queue().ServiceRate(1).InfiniteServers().Until(10);

    [Fact]
    public void A_parameter_gives_what_its_value_would()
    {
        double[] levels = [1, 3];
        (Schedule Varied, Schedule Fixed)[] pairs =
        [
            (Schedule.Steps((0, 1), (Time, Level), (Time + 1, 0)), Schedule.Steps((0, 1), (4, 3), (5, 0))),
            (Schedule.Every(Time, levels), Schedule.Every(4, levels)),
            (Schedule.Every(Time, [1, Level, 2]), Schedule.Every(4, [1, 3, 2])),
            (Schedule.Every(1, [1, Time]).Repeat(3), Schedule.Every(1, [1, 4]).Repeat(3)),
            (Schedule.Every(1, levels).Repeat(Time), Schedule.Every(1, levels).Repeat(4)),
            (Schedule.Of(time => time).Repeat(Time), Schedule.Of(time => time).Repeat(4)),
        ];
        static double?[] Starts(Model model) => [.. model.Trace().Visits.Select(visit => visit.Start)];
        Assert.All(pairs, pair =>
        {
            double?[] expected = Starts(Hall.ArrivalRate(pair.Fixed));
            Assert.NotEqual(expected, Starts(Hall.ArrivalRate(pair.Varied)));
            Assert.Equal(expected, Starts(Hall.ArrivalRate(pair.Varied).With(Time, 4)));
        });
    }

    [Fact]
    public void A_time_has_a_derivative()
    {
        // Doors that open at t leave 3 (1 - exp(t - 3)) present at time 3.
        var model = Hall.ArrivalRate(Schedule.Steps((0, 0), (Time, 3))).Until(3);
        Verify.Close(-3 / Math.E, model.ExactDerivative(InSystem.AtTime(3), Time), 1e-6);
        var slope = model.Sensitivity(InSystem.AtTime(3)).To(Time).Replications(100_000).Run();
        Verify.Agrees(-3 / Math.E, slope.Derivative(Time));
    }

    [Fact]
    public void Order_and_range_are_checked_at_every_setting()
    {
        static void Refused(Schedule schedule, double time, params string[] parts)
        {
            Verify.Refuses<ArgumentException>(() => Hall.ArrivalRate(schedule).With(Time, time).Trace(), parts);
            Verify.Refuses<ArgumentException>(() =>
                Queues.Desk.Servers(schedule).Until(5).With(Time, time).Trace(), parts);
        }

        Refused(Schedule.Steps((0, 1), (Time, 2), (5, 1)), 6, "steps[2] is 5", "6 (time)");
        Refused(Schedule.Steps((Time - 2, 1)), 3, "steps[0] (time - 2) is 1", "Start at time 0");
        Refused(Schedule.Every(Time, [1]), 0, "length (time) is 0", "above 0");
        Refused(Schedule.Every(1, [1, Time]), -1, "value at time 1 is -1");
        Refused(Schedule.Every(1, [1, 2]).Repeat(Time), 1, "period (time) is 1", "last step");
        Refused(Schedule.Every(Time, [1, 2]).Repeat(5), 7, "period is 5", "at 7");
        Verify.Refuses<ArgumentException>(() => Schedule.Steps((0, 1), (Level, 2), (Time, 1)), "steps[2] (time) is 2");
        Verify.Refuses<ArgumentException>(() => Schedule.Every(Time, []), "values is empty");
        Verify.Refuses<ArgumentException>(() => Schedule.Steps(), "steps is empty");
    }

    [Fact]
    public void A_discrete_law_takes_parameters()
    {
        var chance = new Parameter("chance", 0.25);
        var part = Model.Reliability(Block.Part("a", Dist.Discrete([1, Level], [1 - chance, chance])));
        Verify.Close(4, part.With(Level, 7).With(chance, 0.5).Exact(Lifetime), 1e-12);
        var slopes = part.Sensitivity(Lifetime).Replications(200_000).Run();
        Verify.Agrees(2, slopes.Derivative(chance));
        Verify.Agrees(0.25, slopes.Derivative(Level));
        Verify.Refuses<ArgumentException>(() => part.With(chance, 2).Exact(Lifetime), "probabilities[0] is -1");
    }
}
