namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for the events engine, and for measures other than means. The truths are closed forms or Markov chains.</summary>
internal static class SystemCases
{
    public static IEnumerable<CoverageCase> All()
    {
        var server = Model.Queue().ServiceRate(1);
        var room = server.ArrivalRate(2.7).Servers(3).WaitingRoom(5);
        var classes = server.Servers(3).Class("urgent", c => c.ArrivalRate(0.9)).Class("routine", c => c.ArrivalRate(1.5)).Discipline(Discipline.Priority);
        var loop = Model.Network().Station("a", server.ArrivalRate(0.6).ServiceRate(2)).Station("b", server).Route("a", "b").Route("b", "a", 0.2);
        var machine = server.ArrivalRate(0.6).Service(Dist.Erlang(phases: 2, mean: 1)).Setup(Dist.Constant(2));
        var day = server.ArrivalRate(Schedule.Steps((0, 2), (4, 5), (8, 1.5))).Servers(3).Until(12);
        (string Name, Model Model, Measure Measure, double Truth, double Budget, double Precision)[] rows =
        [
            ("loss share, M/M/3/8", room, Measure.Blocked, 0.08527451109, 5e4, 0.05),
            ("rare loss share, M/M/1/11", server.ArrivalRate(0.5).WaitingRoom(10), Measure.Blocked, 1 / 4095.0, 5e4, 0.02),
            ("abandonment share, Erlang A", server.ArrivalRate(5).Servers(5).Patience(Dist.Exponential(mean: 2)), Measure.Abandoned, 0.1461315708, 5e4, 0.05),
            ("95th percentile of the wait, M/M/1", server.ArrivalRate(0.8), Measure.Wait.Quantile(0.95), 5 * Math.Log(16), 2e5, 0.05),
            ("share of waits over 10, M/M/1", server.ArrivalRate(0.8), Measure.Wait.Exceeds(10), 0.8 * Math.Exp(-2), 2e5, 0.1),
            ("a class's wait, priority M/M/3", classes, Measure.Wait.OfClass("routine"), 1.5409309791, 1e5, 0.1),
            ("time in a network with feedback", loop, Measure.TimeInSystem, 1 / (1.6 - 0.6) + 1 / (0.8 - 0.6), 5e4, 0.05),
            ("count at a time, M(t)/M/3", day, Measure.InSystem.AtTime(8), 11.2893322111, 1e4, 0.03),
            ("cost of losses and waiting, M/M/3/8", room, 20 * Measure.Blocked + Measure.QueueLength, 20 * 0.08527451109 + 1.4851230011, 5e4, 0.05),
            ("share of time setting up, M/E2/1", machine, Measure.SettingUp, 0.4 * 1.2 / 2.2, 5e4, 0.01),
            ("queue behind blocking", Blocking(), Measure.InSystem.AtStation("a"), 1.9963146992, 1e5, 0.1),
        ];
        foreach (var (name, model, measure, truth, budget, precision) in rows)
        {
            bool rare = name.StartsWith("rare", StringComparison.Ordinal);

            // Their birth-and-death chain is exact, so only the interval's allowance is left.
            bool isExact = model == room || name.Contains("Erlang A", StringComparison.Ordinal);
            var study = model.Simulate(measure).Threads(1);
            yield return new($"Simulate, {name}, {budget:0e0}", () => [truth], seed => [study.Customers(budget).Seed(seed).Run()[measure]])
            {
                Quick = !rare,
                IsGenerous = rare || isExact,
            };
            yield return new($"Simulate, {name}, {precision * 100}%", () => [truth], seed => [study.UntilPrecision(precision).Seed(seed).Run()[measure]])
            {
                IsGenerous = rare || isExact,
            };
        }

        var comparison =
            Measure.TimeInSystem.Compare(("fast", server.ArrivalRate(1.6).ServiceRate(2)), ("pair", server.ArrivalRate(1.6).Servers(2))).Threads(1);
        IEnumerable<Estimate> Gap(int seed) => [comparison.Customers(2e5).Seed(seed).Run().Difference("pair", "fast")];
        yield return new("Compare, one fast server or two slow, 2e5", () => [5 / 18.0], Gap) { Quick = true };
        yield return new("Compare, one fast server or two slow, 1%", () => [5 / 18.0], seed => [comparison.Seed(seed).Run().Difference("pair", "fast")]);

        var overTime = server.ArrivalRate(4).InfiniteServers().Until(3).OverTime(Measure.InSystem, steps: 6).Replications(500).Threads(1);
        var filling = Grid.Even(0.5, 3, 6).Select(t => 4 * (1 - Math.Exp(-t)));
        yield return new("OverTime, M/M/∞, 500 replications", () => filling, seed => overTime.Seed(seed).Run().Values.Skip(1)) { Quick = true };

        var histogram = server.ArrivalRate(0.5).Histogram(Measure.Wait).Customers(5e4).Threads(1);
        yield return new("Histogram, M/M/1, the share who do not wait, 5e4", () => [0.5], seed => [histogram.Seed(seed).Run().Shares[0]]) { Quick = true };

        var rate = new Parameter("rate", 0.6);
        double[] rates = Grid.Even(0.4, 0.72, 17);
        var curve = loop.Station("a", server.ArrivalRate(rate).ServiceRate(2)).Curve(Measure.TimeInSystem).Over(rate, 0.4, 0.72).Customers(5e5).Threads(1);
        yield return new(
            "Curve, a network with feedback, loads 0.5 to 0.9, 5e5",
            () => rates.Select(x => 1 / (1.6 - x) + 1 / (0.8 - x)),
            seed => rates.Select(curve.Seed(seed).Run().At));

        NetworkModel Blocking() => Model.Network().Station("a", server.ArrivalRate(0.6).ServiceRate(1.2)).Station("b", server.WaitingRoom(1)).Route("a", "b");
    }
}
