using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A run's customers. One who has left is reused, so only a new peak in their number allocates.</summary>
/// <param name="allocated">The count of customers in memory, shared by the runs that are alive together.</param>
internal sealed class CustomerPool(StrongBox<int> allocated)
{
    private readonly List<Customer> all = [];
    private Seat[] freed = [];
    private int freedCount, used;

    /// <summary>Those who have been taken and not freed.</summary>
    public IEnumerable<Customer> InUse => all.Take(used).Except(freed.Take(freedCount).Select(seat => seat.Customer!));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Customer Take() => freedCount > 0 ? freed[--freedCount].Customer! : TakeUnused();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(Customer customer) => freed[freedCount++].Customer = customer;

    public void FreeAll() => (freedCount, used) = (0, 0);

    private Customer TakeUnused()
    {
        if (used == all.Count)
        {
            all.Add(Interlocked.Increment(ref allocated.Value) <= Limits.CustomersPresent ? new() : throw new InvalidOperationException(
                $"More than {Digits.Count(Limits.CustomersPresent)} customers are present at once, so a queue must be growing without end. " +
                "Lower the load, limit the room, or end the run sooner."));
            freed = freed.Length < all.Count ? new Seat[all.Capacity] : freed;
        }

        return all[used++];
    }
}
