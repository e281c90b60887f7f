using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A customer whom the recursion can take no further until the clock has caught up.</summary>
/// <param name="Progress">Up to the time for which they wait.</param>
/// <param name="Leg">The number of the leg that they are to join, or to leave.</param>
/// <param name="IsServed">Whether they are to leave it.</param>
internal readonly record struct HeldCustomer(Progress Progress, int Leg, bool IsServed);

/// <summary>Held customers in order of time, and among equal times in the order in which they were held.</summary>
internal sealed class HeldCustomers
{
#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TournamentTree order = new();
#pragma warning restore IDE0044

    // By leaf.
    private HeldCustomer[] customers = new HeldCustomer[1];
    private uint turn;

    /// <summary>Infinite if nobody is held.</summary>
    public double FirstTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => order.First.Key;
    }

    public int Capacity => customers.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(in Progress progress, int leg, bool isServed)
    {
        if (!order.TryTakeVacated(out int leaf))
        {
            leaf = order.TakeFreeLeaf();
        }

        if (leaf >= customers.Length)
        {
            Grow();
        }

        customers[leaf] = new(progress, leg, isServed);
        order.Fill(leaf, Entry.Of(progress.Time, ++turn, leaf));
    }

    /// <summary>Takes the one whose time <see cref="FirstTime"/> has just given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HeldCustomer TakeFirst()
    {
        int leaf = order.Root.Id;
        order.RemoveFirst(leaf);
        return customers[leaf];
    }

    public void MoveBack(double shift)
    {
        order.Settle();
        for (int leaf = 0; leaf < customers.Length; leaf++)
        {
            var entry = order.EntryAt(leaf);
            if (entry.Id == leaf)
            {
                double time = entry.Key - shift;
                order.Fill(leaf, entry with { Key = time });
                ref var customer = ref customers[leaf];
                customer = customer with { Progress = customer.Progress with { Time = time } };
            }
        }
    }

    private void Grow()
    {
        int held = customers.Length;
        Limits.RequireRoomForCustomers(held);
        Limits.RequireMemory(held);
        Array.Resize(ref customers, order.Capacity);
    }
}
