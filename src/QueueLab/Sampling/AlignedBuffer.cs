using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>Rows of doubles that start on a cache line, so that no 512-bit load straddles two.</summary>
internal sealed class AlignedBuffer
{
    private const int LineBytes = 64;

    private readonly Memory<double> values;

    public AlignedBuffer(int rows)
    {
        double[] array = GC.AllocateArray<double>((rows + 1) * Lanes.PerBlock, pinned: true);
        int padding = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (LineBytes - 1)) / sizeof(double);
        values = array.AsMemory(padding, rows * Lanes.PerBlock);
    }

    public Span<double> Span => values.Span;
}
