using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Something that knows its place in a heap, so that it can be taken out of the middle.</summary>
internal class HeapItem
{
    public int Slot { get; set; } = -1;
}

/// <summary>The least key first, and the least order among equal keys. .NET's PriorityQueue takes linear time to remove an entry.</summary>
internal sealed class Heap
{
    private Entry[] entries = new Entry[8];

    public int Count { get; private set; }

    public HeapItem First => entries[0].Item;

    public double FirstKey => entries[0].Key;

    public void Add(HeapItem item, double key, long order)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        Rise(Count++, new(key, order, item));
    }

    public void Remove(HeapItem item)
    {
        var all = entries;
        int hole = item.Slot, count = --Count;
        item.Slot = -1;
        if (hole == count)
        {
            return;
        }

        // The hole sinks to a leaf with one comparison a level, and the last entry rises from there.
        for (int child = 2 * hole + 1; child < count; child = 2 * hole + 1)
        {
            child += child + 1 < count && all[child + 1].Precedes(all[child]) ? 1 : 0;
            Place(hole, all[child]);
            hole = child;
        }

        Rise(hole, all[count]);
    }

    public void Clear()
    {
        while (Count > 0)
        {
            entries[--Count].Item.Slot = -1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int hole, Entry entry)
    {
        for (int parent = (hole - 1) >> 1; hole > 0 && entry.Precedes(entries[parent]); parent = (hole - 1) >> 1)
        {
            Place(hole, entries[parent]);
            hole = parent;
        }

        Place(hole, entry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int slot, in Entry entry)
    {
        entry.Item.Slot = slot;
        entries[slot] = entry;
    }

    private readonly record struct Entry(double Key, long Order, HeapItem Item)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(in Entry other) => Key < other.Key | (Key == other.Key & Order < other.Order);
    }
}
