namespace QueueLab;

/// <summary>The customers who wait at one station.</summary>
internal abstract class WaitingLine
{
    /// <summary>The rank of a customer whose service was broken off, and who goes first when it can go on.</summary>
    public const double Head = double.NegativeInfinity;

    public int Count { get; protected set; }

    public abstract void Add(Customer customer);

    public abstract void Remove(Customer customer);

    /// <summary>Who is served next. The line must not be empty.</summary>
    public abstract Customer Choose();

    public abstract void Clear();
}

internal sealed class FirstComeLine : WaitingLine
{
    private Customer? first, last;

    public override void Add(Customer customer)
    {
        Customer? ahead = customer.Rank == Head ? null : last, behind = customer.Rank == Head ? first : null;
        Join(ahead, customer);
        Join(customer, behind);
        Count++;
    }

    public override void Remove(Customer customer)
    {
        Join(customer.Ahead, customer.Behind);
        Count--;
    }

    public override Customer Choose() => first!;

    public override void Clear() => (first, last, Count) = (null, null, 0);

    private void Join(Customer? ahead, Customer? behind)
    {
        _ = ahead is null ? first = behind : ahead.Behind = behind;
        _ = behind is null ? last = ahead : behind.Ahead = ahead;
    }
}

internal sealed class RankedLine : WaitingLine
{
    private readonly Heap heap = new();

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

    public override Customer Choose() => ((LinePlace)heap.First).Customer;

    public override void Clear()
    {
        heap.Clear();
        Count = 0;
    }
}

internal sealed class RandomLine(VariateStream lots) : WaitingLine
{
    private readonly List<LinePlace> places = [];
    private readonly FirstComeLine interrupted = new();

    public override void Add(Customer customer)
    {
        Count++;
        if (customer.Rank == Head)
        {
            interrupted.Add(customer);
            return;
        }

        customer.Place.Slot = places.Count;
        places.Add(customer.Place);
    }

    public override void Remove(Customer customer)
    {
        Count--;
        if (customer.Rank == Head)
        {
            interrupted.Remove(customer);
            return;
        }

        (places[customer.Place.Slot] = places[^1]).Slot = customer.Place.Slot;
        places.RemoveAt(places.Count - 1);
    }

    public override Customer Choose() => interrupted.Count > 0 ? interrupted.Choose() : places[(int)(lots.Next() * places.Count)].Customer;

    public override void Clear()
    {
        places.Clear();
        interrupted.Clear();
        Count = 0;
    }
}
