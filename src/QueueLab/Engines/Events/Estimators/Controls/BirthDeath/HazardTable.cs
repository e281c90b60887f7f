using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>
/// A law cut into narrow cells, with the exact chance that a time which has reached a cell ends in it. That makes a
/// martingale for any law, with atoms or without. The last cell takes all that is left.
/// </summary>
internal sealed class HazardTable
{
    // Of a mean. It is no simple fraction, so that no atom falls on an edge, where rounding would decide its cell.
    private const double UsualWidth = 1 / (81 * Math.PI);
    private const int MostCells = 16_384;
    private const double LastTail = 1e-6;

    private readonly Vector256<double>[] entries;
    private readonly int lastCell;

    /// <param name="law">Its <see cref="Law.Survival"/> must be exact.</param>
    /// <param name="longestMean">If its mean is more, the cells are as narrow as for this, and may not reach its tail.</param>
    public HazardTable(Law law, double longestMean = double.PositiveInfinity)
    {
        double reach = law.UpperQuantile(LastTail) / law.Mean;
        double widths = Digits.Significant(Math.Max(1, reach / UsualWidth / MostCells), 3);
        double width = law.Mean > longestMean ? UsualWidth * longestMean : UsualWidth * law.Mean * widths;
        PerCell = 1 / width;
        lastCell = (int)Math.Min(Digits.Significant(reach * law.Mean * PerCell, 6) + 1, MostCells);

        double[] reached = new double[lastCell + 2];
        for (int cell = 0; cell <= lastCell; cell++)
        {
            reached[cell] = cell == 0 ? 1 : law.Survival(cell * width);
        }

        // The mean time that is left at each cell, less what is left at a random instant.
        double[] excess = new double[lastCell + 2];
        double beyond = 0;
        for (int cell = lastCell; cell >= 0; cell--)
        {
            beyond += (reached[cell] + reached[cell + 1]) / 2 * width / law.Mean;
            excess[cell] = (reached[cell] > 0 ? beyond / reached[cell] : 0) - (1 + law.Scv) / 2;
        }

        entries = new Vector256<double>[lastCell + 1];
        double hazard = 0;
        double weighted = 0;
        for (int cell = 0; cell <= lastCell; cell++)
        {
            double chance = reached[cell] > 0 ? 1 - reached[cell + 1] / reached[cell] : 1;
            hazard += chance;
            weighted += chance * excess[cell];
            entries[cell] = Vector256.Create(hazard, weighted, excess[cell], 0);
        }
    }

    /// <summary>The cells in a unit of time.</summary>
    public double PerCell { get; }

    /// <summary>
    /// The chances of ending, summed up to and with a cell; the same, each times its excess; and the cell's excess: the mean
    /// time left, less that at a random instant, in means.
    /// </summary>
    public Vector256<double> this[long cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries[cell];
    }

    /// <summary>The cell in which a time of some length ends.</summary>
    public long CellOf(double length) => double.ConvertToIntegerNative<long>(double.MinNative(length * PerCell, lastCell));
}
