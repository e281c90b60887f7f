using MathNet.Numerics;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for curves whose growth near saturation is not that of a first-come mean.</summary>
internal static class CurveCases
{
    public static IEnumerable<CoverageCase> All() => Bends().Concat(NearSaturation());

    /// <summary>Curves in a parameter that bend sharply, on budgets too small to follow them.</summary>
    private static IEnumerable<CoverageCase> Bends()
    {
        var p = new Parameter("p", 1);
        var line = Model.Network().Station("a", Model.Queue().ArrivalRate(0.7).ServiceRate(p)).Station("b", Model.Queue().ServiceRate(1)).Route("a", "b");
        var room = Model.Queue().ArrivalRate(p).ServiceRate(1).WaitingRoom(5);
        (string Name, CurveStudy Study, double From, double To, Func<double, double> Truth)[] rows =
        [
            ("a bottleneck that moves, 2e5", line.Curve(Measure.Wait).Customers(2e5), 0.85, 3, x => 0.7 / (x * (x - 0.7)) + 0.7 / 0.3),
            ("a lifetime of 1/x, 5,000 replications", Model.Reliability(Block.Part("a", Dist.Exponential(rate: p)))
                .Curve(Measure.Lifetime).Replications(5000), 0.1, 2, x => 1 / x),
            ("losses of M/M/1/6, 1e5", room.Curve(Measure.Blocked).Customers(1e5), 0.1, 3, x =>
                Math.Pow(x, 6) / Enumerable.Range(0, 7).Sum(n => Math.Pow(x, n))),
        ];
        return rows.Select(row =>
        {
            double[] places = Grid.Chebyshev(row.From, row.To, 30);
            var study = row.Study.Over(p, row.From, row.To).Threads(1);
            return new CoverageCase($"Curve with a bend, {row.Name}", () => places.Select(row.Truth), seed => places.Select(study.Seed(seed).Run().At))
            {
                IsGenerous = true,
            };
        });
    }

    private static IEnumerable<CoverageCase> NearSaturation()
    {
        var load = new Parameter("load", 0.5);
        var desk = Model.Queue().ArrivalRate(load).ServiceRate(1);
        var pair = Model.Network().Station("a", desk).Station("b", Model.Queue().ServiceRate(1 / 0.97)).Route("a", "b");

        // Phipps (1956): a job of size t waits for the work in hand over (1 - the load that goes before it)².
        static double BySize(double x, Func<double, double> before) =>
            x * Integrate.GaussLegendre(t => Math.Exp(-t) / Math.Pow(1 - x * before(t), 2), 0, 50, 1024);
        (string Name, Model Model, Measure Measure, Func<double, double> Truth)[] rows =
        [
            ("95th percentile of M/M/1", desk, Measure.TimeInSystem.Quantile(0.95), x => Math.Log(20) / (1 - x)),
            ("longest first", desk.Discipline(Discipline.LongestFirst), Measure.Wait, x => BySize(x, t => (1 + t) * Math.Exp(-t))),
            ("shortest first", desk.Discipline(Discipline.ShortestFirst), Measure.Wait, x => BySize(x, t => 1 - (1 + t) * Math.Exp(-t))),
            ("two near bottlenecks", pair, Measure.TimeInSystem, x => 1 / (1 - x) + 0.97 / (1 - 0.97 * x)),
        ];
        double[] loads = Grid.Even(0.5, 0.95, 46);
        return new[] { (Budget: 1e6, Seeds: 1000), (Budget: 2e7, Seeds: 300) }.SelectMany(effort => rows.Select(row =>
        {
            var study = row.Model.Curve(row.Measure).Over(load, 0.5, 0.95).Customers(effort.Budget).Threads(1);
            string name = $"Curve, {row.Name}, loads 0.5 to 0.95, {effort.Budget:0e0}{(effort.Seeds == 1000 ? "" : $", {effort.Seeds} seeds")}";
            return new CoverageCase(name, () => loads.Select(row.Truth), seed => loads.Select(study.Seed(seed).Run().At)) { Seeds = effort.Seeds };
        }));
    }
}
