using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>A surface whose true values a formula gives.</summary>
internal sealed record SurfaceProblem(
    string Name, Model Model, Measure Measure, params (Parameter Parameter, double From, double To)[] Box)
{
    private const int TestPoints = 200;

    public SurfaceStudy Study =>
        Box.Aggregate(Model.Surface(Measure), (study, range) => study.Over(range.Parameter, range.From, range.To));

    /// <summary>Settings with no load above 0.95, and their true values. Half are drawn to the edges.</summary>
    public ((Parameter, double)[] Setting, double Truth)[] Tests()
    {
        var random = new Random(1);
        bool[] areWhole = [.. Box.Select(range => Model.TakesOnlyWhole(range.Parameter))];
        List<((Parameter, double)[] Setting, double Truth)> tests = [];
        while (tests.Count < TestPoints)
        {
            double Share() =>
                tests.Count % 2 == 0 ? random.NextDouble() : Math.Clamp(1.5 * random.NextDouble() - 0.25, 0, 1);
            double[] values = [.. Box.Select(range => double.Lerp(range.From, range.To, Share()))];
            (Parameter Parameter, double Value)[] setting =
                [.. Box.Select((range, i) => (range.Parameter, areWhole[i] ? Math.Round(values[i]) : values[i]))];
            var moved = setting.Aggregate(Model.Values, (all, one) => all.With(one.Parameter, one.Value));
            var model = Model.ValidAt(moved, Measure);
            if (model?.Profile.Load.Saturating <= 0.95)
            {
                tests.Add((setting, model.Exact(Measure)));
            }
        }

        return [.. tests];
    }
}

internal static class SurfaceProblems
{
    private static readonly Parameter Rate = new("rate", 0.8), Scv = new("scv", 1), Servers = new("servers", 10);
    private static readonly Parameter Patience = new("patience", 1), Room = new("room", 5);
    private static readonly Parameter ToB = new("share to B", 0.5), Back = new("share back", 0.1);
    private static readonly Parameter SpeedB = new("B's rate", 0.4), SpeedC = new("C's rate", 0.8);
    private static readonly Parameter Urgent = new("urgent", 0.2), Usual = new("usual", 0.2), Bulk = new("bulk", 0.2);
    private static readonly Parameter Machines = new("machines", 10), Think = new("think time", 10);

    private static readonly QueueModel Team = Model.Queue().ArrivalRate(Rate).ServiceRate(1).Servers(Servers);

    /// <summary>The band's constants were chosen on all but the last two.</summary>
    public static SurfaceProblem[] All { get; } =
    [
        new(
            "M/G/1 wait",
            Model.Queue().ArrivalRate(Rate).Service(Dist.Gamma(shape: 1 / Scv, scale: Scv)),
            Wait,
            (Rate, 0.3, 1.1), (Scv, 0.25, 4)),
        new("M/M/c wait", Team, Wait, (Rate, 0.5, 19), (Servers, 1, 20)),
        new("Erlang A abandonment", Team.Patience(Dist.Exponential(mean: Patience)), Abandoned, (Rate, 5, 20),
            (Servers, 5, 20), (Patience, 0.25, 4)),
        new(
            "network wait",
            Model.Network()
                .Station("A", Model.Queue().ArrivalRate(Rate).ServiceRate(0.5).Servers(3))
                .Station("B", Model.Queue().ServiceRate(SpeedB).Servers(2))
                .Station("C", Model.Queue().ServiceRate(SpeedC))
                .Route("A", "B", ToB).Route("A", "C", 1 - ToB).Route("B", "A", Back).Route("C", "A", Back),
            Wait,
            (Rate, 0.4, 1.2), (ToB, 0.1, 0.9), (SpeedB, 0.3, 0.6), (SpeedC, 0.6, 1.2), (Back, 0, 0.3)),
        new("M/M/c/K blocked", Team.WaitingRoom(Room), Blocked, (Rate, 1, 8), (Servers, 1, 6), (Room, 0, 20)),
        new(
            "machines' wait for repair",
            Model.Queue().Population(Machines, Dist.Exponential(mean: Think)).ServiceRate(1).Servers(Servers),
            Wait,
            (Machines, 5, 40), (Servers, 1, 4), (Think, 4, 30)),
        new(
            "90% quantile of the time in M/M/c",
            Team.ServiceRate(SpeedC),
            TimeInSystem.Quantile(0.9),
            (Rate, 0.5, 9), (Servers, 1, 10), (SpeedC, 0.8, 1.5)),
        new(
            "held out: the middle class's wait under priority",
            Model.Queue().Service(Dist.Erlang(phases: 2, mean: 1)).Discipline(Discipline.Priority)
                .Class("urgent", c => c.ArrivalRate(Urgent))
                .Class("usual", c => c.ArrivalRate(Usual))
                .Class("bulk", c => c.ArrivalRate(Bulk)),
            Wait.OfClass("usual"),
            (Urgent, 0.05, 0.6), (Usual, 0.1, 0.6), (Bulk, 0.05, 0.4)),
        new(
            "held out: the share late in M/M/c with patience",
            Team.ServiceRate(SpeedC).Patience(Dist.Exponential(mean: 5)),
            Late(0.5),
            (Rate, 1, 10), (Servers, 2, 10), (SpeedC, 0.8, 1.5)),
    ];
}
