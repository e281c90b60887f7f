using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>Something that can be taken out of the middle of a heap or a line.</summary>
internal class HeapItem
{
    /// <summary>Where its holder keeps it, or -1.</summary>
    public int Slot { get; set; } = -1;

    /// <summary>Breaks ties between equal keys: the least goes first.</summary>
    public long Order { get; set; }
}

/// <summary>The least key first. .NET's PriorityQueue takes linear time to remove an entry.</summary>
internal sealed class Heap
{
    private Entry[] entries = new Entry[4];
    private int size;

    // Taking the first is mostly followed by an addition, which can then drop straight into the empty top.
    private bool topIsEmpty;

    public int Count => topIsEmpty ? size - 1 : size;

    /// <summary>Null if the heap is empty.</summary>
    public HeapItem? First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            FillTop();
            return size > 0 ? At(0).Item : null;
        }
    }

    public double FirstKey => First is null ? double.PositiveInfinity : At(0).Key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(HeapItem item, double key, long order)
    {
        item.Order = order;
        if (topIsEmpty)
        {
            topIsEmpty = false;
            Sink(0, key, item);
        }
        else
        {
            Rise(size++, key, item);
        }
    }

    /// <summary>Removes the item that <see cref="First"/> has just given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveFirst(HeapItem first) => (first.Slot, topIsEmpty) = (-1, true);

    public void Remove(HeapItem item)
    {
        FillTop();
        int hole = item.Slot;
        item.Slot = -1;
        if (hole == 0)
        {
            topIsEmpty = true;
        }
        else if (hole < --size)
        {
            var (key, last) = At(size);
            if (Precedes(key, last, ref At((hole - 1) >> 1)))
            {
                Rise(hole, key, last);
            }
            else
            {
                Sink(hole, key, last);
            }
        }
    }

    public void Clear()
    {
        FillTop();
        while (size > 0)
        {
            At(--size).Item.Slot = -1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Precedes(double key, HeapItem item, ref Entry other) => key < other.Key || (key <= other.Key && item.Order < other.Item.Order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillTop()
    {
        if (topIsEmpty)
        {
            topIsEmpty = false;
            if (--size > 0)
            {
                Sink(0, At(size).Key, At(size).Item);
            }
        }
    }

    private void Rise(int hole, double key, HeapItem item)
    {
        if (hole == entries.Length)
        {
            Array.Resize(ref entries, 2 * hole);
        }

        for (int parent = (hole - 1) >> 1; hole > 0 && Precedes(key, item, ref At(parent)); parent = (hole - 1) >> 1)
        {
            Put(hole, At(parent).Key, At(parent).Item);
            hole = parent;
        }

        Put(hole, key, item);
    }

    private void Sink(int hole, double key, HeapItem item)
    {
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1)
        {
            if (child + 1 < size)
            {
                // Which child is less is a coin toss, so that choice must not be a branch.
                ref Entry left = ref At(child), right = ref At(child + 1);
                child += left.Key == right.Key ? (right.Item.Order < left.Item.Order ? 1 : 0) : Unsafe.BitCast<bool, byte>(right.Key < left.Key);
            }

            ref var least = ref At(child);
            if (Precedes(key, item, ref least))
            {
                break;
            }

            Put(hole, least.Key, least.Item);
            hole = child;
        }

        Put(hole, key, item);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int slot, double key, HeapItem item)
    {
        ref var entry = ref At(slot);
        item.Slot = slot;
        entry.Key = key;
        entry.Item = item;
    }

    // No index is ever past the size, so none is checked.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Entry At(int slot) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (uint)slot);

    private record struct Entry(double Key, HeapItem Item);
}
