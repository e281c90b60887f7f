using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A ring of places. Someone who gives up leaves a gap, which is closed when the ring fills.</summary>
internal struct FirstComeLine(Calendar calendar) : IWaitingLine
{
    private const int Gap = -1;

    private int[] ring = new int[8];
    private int first, end;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Customer customer, double rank)
    {
        MakeRoom();
        Seat(customer, end++);
    }

    public void AddInFront(Customer customer)
    {
        MakeRoom();
        Seat(customer, --first);
    }

    public void Remove(Customer customer)
    {
        ring[customer.Seat] = Gap;
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Customer Take()
    {
        int next;
        do
        {
            next = ring[first++ & (ring.Length - 1)];
        }
        while (next < 0);

        Count--;
        return calendar.Customer(next);
    }

    public readonly bool Outranks(double rank) => false;

    public void Clear() => (first, end, Count) = (0, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Seat(Customer customer, int place)
    {
        ring[customer.Seat = place & (ring.Length - 1)] = customer.Id;
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom()
    {
        if (end - first == ring.Length)
        {
            Repack();
        }
    }

    private void Repack()
    {
        // Packing in place is safe, since the writing never overtakes the reading.
        int[] old = ring;
        (ring, end, Count) = (2 * Count > old.Length ? new int[2 * old.Length] : old, first, 0);
        for (int i = 0; i < old.Length; i++)
        {
            if (old[(first + i) & (old.Length - 1)] is var id and not Gap)
            {
                Seat(calendar.Customer(id), end++);
            }
        }
    }
}
