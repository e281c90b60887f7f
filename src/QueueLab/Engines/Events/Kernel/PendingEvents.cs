using System.Runtime.CompilerServices;

namespace QueueLab;

internal readonly record struct PendingEvent(double Time, int Target, int Token);

/// <summary>Events in the order of <see cref="Ties"/>. Each is known by its slot for as long as it is pending.</summary>
/// <remarks>
/// A struct, so that its owner finds the first without following a reference. Never copy one by assignment.
/// </remarks>
internal struct PendingEvents()
{
    private TournamentTree order = new();
    private PendingEvent[] slots = new PendingEvent[1];

    public readonly int Count => order.Count;

    /// <summary>Infinite if there is no event. <see cref="Settle"/> must come first.</summary>
    public readonly double FirstKey => order.Root.Key;

    /// <summary>All but the first.</summary>
    public readonly IEnumerable<PendingEvent> Later()
    {
        var all = slots;
        int first = order.Root.Id;
        return order.Leaves().Where(slot => slot != first).Select(slot => all[slot]);
    }

    public readonly PendingEvent this[int slot] => slots[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle() => order.Settle();

    /// <summary>Finds the event whose key <see cref="FirstKey"/> has just given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryPeek(out PendingEvent first)
    {
        var all = slots;
        int slot = order.Root.Id;
        if ((uint)slot < (uint)all.Length)
        {
            first = all[slot];
            return true;
        }

        first = default;
        return false;
    }

    // The usual path has no call in it, which would send the time through memory: 5% of the benchmark's W3.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(double time, int priority, uint sequence, int target, int token) => order.TryTakeVacated(out int slot)
        ? Fill(slot, time, priority, sequence, target, token)
        : AddToFreeSlot(time, priority, sequence, target, token);

    public void Remove(int slot) => order.Remove(slot);

    /// <summary>Removes the event that <see cref="TryPeek"/> has just found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveFirst() => order.RemoveFirst(order.Root.Id);

    /// <summary>Gives each event the time that a function finds for it. It keeps its slot and its priority.</summary>
    public void Retime(Func<PendingEvent, double> newTime)
    {
        order.Settle();
        for (int slot = 0; slot < order.Capacity; slot++)
        {
            var entry = order.EntryAt(slot);
            if (entry.Id != slot)
            {
                continue;
            }

            double time = newTime(slots[slot]);
            if (time != slots[slot].Time)
            {
                slots[slot] = slots[slot] with { Time = time };
                order.Fill(slot, entry with { Key = Ties.Key(time, entry.Group) });
            }
        }
    }

    public void Clear() => order.Clear();

    public void CopyFrom(in PendingEvents other)
    {
        order.CopyFrom(other.order);
        Copying.Into(ref slots, other.slots);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddToFreeSlot(double time, int priority, uint sequence, int target, int token)
    {
        int slot = order.TakeFreeLeaf();
        if (slot >= slots.Length)
        {
            Array.Resize(ref slots, order.Capacity);
        }

        return Fill(slot, time, priority, sequence, target, token);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Fill(int slot, double time, int priority, uint sequence, int target, int token)
    {
        slots[slot] = new(time, target, token);
        order.Fill(slot, Entry.Of(Ties.Key(time, priority), sequence, slot, priority));
        return slot;
    }
}
