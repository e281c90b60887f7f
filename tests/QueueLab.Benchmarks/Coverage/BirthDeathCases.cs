using static QueueLab.Measure;

namespace QueueLab.Benchmarks;

/// <summary>Stations whose controls come from a birth-and-death chain that is not their truth, and that truth.</summary>
internal static class BirthDeathCases
{
    // No wait here is anywhere near this long.
    private const double Forever = 25;

    public static IReadOnlyList<KnownStation> Stations { get; } = [.. Centre(10), .. Centre(50), .. Others()];

    public static IEnumerable<CoverageCase> All() => [.. ToPrecisions(), .. SeldomFull()];

    /// <summary>Days with a room that the runs hardly fill. The controls for its losses made one interval in six miss.</summary>
    private static IEnumerable<CoverageCase> SeldomFull()
    {
        (double Rate, int Servers, int Capacity, double Customers)[] days = [(2, 4, 16, 5e4), (0.3, 2, 5, 2e4)];
        foreach (var (rate, servers, capacity, customers) in days)
        {
            var day = Model.Queue().ArrivalRate(rate).ServiceRate(1).Servers(servers).Capacity(capacity).Until(4);
            foreach (var other in new[] { Wait, Blocked })
            {
                var study = day.Simulate(QueueLength, other).Customers(customers).Threads(1);
                yield return new(
                    $"Birth-and-death controls, a day with {capacity} places, line beside {other.Name}, {customers:0e0}",
                    () => [day.ExactOrNull(QueueLength).Value],
                    seed => [study.Seed(seed).Run()[QueueLength]])
                { Quick = capacity == 5 && other.Equals(Wait), IsGenerous = true };
            }
        }
    }

    private static IEnumerable<CoverageCase> ToPrecisions() =>
        from station in Stations
        from precision in new[] { 0.01, 0.001 }
        select new CoverageCase(
            $"Birth-and-death controls, {station.Name}, {precision * 100}%",
            () => [station.Truth.Value],
            seed => [station.Study.UntilPrecision(precision).Seed(seed).Run()[station.Measure]])
        { Quick = precision == 0.01 && station.Name == "M/D/3/3, blocked", IsGenerous = true };

    private static IEnumerable<KnownStation> Centre(int servers)
    {
        var station = new TwoPhaseStation(servers, Scv: 2, Impatience: 0.5, LongestLine: 60 + 2 * servers);
        var model = station.Model.ArrivalRate(servers);
        var within = new Lazy<Func<double, (double Share, double Integral)>>(() => station.ServedWithin(servers));
        var ever = new Lazy<(double Share, double Integral)>(() => within.Value(Forever));
        double Beyond(double time) => 1 - within.Value(time).Share / ever.Value.Share;
        string name = $"M/H2/{servers} with patience";
        return
        [
            new($"{name}, wait", model, Wait, new(() => Forever - ever.Value.Integral / ever.Value.Share)),
            new($"{name}, abandoned", model, Abandoned, new(() => 1 - ever.Value.Share)),
            new($"{name}, late", model, Late(0.2), new(() => 1 - within.Value(0.2).Share)),
            new($"{name}, 99% quantile", model, Wait.Quantile(0.99), new(() => Roots.Between(time => Beyond(time) - 0.01, 0.1, 3))),
        ];
    }

    private static IEnumerable<KnownStation> Others()
    {
        var queue = Model.Queue();
        var skewed = Dist.LogNormal(mean: 1, sd: 1);
        KnownStation Exact(string name, Model model, Measure measure) =>
            new(name, model, measure, new(() => model.ExactOrNull(measure).Value));

        double[] rates = [4, 9, 11, 6];
        var desk = new TwoPhaseStation(Servers: 10, Scv: 2, Impatience: 0, LongestLine: 90);
        var day = desk.Model.ArrivalRate(Schedule.Every(4, rates)).Until(16);
        var measured = Dist.Empirical([0.1, 0.3, 0.4, 0.9, 1.2, 3.1]);
        return
        [
            Exact("M/G/50/50, blocked", queue.ArrivalRate(45).Servers(50).WaitingRoom(0).Service(skewed), Blocked),
            Exact("M/G/10/10, measured times, blocked", queue.ArrivalRate(8).Servers(10).WaitingRoom(0).Service(measured), Blocked),
            Exact("M/D/3/3, blocked", queue.ArrivalRate(2).Servers(3).WaitingRoom(0).Service(Dist.Constant(1)), Blocked),
            Exact("M/M/10, constant patience, abandoned", queue.ArrivalRate(10).Servers(10).ServiceRate(1).Patience(Dist.Constant(0.5)), Abandoned),
            Exact("E3/M/1, share with over 3 present", queue.Arrivals(Dist.Erlang(phases: 3, mean: 1.25)).ServiceRate(1), InSystem.Exceeds(3)),
            new("a day with 10 servers, wait", day, Wait, new(() => desk.WaitingPerArrival(rates, length: 4, draining: Forever))),
        ];
    }
}

internal sealed record KnownStation(string Name, Model Model, Measure Measure, Lazy<double> Truth)
{
    public SimulationStudy Study => Model.Simulate(Measure).Threads(1);
}
