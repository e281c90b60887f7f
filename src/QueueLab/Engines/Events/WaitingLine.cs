using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The customers who wait at one station.</summary>
internal abstract class WaitingLine
{
    /// <summary>The rank of a customer whose service was broken off, and who goes first when it can go on.</summary>
    public const double Head = double.NegativeInfinity;

    public int Count { get; protected set; }

    public abstract void Add(Customer customer);

    /// <summary>Takes out someone who gives up.</summary>
    public abstract void Remove(Customer customer);

    /// <summary>Takes out who is served next. The line must not be empty.</summary>
    public abstract Customer Take();

    public abstract void Clear();
}

/// <summary>A ring of places. Someone who gives up leaves a gap, which is closed when the ring fills.</summary>
internal sealed class FirstComeLine : WaitingLine
{
    private Seat[] ring = new Seat[8];
    private int first, length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Add(Customer customer)
    {
        if (length == ring.Length)
        {
            Repack();
        }

        int seat = (customer.Rank == Head ? --first : first + length) & (ring.Length - 1);
        ring[seat].Customer = customer;
        customer.Seat = seat;
        length++;
        Count++;
    }

    public override void Remove(Customer customer)
    {
        ring[customer.Seat].Customer = null;
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override Customer Take()
    {
        Customer? next;
        do
        {
            next = ring[first++ & (ring.Length - 1)].Customer;
            length--;
        }
        while (next is null);

        Count--;
        return next;
    }

    public override void Clear() => (first, length, Count) = (0, 0, 0);

    private void Repack()
    {
        // Packing in place is safe, since the writing never overtakes the reading.
        var packed = 2 * Count > ring.Length ? new Seat[2 * ring.Length] : ring;
        int kept = 0;
        for (int i = 0; i < length; i++)
        {
            if (ring[(first + i) & (ring.Length - 1)].Customer is { } customer)
            {
                packed[customer.Seat = (first + kept++) & (packed.Length - 1)].Customer = customer;
            }
        }

        (ring, length) = (packed, kept);
    }
}

internal sealed class RankedLine : WaitingLine
{
    private readonly Heap heap = new();

    public double BestRank => heap.FirstKey;

    public override void Add(Customer customer)
    {
        heap.Add(customer.Place, customer.Rank, customer.Ticket);
        Count++;
    }

    public override void Remove(Customer customer)
    {
        heap.Remove(customer.Place);
        Count--;
    }

    public override Customer Take()
    {
        var place = (LinePlace)heap.First!;
        heap.Remove(place);
        Count--;
        return place.Customer;
    }

    public override void Clear()
    {
        heap.Clear();
        Count = 0;
    }
}

internal sealed class RandomLine(VariateStream lots) : WaitingLine
{
    private readonly List<Customer> customers = [];
    private readonly FirstComeLine interrupted = new();

    public override void Add(Customer customer)
    {
        Count++;
        if (customer.Rank == Head)
        {
            interrupted.Add(customer);
            return;
        }

        customer.Seat = customers.Count;
        customers.Add(customer);
    }

    public override void Remove(Customer customer)
    {
        Count--;
        (customers[customer.Seat] = customers[^1]).Seat = customer.Seat;
        customers.RemoveAt(customers.Count - 1);
    }

    public override Customer Take()
    {
        if (interrupted.Count > 0)
        {
            Count--;
            return interrupted.Take();
        }

        var next = customers[(int)(lots.Next() * customers.Count)];
        Remove(next);
        return next;
    }

    public override void Clear()
    {
        customers.Clear();
        interrupted.Clear();
        Count = 0;
    }
}
