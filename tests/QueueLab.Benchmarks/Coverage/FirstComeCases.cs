namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for first-come queues, whose parameter is the load.</summary>
internal static class FirstComeCases
{
    private static readonly Parameter Load = new("load", 0.5);
    private static readonly QueueModel Desk = Model.Queue().ArrivalRate(Load).ServiceRate(1);

    private static readonly Known MM1 = new("M/M/1", Desk, x => Theory.PollaczekKhinchine(x, 1));
    private static readonly Known MM4 = Servers(4);
    private static readonly Known MH1 = new("M/H2/1 scv 4", Desk.Service(Dist.HyperExponential(mean: 1, scv: 4)), x => Theory.PollaczekKhinchine(x, 4));
    private static readonly Known ML1 = new("M/lognormal/1 scv 4", Desk.Service(Dist.LogNormal(mean: 1, sd: 2)), x => Theory.PollaczekKhinchine(x, 4));

    private static readonly Known HM1 = new(
        "H2/M/1 scv 10",
        Desk.Arrivals(Dist.HyperExponential(mean: 1 / Load, scv: 10)),
        x => Theory.RenewalWait(s => Theory.HyperExponentialTransform(10, s), x));

    public static IEnumerable<CoverageCase> All()
    {
        foreach (var queue in new[] { MM1, MM4, MH1, ML1 })
        {
            yield return Curve(queue, 0.5, 0.95, "1e6", study => study.Customers(1e6)) with { Quick = queue != ML1 };
            yield return Curve(queue, 0.5, 0.95, "1e7", study => study.Customers(1e7));
            yield return Curve(queue, 0.5, 0.95, "5%", study => study.UntilPrecision(0.05));
            foreach (var (load, budget, precision) in new[] { (0.5, 1e5, 0.02), (0.9, 1e6, 0.05), (0.99, 2e7, 0.1) })
            {
                yield return Simulate(queue, load, $"{budget:0e0}", study => study.Customers(budget)) with { Quick = load < 0.99 };
                yield return Simulate(queue, load, $"{precision * 100}%", study => study.UntilPrecision(precision)) with
                {
                    Quick = load < 0.99 && queue == MM1,
                };
            }
        }

        yield return Curve(MM1, 0.5, 0.95, "1%", study => study);
        yield return Curve(MM1, 0.3, 0.8, "10%", study => study.UntilPrecision(0.1)) with { Quick = true };
        yield return Curve(Servers(50), 0.5, 0.95, "1e7", study => study.Customers(1e7));
        yield return Curve(HM1, 0.1, 0.9, "2e7", study => study.Customers(2e7));
        yield return new("Solve, M/M/1, wait of 5, 1e6", () => [5 / 6.0], seed =>
            [Desk.Curve(Measure.Wait).Over(Load, 0.5, 0.95).Customers(1e6).Seed(seed).Threads(1).Run().Solve(5)])
        { Quick = true };

        Measure[] others = [Measure.TimeInSystem, Measure.QueueLength, Measure.InSystem, Measure.Utilization, Measure.Throughput];
        yield return new("Simulate, M/M/1, load 0.8, five other measures, 2e5", () => [5, 3.2, 4, 0.8, 0.8], seed =>
        {
            var result = Desk.With(Load, 0.8).Simulate(others).Customers(2e5).Seed(seed).Threads(1).Run();
            return others.Select(measure => result[measure]);
        })
        { Quick = true };
    }

    private static Known Servers(int servers) =>
        new($"M/M/{servers}", Desk.ArrivalRate(servers * Load).Servers(servers), x => Theory.ManyServerWait(servers, x));

    private static CoverageCase Curve(Known queue, double from, double to, string effort, Func<CurveStudy, CurveStudy> setEffort)
    {
        double[] loads = Grid.Even(from, to, 46);
        var study = setEffort(queue.Model.Curve(Measure.Wait).Over(Load, from, to).Threads(1));
        return new($"Curve, {queue.Name}, loads {from} to {to}, {effort}", () => loads.Select(queue.Wait), seed => loads.Select(study.Seed(seed).Run().At));
    }

    private static CoverageCase Simulate(Known queue, double load, string effort, Func<SimulationStudy, SimulationStudy> setEffort)
    {
        var study = setEffort(queue.Model.With(Load, load).Simulate(Measure.Wait).Threads(1));
        return new($"Simulate, {queue.Name}, load {load}, {effort}", () => [queue.Wait(load)], seed => [study.Seed(seed).Run()[Measure.Wait]]);
    }

    private sealed record Known(string Name, QueueModel Model, Func<double, double> Wait);
}
