namespace QueueLab;

// Martingale controls (Henderson and Glynn 2002): when they are gathered, when they are trusted, and what they make of a reading.
internal sealed partial class RunSet
{
    // The regression is only this exact, which shows where it explains everything, as it does a utilization.
    private const double RegressionRounding = 1e-10;

    private Lazy<double[][]?>? corrected;

    /// <summary>How many times more steps the measure would need without its controls; 1 where they are not used.</summary>
    public double Gain(Measure measure) => Read(measure).Gain;

    /// <summary>The measure with no controls.</summary>
    public Reading Plain(Measure measure) => measure.Term.Evaluate(Plain, setting.Model.Values);

    /// <summary>The measure with its controls wherever they can be trusted, whether they help or not.</summary>
    public Reading Controlled(Measure measure) => measure.Term.Evaluate(Controlled, setting.Model.Values);

    private Reading Controlled(Probe probe)
    {
        var plain = Plain(probe);
        if (!plain.IsKnown || plain.Unseen != 0 || probe.Statistic.Kind is StatisticKind.Quantile || (corrected ??= new(Correct)).Value is not { } runs)
        {
            return plain;
        }

        int place = 2 * ProbeIndex(probe);
        var reading = Reading.Of([.. runs.Select(run => new Ratio(run[place], run[place + 1]))]);
        return reading.IsKnown ? reading with { Allowance = RegressionRounding * Math.Abs(reading.Value), Runs = plain.Runs } : plain;
    }

    private double[][]? Correct() =>
        layout.Runs >= BlockSize && Measured >= setting.FewestControlled && blocks.All(block => block?.Batches is not null && block.Position > layout.WarmUp) && !IsDrifting
            ? CrossFit.Correct(
                [.. Started.SelectMany(block => block.Batches!.Products)], [.. Started.SelectMany(block => block.Batches!.Totals(block.Position - layout.WarmUp))])
            : null;
}
