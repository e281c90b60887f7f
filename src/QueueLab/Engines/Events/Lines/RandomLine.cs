namespace QueueLab;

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
