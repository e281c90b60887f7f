using MathNet.Numerics;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for curves whose growth near saturation is not that of a first-come mean.</summary>
internal static class CurveCases
{
    public static IEnumerable<CoverageCase> All()
    {
        var load = new Parameter("load", 0.5);
        var desk = Model.Queue().ArrivalRate(load).ServiceRate(1);
        var pair = Model.Network().Station("a", desk).Station("b", Model.Queue().ServiceRate(1 / 0.97)).Route("a", "b");

        // Phipps (1956): a job of size t waits for the work in hand over (1 - the load that goes before it)².
        static double BySize(double x, Func<double, double> before) => x * Integrate.GaussLegendre(t => Math.Exp(-t) / Math.Pow(1 - x * before(t), 2), 0, 50, 1024);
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
