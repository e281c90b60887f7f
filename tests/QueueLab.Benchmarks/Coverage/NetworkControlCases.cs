namespace QueueLab.Benchmarks;

/// <summary>
/// Coverage cases for the controls of the recursion for first-come networks, at the default precision and at 0.1%,
/// where intervals are narrow enough to show a small bias.
/// </summary>
internal static class NetworkControlCases
{
    private static readonly QueueModel Server = Model.Queue().ServiceRate(1);

    /// <summary>A model, a measure, and its exact value.</summary>
    public static IEnumerable<(string Name, Model Model, Measure Measure, double Truth)> Known()
    {
        // Jackson (1957): each station is as if alone, with a mean line of load² / (1 - load).
        var wait = Measure.Wait;
        yield return ("three stations, 10% fed back", Line(0.72, Servers(3)).Route("2", "0", 0.1), wait, 9.6 / 0.72);
        yield return ("ten in line, load 0.8", Line(0.8, Servers(10)), wait, 40);
        yield return ("two in line, load 0.5", Line(0.5, Servers(2)), wait, 2);
        yield return ("two in line, load 0.95", Line(0.95, Servers(2)), wait, 38);
        var unequal = Line(1, Server.ServiceRate(1 / 0.6), Server.ServiceRate(1 / 0.9), Server.ServiceRate(1 / 0.75));
        yield return ("loads 0.6, 0.9, 0.75", unequal, Measure.InSystem, 1.5 + 9 + 3);
        yield return ("the second of two, load 0.8", Line(0.8, Servers(2)), wait.AtStation("1"), 4);

        var pools = Line(2.4, Server.Servers(3), Server.Servers(3));
        yield return ("two stations of 3 servers, load 0.8", pools, wait, 2 * Theory.ManyServerWait(3, 0.8));

        var branch = Server.ServiceRate(0.5);
        var fork = Line(0.8, Server).Station("a", branch).Station("b", branch)
            .Route("0", "a", 0.5).Route("0", "b", 0.4);
        yield return ("a fork, loads 0.8, 0.8, 0.64", fork, Measure.InSystem, 4 + 4 + 0.64 / 0.36);

        // Friedman (1965): with constant services the total wait is that at the slowest station alone.
        QueueModel Constant(double time) => Model.Queue().Service(Dist.Constant(time));
        var paced = Line(0.8, Constant(0.7), Constant(1), Constant(0.8));
        yield return ("constant services, load 0.8", paced, wait, Theory.PollaczekKhinchine(0.8, 0));

        // The first station of a line is an M/G/1 queue.
        var varied = Model.Queue().Service(Dist.HyperExponential(mean: 1, scv: 4));
        var bursty = Line(0.8, varied, Server);
        yield return ("the first of two, scv 4", bursty, wait.AtStation("0"), Theory.PollaczekKhinchine(0.8, 4));

        // Reich (1957): the times at the stations are independent, so here their sum is Erlang, with a rate of 0.2.
        var tail = Measure.TimeInSystem.Exceeds(10);
        yield return ("share over 10 in two stations, load 0.8", Line(0.8, Servers(2)), tail, 3 * Math.Exp(-2));
    }

    public static IEnumerable<CoverageCase> All()
    {
        foreach (double precision in new[] { 0.01, 0.001 })
        {
            foreach (var (name, model, measure, truth) in Known())
            {
                var study = model.Simulate(measure).UntilPrecision(precision).Threads(1);
                string title = $"Network controls, {name}, {precision * 100}%";
                yield return new(title, () => [truth], seed => [study.Seed(seed).Run()[measure]]);
            }
        }
    }

    public static NetworkModel Line(double rate, params QueueModel[] stations)
    {
        var line = Model.Network().Station("0", stations[0].ArrivalRate(rate));
        for (int i = 1; i < stations.Length; i++)
        {
            line = line.Station($"{i}", stations[i]).Route($"{i - 1}", $"{i}");
        }

        return line;
    }

    private static QueueModel[] Servers(int count) => [.. Enumerable.Repeat(Server, count)];
}
