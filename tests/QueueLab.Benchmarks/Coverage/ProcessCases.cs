namespace QueueLab.Benchmarks;

/// <summary>
/// Coverage cases for stories, with their controls and without. The truths are Jackson's, and a chain's.
/// </summary>
internal static class ProcessCases
{
    private const double Customers = 2e5;

    public static IEnumerable<CoverageCase> All()
    {
        var day = Hunter.Chains.Servers(rate: 0.9, servers: 1, room: 60);
        (string Name, Model Model, Measure Measure, Func<double> Truth)[] rows =
        [
            ("M/M/1, load 0.8", Line(1, 0.8), Measure.Wait, () => 4),
            ("two in line, loads 0.8", Line(2, 0.8), Measure.InSystem, () => 8),
            ("three in a loop, loads 0.8", Line(3, 0.72, back: 0.1), Measure.InSystem, () => 12),
            ("M/M/1 until 20", Line(1, 0.9).Until(20), Measure.InSystem,
                () => day.Mean(day.Advance(day.Start, 20).Average, count => count)),
        ];
        bool[] choices = [true, false];
        return rows.SelectMany(row => choices.Select(hasControls =>
        {
            var study = row.Model.Simulate(row.Measure).Customers(Customers).VarianceReduction(hasControls).Threads(1);
            return new CoverageCase(
                $"Processes, {row.Name}, controls {(hasControls ? "on" : "off")}, {Customers:0e0}",
                () => [row.Truth()],
                seed => [study.Seed(seed).Run()[row.Measure]]);
        }));
    }

    private static ProcessModel Line(int stations, double rate, double back = 0) => Model.Process(sim =>
    {
        var line = sim.Stations("desk", stations, Model.Queue().ServiceRate(1));
        sim.Source("job", Model.Queue().ArrivalRate(rate), async me =>
        {
            do
            {
                for (int desk = 0; desk < stations; desk++)
                {
                    await me.Use(line[desk]);
                }
            }
            while (me.Chance(back));
        });
    });
}
