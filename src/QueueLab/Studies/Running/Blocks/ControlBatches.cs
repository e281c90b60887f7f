using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// Cuts a block's runs into batches, to regress their probes on their controls. A batch is a fixed share of the run
/// so far: long ones see the slow swings that the controls must explain, and their number grows only with the
/// logarithm of the run.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class ControlBatches
{
    // The batches in all runs while they grow by a factor of e: so many, and more for each control.
    private const int Planned = 200;
    private const int PlannedPerControl = 12;

    // Beyond these, runs are corrected but add nothing to the coefficients.
    private const int MostFittingRuns = 256;

    private readonly IRunBlock block;
    private readonly Tally[][] tallies;
    private readonly Tracking? tracking;
    private readonly int controls;
    private readonly int batchesPerRun;
    private readonly long shortest;
    private readonly BatchProducts[] products;

    // For each run, its controls as the warm-up ended, and its whole row at the last cut.
    private readonly double[][] origins;
    private readonly double[][] lastRows;

    public ControlBatches(RunSpec spec, int firstRun, IRunBlock block, Tally[][] tallies, int controls)
    {
        this.block = block;
        this.tallies = Array.ConvertAll(tallies, run => run[..spec.Scenario.Probes.Count]);
        this.controls = controls;
        tracking = spec.Scenario.Options.Tracking;
        batchesPerRun = Math.Max(2, (Planned + PlannedPerControl * controls) / spec.Layout.Runs);
        shortest = Math.Max(1, spec.Layout.Pilot / batchesPerRun);
        NextCut = shortest;

        int responses = spec.FirstResponse(spec.Scenario.Probes.Count);
        products = [.. tallies.Take(MostFittingRuns - firstRun).Select(_ => new BatchProducts(controls, responses))];
        origins = [.. tallies.Select(_ => new double[controls])];
        lastRows = [.. products.Select(_ => new double[1 + controls + responses])];
    }

    /// <summary>The measured steps at which the batch in hand ends.</summary>
    public long NextCut { get; private set; }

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
        double[] batch = new double[lastRows.FirstOrDefault()?.Length ?? 0];
        for (int run = 0; run < products.Length; run++)
        {
            ReadControls(run, NextCut, batch);
            ReadResponses(run, batch.AsSpan(1 + controls));
            for (int i = 0; i < batch.Length; i++)
            {
                double total = batch[i];
                batch[i] -= lastRows[run][i];
                lastRows[run][i] = total;
            }

            products[run].Add(batch);
        }

        NextCut += Math.Max(shortest, NextCut / batchesPerRun);
    }

    /// <summary>The totals include the batch in hand, and the products do not.</summary>
    public ControlReport Report(long measured)
    {
        double[][] totals = new double[tallies.Length][];
        for (int run = 0; run < totals.Length; run++)
        {
            totals[run] = new double[1 + controls];
            ReadControls(run, measured, totals[run]);
        }

        return new(Array.ConvertAll(products, run => run.Report()), totals);
    }

    private void ReadControls(int run, long measured, double[] row)
    {
        row[0] = measured;
        block.ReadControls(run, row.AsSpan(1, controls));
        BatchProducts.AddScaled(row.AsSpan(1, controls), -1, origins[run]);
    }

    /// <summary>In the order that <see cref="RunSpec.FirstResponse"/> gives.</summary>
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
