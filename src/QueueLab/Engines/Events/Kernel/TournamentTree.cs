using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>
/// Something's place in an order: by key, and among equal keys by tag. The tag's low bits say whose place it is.
/// </summary>
internal readonly record struct Entry(double Key, long Tag)
{
    /// <summary>With the next group, some tags' bits would be a NaN's.</summary>
    public const int LastGroup = 6;

    private const int IdBits = 28;
    private const int IdMask = (1 << IdBits) - 1;
    private const int GroupShift = IdBits + 32;

    /// <summary>After every real entry, with an id that nothing has.</summary>
    public static Entry None => new(double.PositiveInfinity, (LastGroup + 1L) << GroupShift | IdMask);

    public int Id => (int)Tag & IdMask;

    public int Group => (int)(Tag >> GroupShift);

    /// <summary>
    /// Ties go by group, and then by turn. A count of turns that wraps round can only swap equal keys, once in 2^32.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Entry Of(double key, uint turn, int id, int group = 0) =>
        new(key, (long)turn << IdBits | (uint)id | (long)group << GroupShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(Entry other) => Key <= other.Key && (Key < other.Key || Tag < other.Tag);
}

/// <summary>
/// A priority queue: entries stay in their leaves, and each node above holds the lesser of its two children.
/// .NET's PriorityQueue takes linear time to remove an entry. Here a change replays one path to the root with no branch to
/// mispredict, which a binary heap has at every level.
/// </summary>
/// <remarks>
/// A struct, so that its owner reads the root without following a reference. Never copy one by assignment.
/// </remarks>
internal struct TournamentTree()
{
    // The root stands for node 1, and the leaves start at the capacity.
    private Entry root = Entry.None;
    private Entry[] nodes = [];

    // From the place "used" on, the leaves that are free.
    private int[] free = [0];
    private int capacity = 1;
    private int used;

    // A leaf just emptied, whose path is yet to be replayed. An addition mostly follows, and then one replay serves both.
    private int vacated = -1;

    public readonly int Count => vacated < 0 ? used : used - 1;

    public readonly int Capacity => capacity;

    /// <summary><see cref="Entry.None"/> if there is none.</summary>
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

    /// <summary>Those that hold an entry, just after <see cref="First"/>.</summary>
    public readonly IEnumerable<int> Leaves() => Enumerable.Range(0, capacity).Except(free.Skip(used));

    /// <summary><see cref="Entry.None"/> if the leaf is free. <see cref="Settle"/> must come first.</summary>
    public readonly Entry EntryAt(int leaf) => capacity == 1 ? root : nodes[capacity + leaf];

    /// <summary>Gives the leaf, by which the entry can be removed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(Entry entry)
    {
        if (!TryTakeVacated(out int leaf))
        {
            return AddToFreeLeaf(entry);
        }

        Fill(leaf, entry);
        return leaf;
    }

    /// <summary>For an entry that must know its leaf. <see cref="Fill"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeVacated(out int leaf)
    {
        leaf = vacated;
        vacated = -1;
        return leaf >= 0;
    }

    /// <summary>The same for when none has just been vacated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeFreeLeaf()
    {
        if (used == capacity)
        {
            Grow();
        }

        return free[used++];
    }

    /// <summary>
    /// In vector registers, where a choice is a mask. A tag's bits sort alike as an integer and as a double.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(int leaf, Entry entry)
    {
        var key = Vector128.CreateScalarUnsafe(entry.Key);
        var tag = Vector128.CreateScalarUnsafe(entry.Tag).AsDouble();

        // Places count in doubles, two to a node: the rival's key is at ^ 2, and its tag at ^ 3.
        for (nuint at = 2 * (uint)(capacity + leaf); at > 3; at = at >> 2 << 1)
        {
            ref double halves = ref Unsafe.As<Entry, double>(ref MemoryMarshal.GetArrayDataReference(nodes));
            Vector128.Create(key.ToScalar(), tag.ToScalar()).StoreUnsafe(ref halves, at);
            var rivalKey = Vector128.CreateScalar(Unsafe.Add(ref halves, at ^ 2));
            var rivalTag = Vector128.CreateScalar(Unsafe.Add(ref halves, at ^ 3));
            var losesTie = Vector128.Equals(rivalKey, key) & Vector128.LessThan(rivalTag, tag);
            var loses = Vector128.LessThan(rivalKey, key) | losesTie;
            tag ^= (tag ^ rivalTag) & loses;
            key = Vector128.MinNative(key, rivalKey);
        }

        root = new(key.ToScalar(), tag.AsInt64().ToScalar());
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
        root = Entry.None;
        used = 0;
        vacated = -1;
        Array.Fill(nodes, Entry.None);
        for (int leaf = 0; leaf < capacity; leaf++)
        {
            free[leaf] = leaf;
        }
    }

    public void CopyFrom(in TournamentTree other)
    {
        Copying.Into(ref nodes, other.nodes);
        Copying.Into(ref free, other.free);
        root = other.root;
        capacity = other.capacity;
        used = other.used;
        vacated = other.vacated;
    }

    /// <summary>Brings <see cref="Root"/> up to date after a removal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle()
    {
        if (vacated >= 0)
        {
            ReleaseVacated();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReleaseVacated()
    {
        int leaf = vacated;
        free[--used] = leaf;
        vacated = -1;
        Fill(leaf, Entry.None);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddToFreeLeaf(Entry entry)
    {
        int leaf = TakeFreeLeaf();
        Fill(leaf, entry);
        return leaf;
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

        grown[2] = root;
        nodes = grown;
        free = [.. free, .. Enumerable.Range(capacity, capacity)];
        capacity *= 2;
    }
}
