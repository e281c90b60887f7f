using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>Something's place in an order: by key, and among equal keys by tag. The tag's low bits say whose place it is.</summary>
internal readonly record struct Entry(double Key, long Tag)
{
    private const int IdBits = 28, IdMask = (1 << IdBits) - 1;

    /// <summary>After every real entry, with an id that nothing has.</summary>
    public static Entry None => new(double.PositiveInfinity, 7L << 60 | IdMask);

    public int Id => (int)Tag & IdMask;

    /// <summary>Ties go by a group below 7, and then by turn. A count of turns that wraps round can only swap equal keys, once in 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Entry Of(double key, uint turn, int id, int group = 0) => new(key, (long)turn << IdBits | (uint)id | (long)group << 60);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(Entry other) => Key <= other.Key && (Key < other.Key || Tag < other.Tag);
}

/// <summary>
/// The least entry first, as a tournament: entries stay in their leaves, and each node above holds the winner of its two children.
/// .NET's PriorityQueue takes linear time to remove an entry. Here a change replays one path to the root with no branch to
/// mispredict, which a binary heap has at every level.
/// </summary>
/// <remarks>A struct, so that its owner reads the root without following a reference. Never copy one.</remarks>
internal struct Heap()
{
    // The root stands for node 1, and the leaves start at the capacity.
    private Entry root = Entry.None;
    private Entry[] nodes = [];
    private int[] free = [0];
    private int capacity = 1, used;

    // A leaf just emptied, whose path is yet to be replayed. An addition mostly follows, and then one replay serves both.
    private int vacated = -1;

    public readonly int Count => vacated < 0 ? used : used - 1;

    /// <summary><see cref="Entry.None"/> if the heap is empty.</summary>
    public Entry First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Settle();
            return root;
        }
    }

    /// <summary>What <see cref="First"/> has just given.</summary>
    public readonly Entry Root => root;

    /// <summary>Gives the leaf, by which the entry can be removed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(Entry entry)
    {
        int leaf = vacated;
        if (leaf < 0)
        {
            return AddToFreeLeaf(entry);
        }

        vacated = -1;
        Replay(leaf, entry);
        return leaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int leaf)
    {
        Settle();
        vacated = leaf;
    }

    /// <summary>Removes what <see cref="First"/> has just given.</summary>
    public void RemoveFirst(int leaf) => vacated = leaf;

    public void Clear()
    {
        (root, used, vacated) = (Entry.None, 0, -1);
        Array.Fill(nodes, Entry.None);
        for (int leaf = 0; leaf < capacity; leaf++)
        {
            free[leaf] = leaf;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle()
    {
        if (vacated >= 0)
        {
            ReleaseVacated();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReleaseVacated()
    {
        int leaf = free[--used] = vacated;
        vacated = -1;
        Replay(leaf, Entry.None);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddToFreeLeaf(Entry entry)
    {
        if (used == capacity)
        {
            Grow();
        }

        int leaf = free[used++];
        Replay(leaf, entry);
        return leaf;
    }

    /// <summary>In vector registers, where a choice is a mask. A tag's bits sort alike as an integer and as a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replay(int leaf, Entry entry)
    {
        Vector128<double> key = Vector128.CreateScalarUnsafe(entry.Key), tag = Vector128.CreateScalarUnsafe(entry.Tag).AsDouble();
        for (nuint at = 2 * (uint)(capacity + leaf); at > 3; at = at >> 2 << 1)
        {
            ref double halves = ref Unsafe.As<Entry, double>(ref MemoryMarshal.GetArrayDataReference(nodes));
            Vector128.Create(key.ToScalar(), tag.ToScalar()).StoreUnsafe(ref halves, at);
            var rivalKey = Vector128.CreateScalar(Unsafe.Add(ref halves, at ^ 2));
            var rivalTag = Vector128.CreateScalar(Unsafe.Add(ref halves, at ^ 3));
            var loses = Vector128.LessThan(rivalKey, key) | (Vector128.Equals(rivalKey, key) & Vector128.LessThan(rivalTag, tag));
            tag ^= (tag ^ rivalTag) & loses;
            key = Vector128.MinNative(key, rivalKey);
        }

        root = new(key.ToScalar(), tag.AsInt64().ToScalar());
    }

    /// <summary>The old tree becomes the left half of the new one, level by level.</summary>
    private void Grow()
    {
        var grown = new Entry[4 * capacity];
        Array.Fill(grown, Entry.None);
        for (int width = 2; width <= capacity; width *= 2)
        {
            Array.Copy(nodes, width, grown, 2 * width, width);
        }

        (grown[2], nodes, free, capacity) = (root, grown, [.. free, .. Enumerable.Range(capacity, capacity)], 2 * capacity);
    }
}
