using System.Runtime.CompilerServices;

namespace QueueLab;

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
