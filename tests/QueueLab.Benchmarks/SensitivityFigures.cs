using static QueueLab.Benchmarks.SensitivityCases;

namespace QueueLab.Benchmarks;

/// <summary>What derivatives and reweighting cost, and what the default interpolation gains.</summary>
internal static class SensitivityFigures
{
    public static void Print()
    {
        var line = Model.Network().Station("first", Desk).Station("second", Model.Queue().ServiceRate(1.5)).Route("first", "second").With(Lambda, 0.7);
        (string Name, Model Model, double Customers)[] rows =
        [
            ("M/M/1, lanes, pathwise", Desk, 1e8),
            ("M/M/10, lanes, pathwise", Desk.Servers(10).With(Lambda, 9), 5e7),
            ("two stations, pathwise", line, 2e6),
            ("M/M/1/10, events, score", Desk.WaitingRoom(9), 3e6),
            ("M/M/1 until 20, events, score", Desk.Until(time: 20), 3e6),
        ];
        Console.WriteLine("| Two parameters, time over a plain run's | First derivatives | With second derivatives |\n| --- | --: | --: |");
        foreach (var (name, model, customers) in rows)
        {
            var study = model.Sensitivity(Measure.Wait).VarianceReduction(false).Customers(customers).Threads(1);
            double[] times = Stopwatches.Best(
                () => Stopwatches.Seconds(() => model.Simulate(Measure.Wait).VarianceReduction(false).Customers(customers).Threads(1).Run()),
                () => Stopwatches.Seconds(() => study.FirstOrder().Run()),
                () => Stopwatches.Seconds(() => study.Run()));
            Console.WriteLine($"| {name} | {times[1] / times[0]:F2} | {times[2] / times[0]:F2} |");
        }

        var kept = ShortDay.WhatIf(Present).From(Lambda, 1, 2).Replications(1e6).Run();
        Console.WriteLine($"\nWhatIf.At on a million replications: {1000 * Stopwatches.Best(() => Stopwatches.Seconds(() => kept.At(1.5)))[0]:F1} ms");
        double[] gains = InterpolationGains(seeds: 2000);
        Console.WriteLine(
            $"The two-point weight's mean squared error over the default's, at rates 1.1 to 1.9: {string.Join(", ", gains.Select(gain => $"{gain:F2}"))}");
    }

    /// <summary>On Ahmed and Alkhamis's Table 1, with 1,000 replications at each base.</summary>
    public static double[] InterpolationGains(int seeds)
    {
        var study = ShortDay.WhatIf(Present).From(Lambda, 1, 2).Replications(2000);
        var (ours, theirs) = (study.Repeat(seeds), study.Using(WhatIfMethod.TwoPoint).Repeat(seeds));
        return [.. Enumerable.Range(11, 9).Select(tenths => tenths / 10.0).Select(rate =>
        {
            double exact = ShortDay.With(Lambda, rate).Exact(Present);
            return theirs.Sum(result => Math.Pow(result.At(rate).Value - exact, 2)) / ours.Sum(result => Math.Pow(result.At(rate).Value - exact, 2));
        })];
    }
}
