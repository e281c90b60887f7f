using static QueueLab.Measure;

namespace QueueLab.Tests;

/// <summary>Values worked out apart from the library, to ten digits.</summary>
public class KnownValueTests
{
    private static readonly Dictionary<string, (Model Model, (Measure Measure, double Value)[] Values)> Cases = new()
    {
        ["mm1"] = (MM(0.8),
        [
            (InSystem, 4), (QueueLength, 3.2), (TimeInSystem, 5), (Wait, 4), (Utilization, 0.8), (Throughput, 0.8), (1 - InSystem.Exceeds(0), 0.2),
            (Wait.Exceeds(0), 0.8), (Wait.Moment(2), 40), (Wait.Exceeds(1), 0.6549846025), (Wait.Exceeds(5), 0.2943035529), (Wait.Exceeds(10), 0.1082682266),
            (Wait.Quantile(0.5), 2.3500181462), (Wait.Quantile(0.9), 10.3972077084), (Wait.Quantile(0.95), 13.8629436112), (Wait.Quantile(0.99), 21.9101331734),
            (TimeInSystem.Quantile(0.5), 3.4657359028), (TimeInSystem.Quantile(0.9), 11.512925465), (TimeInSystem.Quantile(0.95), 14.9786613678),
            (TimeInSystem.Quantile(0.99), 23.0258509299),
        ]),
        ["mm4"] = (MM(3, 4),
        [
            (InSystem, 4.5283018868), (QueueLength, 1.5283018868), (TimeInSystem, 1.5094339623), (Wait, 0.5094339623), (Utilization, 0.75), (Throughput, 3),
            (1 - InSystem.Exceeds(0), 0.03773584906), (Wait.Exceeds(0), 0.5094339623), (Wait.Moment(2), 1.0188679245), (Wait.Exceeds(0.5), 0.3089873172),
            (Wait.Exceeds(1), 0.1874102814), (Wait.Exceeds(3), 0.02536322351), (Wait.Quantile(0.5), 0.01869213301), (Wait.Quantile(0.9), 1.6281300454),
            (Wait.Quantile(0.95), 2.321277226), (Wait.Quantile(0.99), 3.9307151384),
        ]),
        ["mm20"] = (MM(4.25, 20).ServiceRate(0.25),
        [
            (InSystem, 19.1819853027), (QueueLength, 2.1819853027), (TimeInSystem, 4.5134083065), (Wait, 0.5134083065), (Utilization, 0.85), (Throughput, 4.25),
            (Wait.Exceeds(0), 0.3850562299), (Wait.Moment(2), 1.3690888174), (Wait.Exceeds(0.5), 0.2646450185), (Wait.Exceeds(1), 0.1818876839),
            (Wait.Exceeds(3), 0.04058462804), (Wait.Quantile(0.5), 0), (Wait.Quantile(0.9), 1.7976255857), (Wait.Quantile(0.95), 2.7218218265),
            (Wait.Quantile(0.99), 4.8677390431),
        ]),
        ["mm1k overloaded"] = (MM(1.2).WaitingRoom(4),
        [
            (InSystem, 3.021172376), (QueueLength, 2.1218781219), (TimeInSystem, 3.3594925822), (Wait, 2.3594925822), (Utilization, 0.8992942541),
            (Throughput, 0.8992942541), (1 - InSystem.Exceeds(0), 0.1007057459), (Blocked, 0.2505881216), (Wait.Exceeds(0), 0.8656202967),
            (Wait.Exceeds(1), 0.6886171608),
        ]),
        ["mmck"] = (MM(2.7, 3).WaitingRoom(5),
        [
            (InSystem, 3.9548818211), (QueueLength, 1.4851230011), (TimeInSystem, 1.6013230883), (Wait, 0.6013230883), (Utilization, 0.82325294),
            (Throughput, 2.46975882), (1 - InSystem.Exceeds(0), 0.04402168368), (Blocked, 0.08527451109), (Wait.Exceeds(0), 0.6465177033),
            (Wait.Exceeds(1), 0.2492120021),
        ]),
        ["erlang b"] = (MM(3, 5).WaitingRoom(0),
        [
            (Blocked, 0.1100543478), (InSystem, 2.6698369565), (Utilization, 0.5339673913), (Throughput, 2.6698369565),
        ]),
        ["erlang b lognormal"] = (MM(4, 10).WaitingRoom(0).Service(Dist.LogNormal(mean: 2, sd: 3)),
        [
            (Blocked, 0.1216610643), (InSystem, 7.026711486), (Utilization, 0.7026711486), (Throughput, 3.513355743),
        ]),
        ["erlang a"] = (MM(5, 5).Patience(Rate(0.5)),
        [
            (Abandoned, 0.1461315708), (Late(0), 0.6331513046), (InSystem, 5.7306578542), (QueueLength, 1.4613157084), (QueueLength / 5, 0.2922631417),
            (Wait, 0.2751232992), ((QueueLength / 5 - (1 - Abandoned) * Wait) / Abandoned, 0.3924137821), (Utilization, 0.8538684292),
            (Throughput, 4.2693421458),
        ]),
        ["fixed patience"] = (MM(0.9).Patience(Dist.Constant(3)),
        [
            (Abandoned, 0.166710256), (Wait, 0.9974891246), (QueueLength / 0.9, 1.3313282253), (Utilization, 0.7499607696),
        ]),
        ["balking"] = (MM(2).Balking(present => present / (present + 1.0)),
        [
            (InSystem, 2), (QueueLength, 1.1353352832), (TimeInSystem, 2.3130352855), (Wait, 1.3130352855), (Utilization, 0.8646647168),
            (Throughput, 0.8646647168), (1 - InSystem.Exceeds(0), 0.1353352832), (Blocked, 0.5676676416),
        ]),
        ["finite source"] = (Model.Queue().Population(10, Rate(0.1)).ServiceRate(0.5).Servers(2),
        [
            (InSystem, 2.4037215301), (QueueLength, 0.8844658362), (TimeInSystem, 3.1643409857), (Wait, 1.1643409857), (Utilization, 0.759627847),
            (Throughput, 0.759627847), (1 - InSystem.Exceeds(0), 0.1201860765), (Wait.Exceeds(0), 0.556992262), (1 - InSystem / 10, 0.759627847),
        ]),
        ["md1"] = (MM(0.8).Service(Dist.Constant(1)),
        [
            (Utilization, 0.8), (Wait.Exceeds(0), 0.8), (Wait, 2), (TimeInSystem, 3), (QueueLength, 1.6), (InSystem, 2.4), (Wait.Moment(2), 9.3333333333),
            (Wait.Exceeds(0.5), 0.7016350605), (Wait.Exceeds(1), 0.5548918143), (Wait.Exceeds(2), 0.3654800637), (Wait.Exceeds(5), 0.1004972382),
            (Wait.Quantile(0.5), 1.2759398734), (Wait.Quantile(0.9), 5.0115114984), (Wait.Quantile(0.95), 6.6203249968),
        ]),
        ["mg1 gamma"] = (MM(0.7).Service(Dist.Gamma(shape: 2.5, scale: 0.4)),
        [
            (Utilization, 0.7), (Wait.Exceeds(0), 0.7), (Wait, 1.6333333333), (TimeInSystem, 2.6333333333), (QueueLength, 1.1433333333),
            (InSystem, 1.8433333333), (Wait.Moment(2), 7.2955555556),
        ]),
        ["mg1 hyperexponential"] = (MM(0.6).Service(Dist.Mixture((0.8, Rate(2)), (0.2, Rate(0.4)))),
        [
            (Utilization, 0.54), (Wait.Exceeds(0), 0.54), (Wait, 1.8913043478), (TimeInSystem, 2.7913043478), (QueueLength, 1.1347826087),
            (InSystem, 1.6747826087), (Wait.Moment(2), 15.5671077505),
        ]),
        ["mg1 lognormal"] = (MM(0.6).Service(Dist.LogNormal(logMean: 0, logSd: 0.6)),
        [
            (Utilization, 0.7183304179), (Wait.Exceeds(0), 0.7183304179), (Wait, 2.1881310667), (TimeInSystem, 3.3853484298), (QueueLength, 1.31287864),
            (InSystem, 2.0312090579), (Wait.Moment(2), 13.1637911162),
        ]),
        ["mg1 uniform"] = (MM(0.75).Service(Dist.Uniform(0.5, 1.5)),
        [
            (Utilization, 0.75), (Wait.Exceeds(0), 0.75), (Wait, 1.625), (TimeInSystem, 2.625), (QueueLength, 1.21875), (InSystem, 1.96875),
            (Wait.Moment(2), 6.53125),
        ]),
        ["mg1 triangular"] = (MM(0.35).Service(Dist.Triangular(1, 1.5, 4)),
        [
            (Utilization, 0.7583333333), (Wait.Exceeds(0), 0.7583333333), (Wait, 3.7112068966), (TimeInSystem, 5.8778735632), (QueueLength, 1.2989224138),
            (InSystem, 2.0572557471), (Wait.Moment(2), 33.8762856718),
        ]),
        ["mg1 discrete"] = (MM(0.4).Service(ThreeSizes),
        [
            (Utilization, 0.68), (Wait.Exceeds(0), 0.68), (Wait, 2.6875), (TimeInSystem, 4.3875), (QueueLength, 1.075), (InSystem, 1.755),
            (Wait.Moment(2), 20.9036458333),
        ]),
        ["dm1"] = (Model.Queue().Arrivals(Dist.Constant(1)).ServiceRate(1.25),
        [
            (Utilization, 0.8), (Wait.Exceeds(0), 0.6286297965), (Wait, 1.3541846719), (TimeInSystem, 2.1541846719), (QueueLength, 1.3541846719),
            (InSystem, 2.1541846719), (Wait.Exceeds(2), 0.2484190445), (Wait.Quantile(0.95), 5.4533605449),
        ]),
        ["h2m1"] = (Model.Queue().Arrivals(Dist.Mixture((0.75, Rate(1.5)), (0.25, Rate(0.5)))).ServiceRate(1.4),
        [
            (Utilization, 0.7142857143), (Wait.Exceeds(0), 0.7682144287), (Wait, 2.3673802852), (TimeInSystem, 3.0816659995), (QueueLength, 2.3673802852),
            (InSystem, 3.0816659995), (Wait.Exceeds(2), 0.4014445025), (Wait.Quantile(0.95), 8.4192529367),
        ]),
        ["lcfs"] = (MM(0.7).Discipline(Discipline.LastCome),
        [
            (Wait, 2.3333333333), (TimeInSystem, 3.3333333333), (Wait.Moment(2), 51.8518518519),
            (Wait.Exceeds(1), 0.3377573443), (Wait.Exceeds(5), 0.108862474),
            (Wait.Exceeds(20), 0.02245631521),
        ]),
        ["random order"] = (MM(0.7).Discipline(Discipline.Random),
        [
            (Wait, 2.3333333333), (TimeInSystem, 3.3333333333), (Wait.Moment(2), 23.9316239316), (Wait.Exceeds(1), 0.4484203983),
            (Wait.Exceeds(5), 0.1394607828), (Wait.Exceeds(20), 0.0107651119),
        ]),
        ["priority nonpreemptive"] = (ThreeClasses.Discipline(Discipline.Priority),
        [
            (Wait.OfClass("a"), 0.875), (Wait.OfClass("b"), 1.75), (Wait.OfClass("c"), 5.6), (TimeInSystem.OfClass("a"), 1.875),
            (TimeInSystem.OfClass("b"), 2.75), (TimeInSystem.OfClass("c"), 8.1), (Wait, 2.1), (Utilization, 0.75),
        ]),
        ["priority preemptive resume"] = (ThreeClasses.Discipline(Discipline.PreemptivePriority),
        [
            (TimeInSystem.OfClass("a"), 1.25), (TimeInSystem.OfClass("b"), 2.125), (TimeInSystem.OfClass("c"), 10.6), (TimeInSystem, 3.2458333333),
            (Utilization, 0.75),
        ]),
        ["priority multiserver"] = (Model.Queue().ServiceRate(1).Servers(3).Class("a", c => c.ArrivalRate(0.9))
            .Class("b", c => c.ArrivalRate(1.5)).Discipline(Discipline.Priority),
        [
            (Wait.OfClass("a"), 0.3081861958), (Wait.OfClass("b"), 1.5409309791), (Wait, 1.0786516854), (Wait.Exceeds(0), 0.6471910112),
        ]),
        ["spt"] = (MM(0.7).Discipline(Discipline.ShortestFirst),
        [
            (Wait, 1.3121966827), (TimeInSystem, 2.3121966827), (QueueLength, 0.9185376779), (InSystem, 1.6185376779),
        ]),
        ["lpt"] = (MM(0.7).Discipline(Discipline.LongestFirst),
        [
            (Wait, 4.322555075), (TimeInSystem, 5.322555075), (QueueLength, 3.0257885525), (InSystem, 3.7257885525),
        ]),
        ["srpt"] = (MM(0.7).Discipline(Discipline.ShortestRemaining),
        [
            (TimeInSystem, 1.8745666896), (InSystem, 1.3121966827),
        ]),
        ["processor sharing"] = (Model.Queue().Discipline(Discipline.ProcessorSharing)
            .Class("a", c => c.ArrivalRate(0.24).Service(Dist.Constant(1))).Class("b", c => c.ArrivalRate(0.12).Service(Dist.Constant(2)))
            .Class("c", c => c.ArrivalRate(0.04).Service(Dist.Constant(5))),
        [
            (TimeInSystem, 5.3125), (InSystem, 2.125), (1 - InSystem.Exceeds(0), 0.32), (TimeInSystem.OfClass("a"), 3.125), (TimeInSystem.OfClass("b"), 6.25),
            (TimeInSystem.OfClass("c"), 15.625),
        ]),
        ["batch arrivals"] = (MM(0.4).Batches(Dist.Discrete([1, 2, 4], [0.5, 0.3, 0.2])),
        [
            (InSystem, 5.6666666667), (QueueLength, 4.9066666667), (TimeInSystem, 7.4561403509), (Wait, 6.4561403509), (Utilization, 0.76),
            (Late(0), 0.8736842105),
        ]),
        ["breakdowns any time"] = (MM(0.6).Breakdowns(Rate(0.1), Rate(0.5)),
        [
            (InSystem, 3.2857142857), (TimeInSystem, 5.4761904762), (Utilization, 0.6), (1 - InSystem.Exceeds(0), 0.2545454545),
        ]),
        ["breakdowns while busy"] = (MM(0.55).Service(Dist.Uniform(0.5, 1.5)).Breakdowns(Rate(0.1), Dist.Constant(2), onlyWhileBusy: true),
        [
            (Wait - 0.2, 1.5852941176), (TimeInSystem, 2.7852941176), (InSystem, 1.5319117647), (Utilization, 0.55),
        ]),
        ["jackson feedback"] = (Model.Network()
            .Station("a", MM(1).ServiceRate(2)).Station("b", Serving(0.7).Servers(2)).Station("c", MM(0.2).ServiceRate(1.25)).Station("d", Serving(1.8))
            .Route("a", "b", 0.6).Route("a", "c", 0.3).Route("b", "d").Route("c", "c", 0.2).Route("c", "d", 0.8).Route("d", "a", 0.25),
        [
            (Throughput.AtStation("a"), 1.3548387097), (Throughput.AtStation("b"), 0.8129032258), (Throughput.AtStation("c"), 0.7580645161),
            (Throughput.AtStation("d"), 1.4193548387), (Utilization.AtStation("a"), 0.6774193548), (Utilization.AtStation("b"), 0.5806451613),
            (Utilization.AtStation("c"), 0.6064516129), (Utilization.AtStation("d"), 0.7885304659), (InSystem.AtStation("a"), 2.1),
            (InSystem.AtStation("b"), 1.7519623234), (InSystem.AtStation("c"), 1.5409836066), (InSystem.AtStation("d"), 3.7288135593),
            (Wait.AtStation("a"), 1.05), (Wait.AtStation("b"), 0.7266203185), (Wait.AtStation("c"), 1.2327868852), (Wait.AtStation("d"), 2.0715630885),
            (InSystem, 9.1217594893), (TimeInSystem, 7.6014662411),
        ]),
        ["closed network"] = (Model.Network()
            .Station("a", Serving(1 / 0.2).Population(8, Rate(0.25))).Station("b", Serving(1 / 0.4)).Station("c", Serving(1 / 0.7))
            .Route("a", "b", 0.36).Route("a", "c", 0.24).Route("b", "a").Route("c", "a"),
        [
            (Throughput, 1.2595594392), (TimeInSystem, 2.3514271346), (InSystem.AtStation("a"), 1.2843163067), (InSystem.AtStation("b"), 0.7345002943),
            (InSystem.AtStation("c"), 0.942945642), (Utilization.AtStation("a"), 0.6297797196), (Utilization.AtStation("b"), 0.4534413981),
            (Utilization.AtStation("c"), 0.5290149645),
        ]),
        ["time varying steps"] = (Serving(1).Servers(3).ArrivalRate(Schedule.Steps((0, 2), (4, 5), (8, 1.5))).Until(12),
        [
            (InSystem.AtTime(4), 2.3145697484), (InSystem.AtTime(8), 11.2893322111), (InSystem.AtTime(12), 6.4225136471),
            (InSystem.AtTime(4).Exceeds(2), 0.368255885), (InSystem.AtTime(8).Exceeds(2), 0.9699436842), (InSystem.AtTime(12).Exceeds(2), 0.6936299126),
            (InSystem, 5.7862484434), (QueueLength, 3.4881245806), (Wait, 1.441043641),
        ]),
        ["time varying sine"] = (Serving(1).Servers(4).ArrivalRate(Schedule.Of(time => 3 + 2 * Math.Sin(2 * Math.PI * time / 12))).Until(12),
        [
            (InSystem.AtTime(3), 5.5893062425), (InSystem.AtTime(6), 7.5082103189), (InSystem.AtTime(9), 3.5308521094),
            (InSystem.AtTime(3).Exceeds(3), 0.7147125581), (InSystem.AtTime(6).Exceeds(3), 0.7752782236), (InSystem.AtTime(9).Exceeds(3), 0.3337059441),
            (InSystem, 4.6251040662),
        ]),
        ["initial backlog"] = (MM(1.2, 2).StartWith(15).Until(20),
        [
            (InSystem.AtTime(1), 14.2000000009), (InSystem.AtTime(5), 11.0086962542), (InSystem.AtTime(10), 7.4267078998), (InSystem.AtTime(20), 3.5505659952),
            (1 - InSystem.AtTime(20).Exceeds(0), 0.182314279), (InSystem, 8.1094762805),
        ]),
        ["first customers"] = (MM(0.9).FirstCustomers(50),
        [
            (Wait, 3.3921892733),
        ]),
        ["infinite server transient"] = (MM(4).InfiniteServers().Service(Dist.Uniform(1, 3)).Until(4),
        [
            (InSystem.AtTime(0.5), 2), (InSystem.AtTime(2), 7), (InSystem.AtTime(4), 8), (1 - InSystem.AtTime(0.5).Exceeds(0), 0.1353352832),
        ]),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    private static Dist ThreeSizes => Dist.Discrete([1, 2, 5], [0.6, 0.3, 0.1]);

    private static QueueModel ThreeClasses => Model.Queue()
        .Class("a", c => c.ArrivalRate(0.2).ServiceRate(1))
        .Class("b", c => c.ArrivalRate(0.3).Service(Dist.Constant(1)))
        .Class("c", c => c.ArrivalRate(0.1).Service(Dist.Uniform(1, 4)));

    [Theory]
    [MemberData(nameof(Names))]
    public void Formulas_match_to_eight_digits(string name) =>
        Assert.All(Cases[name].Values, known => Verify.Close(known.Value, Cases[name].Model.Exact(known.Measure), 1e-8));

    [Theory]
    [InlineData(2, 0.4736842105)]
    [InlineData(10, 2.195003437)]
    [InlineData(50, 4.9984512771)]
    public void One_customers_wait_is_what_they_add_to_the_total(int number, double wait) =>
        Verify.Close(wait, number * MM(0.9).FirstCustomers(number).Exact(Wait) - (number - 1) * MM(0.9).FirstCustomers(number - 1).Exact(Wait), 1e-8);

    // Subtracting from 1 leaves a chance this small only seven sure digits.
    [Fact]
    public void Twenty_servers_are_seldom_all_idle() => Verify.Close(3.457495334e-8, MM(4.25, 20).ServiceRate(0.25).Exact(1 - InSystem.Exceeds(0)), 1e-7);

    // A rate given as a function is averaged over steps of width h, which moves a count by up to h²/12 times the rate's slope.
    [Fact]
    public void Where_a_smooth_rate_is_steepest_its_steps_set_the_error()
    {
        double bound = Math.Pow(12.0 / 16_384, 2) / 12 * Math.PI / 3;
        var wave = Cases["time varying sine"].Model;
        Assert.Equal(2.7673182012, wave.Exact(InSystem.AtTime(12)), bound);
        Assert.Equal(0.2584477586, wave.Exact(InSystem.AtTime(12).Exceeds(3)), bound);
    }

    private static Dist Rate(double rate) => Dist.Exponential(rate: rate);

    private static QueueModel Serving(double rate) => Model.Queue().ServiceRate(rate);

    private static QueueModel MM(double rate, int servers = 1) => Serving(1).ArrivalRate(rate).Servers(servers);
}
