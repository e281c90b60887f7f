using MathNet.Numerics;
using static QueueLab.Measure;
using static QueueLab.Tests.Queues;

namespace QueueLab.Tests;

/// <summary>Formulas at their edges, and against one another where two describe the same queue.</summary>
public class FormulaLimitTests
{
    private static readonly Measure[] Delays =
    [
        Wait,
        Wait.Moment(3),
        Wait.Quantile(0.99),
        Late(0.01),
        TimeInSystem.Exceeds(2),
        TimeInSystem.Quantile(0.9),
        QueueLength.Moment(2),
        InSystem.Quantile(0.9),
    ];

    [Fact]
    public void A_right_mean_comes_with_the_right_distribution()
    {
        var desk = Desk.ArrivalRate(0.5);
        Assert.Equal(5.991465, desk.Exact(TimeInSystem.Quantile(0.95)), 6);
        Assert.Equal(4.605170, desk.Exact(Wait.Quantile(0.95)), 6);
        Assert.Equal(0, desk.Exact(Wait.Quantile(0.4)));

        // The count is 0, 1, 2, ... with the chances 1/2, 1/4, 1/8, ...
        Assert.Equal([0, 1, 2, 6], new[] { 0.5, 0.75, 0.76, 0.99 }.Select(share => desk.Exact(InSystem.Quantile(share))));
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(3, 2.9)]
    [InlineData(100_000, 99_700)]
    public void A_room_that_never_fills_changes_nothing(int servers, double rate)
    {
        var open = Desk.ArrivalRate(rate).Servers(servers);
        var walled = open.WaitingRoom(100_000_000);
        Assert.All(Delays, measure => Verify.Close(open.Exact(measure), walled.Exact(measure), 1e-8));
    }

    [Theory]
    [InlineData(5, 5, 0.2)]
    [InlineData(2, 4, 30)]
    public void The_tail_of_the_stay_integrates_to_its_mean(int servers, double rate, double patience)
    {
        var centre = Desk.ArrivalRate(rate).Servers(servers).Patience(Dist.Exponential(mean: patience));
        double mean = centre.Exact(TimeInSystem);
        Verify.Close(
            mean,
            Enumerable.Range(0, 30).Sum(i => Integrate.GaussLegendre(time => centre.Exact(TimeInSystem.Exceeds(time)), i * mean, (i + 1) * mean, 20)),
            1e-8);
    }

    [Fact]
    public void Patience_as_long_as_the_service_makes_the_count_poisson() =>
        Verify.Close(120_000.0 * 120_001, Desk.ArrivalRate(120_000).Servers(100_000).Patience(Dist.Exponential(mean: 1)).Exact(InSystem.Moment(2)), 1e-10);

    [Fact]
    public void Rounding_never_takes_a_share_above_one() =>
        Assert.InRange(Desk.ArrivalRate(109_780).Servers(100_000).Patience(Dist.Exponential(mean: 5)).Exact(Late(0.4)), 1 - 1e-9, 1);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.5)]
    [InlineData(0.9999)]
    public void Other_orders_have_the_known_second_moments(double load)
    {
        double firstCome = Desk.ArrivalRate(load).Exact(Wait.Moment(2));
        Verify.Close(firstCome / (1 - load), Desk.ArrivalRate(load).Discipline(Discipline.LastCome).Exact(Wait.Moment(2)), 1e-8);
        Verify.Close(firstCome / (1 - load / 2), Desk.ArrivalRate(load).Discipline(Discipline.Random).Exact(Wait.Moment(2)), 1e-8);
    }

    [Fact]
    public void Constant_service_keeps_its_digits_near_saturation() =>
        Verify.Close(Math.Log(100) * 5000, Desk.ArrivalRate(0.9999).Service(Dist.Constant(1)).Exact(Wait.Quantile(0.99)), 2e-4);

    [Fact]
    public void Shortest_first_among_logged_sizes_is_priority_by_size()
    {
        double[] sizes = [.. Enumerable.Range(1, 2000).Select(i => i / 1000.0)];
        double residual = 0.9 * sizes.Average(size => size * size) / 2, below = 0;
        double cobham = sizes.Average(size => residual / (1 - below) / (1 - (below += 0.9 * size / sizes.Length)));
        Verify.Close(cobham, Desk.ArrivalRate(0.9).Service(Dist.Empirical(sizes)).Discipline(Discipline.ShortestFirst).Exact(Wait), 1e-9);
    }

    [Theory]
    [MemberData(nameof(LawNames), MemberType = typeof(Queues))]
    public void Infinite_servers_fill_to_the_offered_load(string name)
    {
        var (law, mean, _) = Laws[name];
        Verify.Close(3 * mean, Desk.ArrivalRate(3).InfiniteServers().Service(law).Until(1e5).Exact(InSystem.AtTime(1e5)), 1e-8);
    }

    [Fact]
    public void A_closed_network_of_one_station_is_a_finite_source()
    {
        var shop = Model.Queue().Population(400, Dist.Exponential(mean: 9)).ServiceRate(1).Servers(40);
        var network = Model.Network().Station("shop", shop).Station("gate", Model.Queue().Service(Dist.Constant(0))).Route("shop", "gate");
        Assert.All(Delays, measure => Verify.Close(shop.Exact(measure), network.Exact(measure.AtStation("shop")), 1e-8));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_change_of_time_unit_only_rescales(double unit)
    {
        static (Model Model, Measure Measure)[] In(double unit)
        {
            var desk = Model.Queue().ArrivalRate(0.8 / unit).Service(Dist.Exponential(mean: unit));
            return
            [
                (desk.Patience(Dist.Exponential(mean: unit)), TimeInSystem.Quantile(0.9)), (desk.Patience(Dist.Constant(unit)), Wait.Quantile(0.9)),
                (desk.Discipline(Discipline.Random), Wait.Quantile(0.9)), (desk.Discipline(Discipline.ShortestRemaining), Wait),
                (desk.Service(Dist.Constant(unit)), TimeInSystem.Quantile(0.9)),
                (desk.Until(9 * unit), Wait.During(unit, 4 * unit)), (desk.FirstCustomers(9), Wait),
            ];
        }

        Assert.All(
            In(1).Zip(In(unit)), pair => Verify.Close(unit * pair.First.Model.Exact(pair.First.Measure), pair.Second.Model.Exact(pair.Second.Measure), 1e-9));
    }

    [Fact]
    public void A_thousand_times_of_a_day_add_up_to_its_average()
    {
        var day = Desk.Servers(60).Patience(Dist.Exponential(mean: 2)).ArrivalRate(Schedule.Steps((0, 30), (40, 65), (80, 20))).Until(120);
        double[] counts = [.. Enumerable.Range(0, 1001).Select(i => day.Exact(InSystem.AtTime(120 * i / 1000.0)))];
        Verify.Close(day.Exact(InSystem), (counts.Sum() - (counts[0] + counts[^1]) / 2) / 1000, 1e-4);
    }

    [Fact]
    public void What_is_too_large_or_has_nobody_to_average_has_no_value()
    {
        int[] tooShort = [0, 0];
        (Model Model, Measure Measure)[] cases =
        [
            (Desk.Until(1e12), Wait), (Desk.FirstCustomers(1e9), Wait),
            (Desk.ArrivalRate(2).WaitingRoom(100_000_000), Wait), (Desk.StartWith(10_000_000).Until(5), InSystem),
            (Desk.ArrivalRate(2).WaitingRoom(200_000), TimeInSystem.Quantile(0.9)),
            (Desk.ArrivalRate(3e-7).Service(Dist.Poisson(1e6)).Discipline(Discipline.ShortestFirst), Wait),
            (Desk.Balking(present => tooShort[present]), Wait), (Desk.Balking(_ => 1), Wait),
            (Desk.ArrivalRate(Schedule.Steps((0, 1), (2, 0))).Until(5), Wait.During(3, 4)),
        ];
        Assert.All(cases, none => Assert.False(none.Model.TryExact(none.Measure, out double value) || !double.IsNaN(value)));
    }

    [Fact]
    public void Approximations_are_labelled_as_such()
    {
        // The mean of the squared coefficients of variation is 3/4, and Erlang's C is 27/53.
        var rough = Desk.ArrivalRate(3).Servers(4).Service(Dist.Erlang(phases: 2, mean: 1)).Approximate(TimeInSystem);
        Verify.Close(1 + 0.75 * 0.75, rough.Kingman, 1e-12);
        Verify.Close(1 + 0.75 * 27 / 53, rough.AllenCunneen, 1e-12);
        Assert.Contains("approximately", rough.ToString(), StringComparison.Ordinal);
        Verify.Refuses<NotSupportedException>(() => Desk.WaitingRoom(3).Approximate(Wait), "unlimited room", "Simulate");
        Verify.Refuses<NotSupportedException>(() => Desk.Approximate(Wait.Quantile(0.9)), "only mean", "Simulate");
        Verify.Refuses<NotSupportedException>(() =>
            Desk.Service(Dist.Uniform(0, 2)).Servers(2).Exact(Wait), "Approximate");
    }
}
