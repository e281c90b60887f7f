using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// A run's customers, each with their stay. One who has left is reused, so only a new peak in their number allocates.
/// </summary>
/// <param name="allocated">The count of customers in memory, shared by the runs that are alive together.</param>
internal sealed class CustomerPool(StrongBox<int> allocated)
{
    private const int FirstCapacity = 16;
    private const int Nobody = Stay.Nobody;

    private Stay[] stays = new Stay[FirstCapacity];
    private int made;
    private int taken;

    // The top of a stack of those who have left, linked through their stays.
    private int lastFreed = Nobody;

    /// <summary>All who have been taken since the run began, whether or not they have left.</summary>
    public ReadOnlySpan<Stay> Taken => stays.AsSpan(0, taken);

    public IEnumerable<Stay> Present => Enumerable.Range(0, taken).Except(Freed()).Select(index => stays[index]);

    public Stay this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => stays[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stay Take()
    {
        if (lastFreed == Nobody)
        {
            return TakeUnused();
        }

        var stay = stays[lastFreed];
        lastFreed = stay.FreedBefore;
        return stay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(Stay stay)
    {
        stay.FreedBefore = lastFreed;
        lastFreed = stay.Index;
    }

    public void FreeAll()
    {
        foreach (var stay in Taken)
        {
            stay.Reset();
        }

        taken = 0;
        lastFreed = Nobody;
    }

    public void CopyFrom(CustomerPool other)
    {
        FreeAll();
        foreach (var original in other.Taken)
        {
            var stay = TakeUnused();
            stay.CopyFrom(original);
            stay.Customer.CopyFrom(original.Customer);
        }

        lastFreed = other.lastFreed;
    }

    private IEnumerable<int> Freed()
    {
        for (int index = lastFreed; index != Nobody; index = stays[index].FreedBefore)
        {
            yield return index;
        }
    }

    private Stay TakeUnused()
    {
        if (taken == made)
        {
            Make();
        }

        return stays[taken++];
    }

    private void Make()
    {
        Limits.RequireRoomForCustomers(Interlocked.Increment(ref allocated.Value));
        Limits.RequireMemory(made);
        if (made == stays.Length)
        {
            Array.Resize(ref stays, 2 * made);
        }

        stays[made] = new(made, new());
        made++;
    }
}
