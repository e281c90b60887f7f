using MathNet.Numerics.Distributions;

namespace QueueLab.Benchmarks;

/// <summary>Coverage cases for fits. The runs are drawn around x/(1 - x), so every truth is known.</summary>
internal static class FitCases
{
    private static readonly double[] Loads = [0.5, 0.6, 0.7, 0.8, 0.85, 0.9], Checked = [0.5, 0.65, 0.8, 0.9];
    private static readonly Metamodel Plain = Metamodel.Polynomial(2).WithPole(1);
    private static readonly Metamodel Known = Plain.WithVariance(x => Math.Pow(Deviation(x), 2));

    public static IEnumerable<CoverageCase> All()
    {
        yield return Whole("pooled, 3 runs a point", random => Fit(Known, random, 3, Weighting.Pooled));
        yield return Whole("per point, a wrong variance, 8 runs a point", random => Fit(Plain, random, 8, Weighting.PerPoint));
        yield return Whole("per point, skewed, 20 runs a point", random => Fit(Known, random, 20, Weighting.PerPoint, skewed: true));
        yield return Whole("estimated weights, 5 runs a point", random => Fit(Plain, random, 5, Weighting.Estimated));
        yield return Whole("estimated weights, 20 runs a point", random => Fit(Plain, random, 20, Weighting.Estimated));
        yield return Whole("means with errors", random => Plain.FitMeans(Loads, Loads.Select(x => Run(x, random)), Loads.Select(Deviation)));
        yield return Whole("ask and tell, 40 runs and then 120", random =>
        {
            var campaign = Design.For(Known).WithPoints(0.5, 0.75, 0.9).Optimize().Start();
            Campaign Stage(Campaign before, int budget) => before.Ask(budget) is var asked ? before.Tell(asked, asked.Select(x => Run(x, random))) : before;
            return Stage(Stage(campaign, 40), 120).Fit();
        });

        yield return new("Fit, solve for a wait of 3", () => [0.75], seed => [Fit(Known, new(seed), 3, Weighting.Pooled).Solve(3)]);
        yield return new("Fit, cross-validation", () => Loads.Concat(Loads).Select(_ => 0.0), seed =>
            [.. Fit(Known, new(seed), 3, Weighting.Pooled).CrossValidate(), .. Fit(Known, new(seed), 8, Weighting.PerPoint).CrossValidate()]);

        // The band holds everywhere exactly if it does where it is nearest to failing.
        yield return new("Fit, the whole of a simultaneous band", () => [0], seed =>
        {
            var fit = Fit(Known, new(seed), 5, Weighting.Pooled);
            return [Grid.Even(0.5, 0.9, 21).Select(x => (Band: fit.SimultaneousAt(x), Truth: Truth(x)))
                .Select(at => new Estimate(at.Band.Value - at.Truth, at.Band.StandardError, at.Band.Low - at.Truth, at.Band.High - at.Truth, 0.95))
                .MaxBy(error => Math.Abs(error.Value) / error.HalfWidth)!];
        });

        var unknown = Metamodel.Polynomial(1).WithUnknownPole().WithVariance(x => Math.Pow(Deviation(x), 2));
        foreach (var (weighting, runs) in new[] { (Weighting.Pooled, 3), (Weighting.PerPoint, 8), (Weighting.Estimated, 8) })
        {
            yield return new($"Fit, an unknown pole, {weighting}, {runs} runs a point", () => [1, 1, 1, .. Checked.Select(Truth)], seed =>
                Fit(unknown, new(seed), runs, weighting) is var fit ? [fit.Pole, fit.Limit, fit.Coefficients[1], .. Checked.Select(fit.At)] : []);
        }
    }

    private static CoverageCase Whole(string name, Func<Random, MetamodelFit> make) =>
        new($"Fit, {name}", () => [0, 1, 0, 1, .. Checked.Select(Truth)], seed =>
            make(new(seed)) is var fit ? [.. fit.Coefficients, fit.Limit, .. Checked.Select(fit.At)] : [])
        {
            Quick = !name.Contains("20", StringComparison.Ordinal),
        };

    private static MetamodelFit Fit(Metamodel form, Random random, int runs, Weighting weighting, bool skewed = false)
    {
        double[] x = [.. Loads.SelectMany(load => Enumerable.Repeat(load, runs))];
        return form.Fit(x, x.Select(load => skewed ? Truth(load) + Deviation(load) * (Gamma.Sample(random, 4, 2) - 2) : Run(load, random)), weighting);
    }

    private static double Run(double x, Random random) => Normal.Sample(random, Truth(x), Deviation(x));

    private static double Truth(double x) => x / (1 - x);

    private static double Deviation(double x) => 0.005 * Math.Sqrt(x) / Math.Pow(1 - x, 2);
}
