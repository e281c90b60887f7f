using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>Something that can be taken out of the middle of a heap.</summary>
internal class HeapItem
{
    /// <summary>Its leaf in the heap that holds it, or -1.</summary>
    public int Slot { get; set; } = -1;

    /// <summary>Breaks ties between equal keys: the least goes first.</summary>
    public long Order { get; set; }
}

/// <summary>
/// The least key first, as a tournament: items stay in their leaves, and each node above holds the winner of its two children.
/// .NET's PriorityQueue takes linear time to remove an entry. Here a change replays one path to the root with no branch to
/// mispredict and no reference to move, which a binary heap has at every level.
/// </summary>
internal sealed class Heap
{
    // An empty leaf's key is this less its number: above every real key, and tying with none.
    private const long Empty = long.MaxValue;

    // Node 1 is the root, and the leaves start at the capacity.
    private Match[] nodes = [];
    private Leaf[] leaves = [];
    private int[] free = [];

    // A leaf just emptied, whose path is yet to be replayed. An addition mostly follows, and then one replay serves both.
    private int vacated = -1;

    public Heap() => Grow();

    public int Count { get; private set; }

    /// <summary>Null if the heap is empty.</summary>
    public HeapItem? First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Settle();
            return Count > 0 ? leaves[nodes[1].Leaf].Item : null;
        }
    }

    public double FirstKey => First is null ? double.PositiveInfinity : BitConverter.Int64BitsToDouble(Ordered(nodes[1].Key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(HeapItem item, double key, long order)
    {
        int leaf = vacated >= 0 ? vacated : TakeFreeLeaf();
        (vacated, item.Slot, item.Order) = (-1, leaf, order);
        leaves[leaf].Item = item;
        Count++;
        Replay(leaf, Ordered(BitConverter.DoubleToInt64Bits(key + 0.0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(HeapItem item)
    {
        Settle();
        (vacated, item.Slot) = (item.Slot, -1);
        Count--;
    }

    public void Clear()
    {
        while (First is { } item)
        {
            Remove(item);
        }
    }

    /// <summary>A double's bits as an integer that sorts as the double does, and back again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Ordered(long bits) => bits ^ (bits >> 63 & long.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle()
    {
        if (vacated >= 0)
        {
            int leaf = free[Count] = vacated;
            vacated = -1;
            Replay(leaf, Empty - leaf);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeFreeLeaf()
    {
        if (Count == leaves.Length)
        {
            Grow();
        }

        return free[Count];
    }

    private void Replay(int leaf, long key)
    {
        ref var root = ref MemoryMarshal.GetArrayDataReference(nodes);
        long winner = leaf;
        for (nint node = leaves.Length + leaf; ; node >>= 1)
        {
            ref var own = ref Unsafe.Add(ref root, node);
            (own.Key, own.Leaf) = (key, winner);
            if (node == 1)
            {
                return;
            }

            ref var rival = ref Unsafe.Add(ref root, node ^ 1);
            long loses = -Unsafe.BitCast<bool, byte>(rival.Key < key);
            if (rival.Key == key)
            {
                loses = leaves[rival.Leaf].Item.Order < leaves[winner].Item.Order ? -1 : 0;
            }

            key ^= (key ^ rival.Key) & loses;
            winner ^= (winner ^ rival.Leaf) & loses;
        }
    }

    /// <summary>The old tree becomes the left half of the new one, level by level.</summary>
    private void Grow()
    {
        int before = leaves.Length, capacity = Math.Max(2, 2 * before);
        var grown = new Match[2 * capacity];
        for (int width = 1; width <= before; width *= 2)
        {
            Array.Copy(nodes, width, grown, 2 * width, width);
        }

        Array.Resize(ref leaves, capacity);
        Array.Resize(ref free, capacity);
        for (int leaf = before; leaf < capacity; leaf++)
        {
            free[leaf] = leaf;
            for (int node = capacity + leaf; node > 1; node >>= 1)
            {
                grown[node] = new(Empty - leaf, leaf);
            }
        }

        grown[1] = before > 0 ? grown[2] : grown[3];
        nodes = grown;
    }

    private record struct Match(long Key, long Leaf);

    private record struct Leaf(HeapItem Item);
}
