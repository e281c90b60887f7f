namespace QueueLab;

/// <summary>Each run's totals of what a measure is made of: all that <see cref="RareDifferences"/> needs.</summary>
internal sealed class RunTotals(Estimator estimator, Measure measure)
{
    public Measure Measure => measure;

    public ParameterValues Values { get; } = estimator.Data.Scenario.Model.Values;

    public IReadOnlyDictionary<Probe, ProbeTotals> Probes { get; } =
        measure.Term.Probes.Distinct().ToDictionary(probe => probe, probe => ProbeTotals.Of(estimator, probe));
}

/// <param name="Totals">One for each run.</param>
/// <param name="Value">Over all runs, with no controls.</param>
/// <param name="UnmetEpisode">What an episode rarer than any in the runs might add to the value.</param>
internal sealed record ProbeTotals(Ratio[] Totals, double Value, double UnmetEpisode)
{
    public static ProbeTotals Of(Estimator estimator, Probe probe) =>
        new(estimator.Data.Totals(probe), estimator.Crude(probe).Value, Unmet(estimator, probe));

    /// <summary>The largest of n episodes with an exponential tail is ln n times the usual one.</summary>
    private static double Unmet(Estimator estimator, Probe probe)
    {
        var data = estimator.Data;
        var mean = estimator.Crude(probe).ToMean();
        if (!data.Scenario.Profile.IsRandom || double.IsNaN(mean.Value))
        {
            return 0;
        }

        double usual = probe is { IsOutcome: true, IsShare: false }
            ? Math.Max(Math.Abs(mean.Value), mean.StandardError * Math.Sqrt(data.Measured)) / data.Measured
            : data.Scenario.Profile.RareEpisode(probe) / data.Total(probe).Denominator;
        return probe.IsShare ? usual : usual * Math.Log(Math.E + data.Measured);
    }
}
