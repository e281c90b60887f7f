using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The customers who wait at one station. Lines are structs, so that each gets its own compiled station with no virtual calls.</summary>
internal interface IWaitingLine
{
    /// <summary>Whether customers need a rank and a ticket before they are added.</summary>
    static virtual bool IsRanked => false;

    int Count { get; }

    void Add(Customer customer, double rank);

    /// <summary>Adds someone whose service was broken off, and who goes first when it can go on.</summary>
    void AddInFront(Customer customer);

    /// <summary>Takes out someone who gives up.</summary>
    void Remove(Customer customer);

    /// <summary>Takes out who is served next. The line must not be empty.</summary>
    Customer Take();

    /// <summary>Whether whoever is next has a lower rank than this.</summary>
    bool Outranks(double rank);

    void Clear();
}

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

/// <summary>The best few in a sorted array, which is quickest for the short lines that are usual, and the rest in a heap.</summary>
internal struct RankedLine(Calendar calendar) : IWaitingLine
{
    private const int MostInFront = 24, InFront = -1;

    // From place 1, and the best last. Place 0 ends a search. All are before the best of the rest.
    private readonly Entry[] front = [.. Enumerable.Repeat(Entry.None, 1 + MostInFront)];
    private Heap rest = new();
    private int inFront;

    public static bool IsRanked => true;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Customer customer, double rank)
    {
        var entry = Entry.Of(rank, (uint)customer.Ticket, customer.Id);
        if (Count++ > inFront || inFront == MostInFront)
        {
            AddToLongLine(customer, entry);
        }
        else
        {
            Insert(customer, entry);
        }
    }

    public void AddInFront(Customer customer) => Add(customer, double.NegativeInfinity);

    public void Remove(Customer customer)
    {
        Count--;
        if (customer.Seat != InFront)
        {
            rest.Remove(customer.Seat);
            return;
        }

        int place = 1;
        while (front[place].Id != customer.Id)
        {
            place++;
        }

        Array.Copy(front, place + 1, front, place, inFront-- - place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Customer Take()
    {
        Count--;
        return inFront > 0 ? calendar.Customer(front[inFront--].Id) : TakeFromRest();
    }

    public bool Outranks(double rank) => (inFront > 0 ? front[inFront] : rest.First).Key < rank;

    public void Clear()
    {
        rest.Clear();
        (inFront, Count) = (0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(Customer customer, Entry entry)
    {
        ref var place = ref front[++inFront];
        for (; Unsafe.Subtract(ref place, 1).IsBefore(entry); place = ref Unsafe.Subtract(ref place, 1))
        {
            place = Unsafe.Subtract(ref place, 1);
        }

        (place, customer.Seat) = (entry, InFront);
    }

    private void AddToLongLine(Customer customer, Entry entry)
    {
        bool isFull = inFront == MostInFront;
        if ((isFull ? front[1] : rest.First).IsBefore(entry))
        {
            customer.Seat = rest.Add(entry);
            return;
        }

        if (isFull)
        {
            calendar.Customer(front[1].Id).Seat = rest.Add(front[1]);
            Array.Copy(front, 2, front, 1, --inFront);
        }

        Insert(customer, entry);
    }

    private Customer TakeFromRest()
    {
        var next = calendar.Customer(rest.First.Id);
        rest.RemoveFirst(next.Seat);
        return next;
    }
}

internal struct RandomLine(Calendar calendar, VariateStream lots) : IWaitingLine
{
    private readonly List<int> ids = [];
    private FirstComeLine interrupted = new(calendar);

    public readonly int Count => ids.Count + interrupted.Count;

    public readonly void Add(Customer customer, double rank)
    {
        customer.Seat = ids.Count;
        ids.Add(customer.Id);
    }

    public void AddInFront(Customer customer) => interrupted.AddInFront(customer);

    public readonly void Remove(Customer customer)
    {
        calendar.Customer(ids[customer.Seat] = ids[^1]).Seat = customer.Seat;
        ids.RemoveAt(ids.Count - 1);
    }

    public Customer Take()
    {
        if (interrupted.Count > 0)
        {
            return interrupted.Take();
        }

        var next = calendar.Customer(ids[(int)(lots.Next() * ids.Count)]);
        Remove(next);
        return next;
    }

    public readonly bool Outranks(double rank) => false;

    public void Clear()
    {
        ids.Clear();
        interrupted.Clear();
    }
}
