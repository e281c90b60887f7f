using MathNet.Numerics;

namespace QueueLab.Benchmarks;

/// <summary>
/// Coverage cases for martingale controls, at the default precision and at 0.1%, where intervals are narrow enough to show a small bias.
/// <see cref="EventControlCases"/> has single settings of other rules, and of networks.
/// </summary>
internal static class ControlCases
{
    private static readonly Parameter Load = new("load", 0.5);
    private static readonly QueueModel Server = Model.Queue().ServiceRate(1), Desk = Server.ArrivalRate(Load);

    private static readonly Known MM1 = new("M/M/1", Desk, Measure.Wait, x => Theory.PollaczekKhinchine(x, 1));
    private static readonly Known MM10 = new("M/M/10", Desk.ArrivalRate(10 * Load).Servers(10), Measure.Wait, x => Theory.ManyServerWait(10, x));
    private static readonly Known Tail = new("M/M/1, share of waits over 5", Desk, Measure.Wait.Exceeds(5), x => x * Math.Exp(-5 * (1 - x)));
    private static readonly Known Percentile = new("M/M/1, 95th percentile", Desk, Measure.Wait.Quantile(0.95), x => Math.Log(20 * x) / (1 - x));

    private static readonly Known Bursty = new("H2/M/1 scv 10", Desk.Arrivals(Dist.HyperExponential(mean: 1 / Load, scv: 10)), Measure.Wait, x =>
        Theory.RenewalWait(s => Theory.HyperExponentialTransform(10, s), x));

    // Phipps (1956).
    private static readonly Known Shortest = new("shortest first", Desk.Discipline(Discipline.ShortestFirst), Measure.Wait, x =>
        x * Integrate.GaussLegendre(t => Math.Exp(-t) / Math.Pow(1 - x * (1 - (1 + t) * Math.Exp(-t)), 2), 0, 50, 1024));

    private static readonly Known Line = Jackson(0.7 / 0.95, 0.8 / 0.95);

    public static IEnumerable<CoverageCase> All()
    {
        (Known Queue, double Load)[] rows =
        [
            (MM1, 0.5), (MM1, 0.8), (MM1, 0.95), (MM1, 0.99), .. Grill().Select(grill => (grill, 0.95)), (MM10, 0.9), (MM10, 0.95), (Tail, 0.9),
        ];
        foreach (double precision in new[] { 0.01, 0.001 })
        {
            string effort = $"{precision * 100}%";
            foreach (var (queue, load) in rows)
            {
                bool quick = precision == 0.01 && (queue == MM1 || queue == MM10) && load == 0.95;
                yield return Simulate(queue, load, effort, study => study.UntilPrecision(precision)) with { Quick = quick };
            }
        }

        (Known Queue, double From, double To, double Precision)[] curves =
        [
            (MM1, 0.5, 0.95, 0.01), (MM10, 0.5, 0.95, 0.01), (Shortest, 0.5, 0.95, 0.01), (Line, 0.5, 0.95, 0.01),
            (MM1, 0.5, 0.95, 0.001), (MM10, 0.9, 0.99, 0.001),
        ];
        foreach (var (queue, from, to, precision) in curves)
        {
            double[] loads = Grid.Even(from, to, 46);
            var study = queue.Model.Curve(queue.Measure).Over(Load, from, to).UntilPrecision(precision).Threads(1);
            string name = $"Controls, curve, {queue.Name}, loads {from} to {to}, {precision * 100}%";
            yield return new(name, () => loads.Select(queue.Truth), seed => loads.Select(study.Seed(seed).Run().At));
        }

        // Budgets at which controls have only just come to be trusted, or runs are as short as they allow.
        yield return Simulate(MM1, 0.5, "1.2e4", study => study.Customers(1.2e4)) with { Quick = true };
        yield return Simulate(MM1, 0.95, "1.4e5", study => study.Customers(1.4e5));
        yield return Simulate(MM1, 0.99, "2e6", study => study.Customers(2e6));
        yield return Simulate(MM10, 0.9, "6e4", study => study.Customers(6e4));
        yield return Simulate(Bursty, 0.9, "4e5", study => study.Customers(4e5));
        yield return Simulate(Percentile, 0.9, "2e5", study => study.Customers(2e5));
        yield return Simulate(Percentile, 0.9, "1%", study => study);
    }

    /// <summary>
    /// Three stations in line, with a tenth of the customers sent back. The middle one has the load, and the others these shares of it.
    /// </summary>
    private static Known Jackson(double first, double last) => new(
        "Jackson network",
        Model.Network()
            .Station("a", Server.ServiceRate(1 / first).ArrivalRate(0.9 * Load)).Station("b", Server).Station("c", Server.ServiceRate(1 / last))
            .Route("a", "b").Route("b", "c").Route("c", "a", 0.1),
        Measure.InSystem,
        x => new[] { first * x, x, last * x }.Sum(load => load / (1 - load)));

    private static IEnumerable<Known> Grill()
    {
        if (Environment.GetEnvironmentVariable("QUEUELAB_DATA") is { Length: > 0 } folder)
        {
            double[] times = MeasuredTimes.TylersGrill(folder);
            double mean = times.Average(), square = times.Average(time => time * time);
            var grill = Desk.ArrivalRate(Load / mean).Service(Dist.Empirical(times));
            yield return new("M/G/1, measured times", grill, Measure.Wait, x => x * square / (2 * mean * (1 - x)));
        }
    }

    private static CoverageCase Simulate(Known queue, double load, string effort, Func<SimulationStudy, SimulationStudy> setEffort)
    {
        var study = setEffort(queue.Model.With(Load, load).Simulate(queue.Measure).Threads(1));
        string name = $"Controls, simulate, {queue.Name}, load {load}, {effort}";
        return new(name, () => [queue.Truth(load)], seed => [study.Seed(seed).Run()[queue.Measure]]);
    }

    private sealed record Known(string Name, Model Model, Measure Measure, Func<double, double> Truth);
}
