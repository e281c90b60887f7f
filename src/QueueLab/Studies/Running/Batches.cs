using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// Cuts a block's runs into batches, to regress their probes on their controls. A batch is a fixed share of the run so far:
/// long ones see the slow swings that the controls must explain, and their number grows only with the logarithm of the run.
/// </summary>
internal sealed class Batches
{
    // The batches in all runs while they grow by a factor of e: so many, and more for each control.
    private const int Planned = 200;
    private const int PlannedPerControl = 12;

    // Beyond these, runs are corrected but add nothing to the coefficients.
    private const int MostFittingRuns = 256;

    private readonly IRunBlock block;
    private readonly Tally[][] tallies;
    private readonly int controls, parts;
    private readonly Tracking? tracking;
    private readonly long shortest;
    private readonly double[][] origins, cuts;

    /// <param name="block">The runs.</param>
    /// <param name="tallies">Theirs, for each probe.</param>
    /// <param name="controls">How many the engine has.</param>
    /// <param name="layout">That of the whole set.</param>
    /// <param name="firstRun">The number of the block's first run.</param>
    /// <param name="tracking">Its pathwise derivatives are regressed too.</param>
    public Batches(IRunBlock block, Tally[][] tallies, int controls, RunLayout layout, int firstRun, Tracking? tracking)
    {
        (this.block, this.tallies, this.controls, this.tracking) = (block, tallies, controls, tracking);
        parts = Math.Max(2, (Planned + PlannedPerControl * controls) / layout.Runs);
        Next = shortest = Math.Max(1, layout.Pilot / parts);
        origins = [.. tallies.Select(_ => new double[controls])];
        int responses = Place(tallies[0].Length);
        Products = [.. tallies.Take(MostFittingRuns - firstRun).Select(_ => new BatchProducts(controls, responses))];
        cuts = [.. Products.Select(_ => new double[1 + controls + responses])];
    }

    /// <summary>The measured steps at which the batch in hand ends.</summary>
    public long Next { get; private set; }

    public BatchProducts[] Products { get; }

    /// <summary>
    /// Where a probe's responses start: its numerator and denominator, their pathwise derivatives and, for a quantile, a
    /// <see cref="TailLadder"/>.
    /// </summary>
    public int Place(int probe) =>
        tallies[0].Take(probe).Sum(tally => 2 + 2 * (tracking?.FirstScore ?? 0) + (tally.Histogram is null ? 0 : TailLadder.Rungs));

    /// <summary>Leaves out what the controls gathered in the warm-up.</summary>
    public void Begin()
    {
        for (int run = 0; run < tallies.Length; run++)
        {
            block.ReadControls(run, origins[run]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut()
    {
        double[] batch = new double[cuts.FirstOrDefault()?.Length ?? 0];
        for (int run = 0; run < Products.Length; run++)
        {
            ReadControls(run, Next, batch);
            ReadResponses(run, batch.AsSpan(1 + controls));
            for (int i = 0; i < batch.Length; i++)
            {
                (batch[i], cuts[run][i]) = (batch[i] - cuts[run][i], batch[i]);
            }

            Products[run].Add(batch);
        }

        Next += Math.Max(shortest, Next / parts);
    }

    /// <summary>Each run's steps and controls up to now, with the batch in hand.</summary>
    public IEnumerable<double[]> Totals(long measured) => tallies.Select((_, run) => ReadControls(run, measured, new double[1 + controls]));

    private double[] ReadControls(int run, long measured, double[] row)
    {
        row[0] = measured;
        block.ReadControls(run, row.AsSpan(1, controls));
        BatchProducts.AddScaled(row.AsSpan(1, controls), -1, origins[run]);
        return row;
    }

    private void ReadResponses(int run, Span<double> row)
    {
        int next = 0;
        foreach (var tally in tallies[run])
        {
            (row[next++], row[next++]) = tally.Total;
            for (int slot = 0; slot < tracking?.FirstScore; slot++)
            {
                (row[next++], row[next++]) = tally.Slopes(tracking.Slots)[slot];
            }

            if (tally.Histogram is { } histogram)
            {
                TailLadder.Read(histogram, row[next..]);
                next += TailLadder.Rungs;
            }
        }
    }
}
