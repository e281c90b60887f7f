namespace QueueLab;

/// <summary>
/// Processor sharing. All present get work at one speed, so a single total of the work that each has had tells who
/// finishes next, and an event costs the logarithm of their number.
/// </summary>
internal sealed class SharingNode(EventRun run, int index) : Node(run, index)
{
    private readonly List<Customer> unstarted = [];
    private readonly int[] members = new int[run.System.Classes.Length];
    private readonly double[] serving = new double[run.System.Classes.Length];
    private Heap sharing = new();
    private Customer? due;
    private int busy;
    private uint tickets;
    private double attained, speed, since;

    public override void Restart()
    {
        sharing.Clear();
        unstarted.Clear();
        Array.Clear(members);
        Array.Clear(serving);
        (due, busy, tickets, attained, speed, since) = (null, 0, 0, 0, 0, 0);
        base.Restart();
    }

    public override void Complete(Customer customer)
    {
        CatchUp();
        sharing.Remove(customer.Seat);
        members[customer.Class]--;
        Dispatch();
        Run.Route(customer, this);
    }

    public override void Refill()
    {
        Dispatch();
        LetInHeldBack();
    }

    public override void LoseServer(Customer? served) => Dispatch();

    protected override void Admit(Customer customer)
    {
        CatchUp();
        Workload?.SeeSize(customer);
        customer.Seat = sharing.Add(Entry.Of(attained + customer.Size, ++tickets, customer.Id));
        members[customer.Class]++;
        unstarted.Add(customer);
        Dispatch();
    }

    private void Dispatch()
    {
        CatchUp();
        if (due is not null)
        {
            Calendar.Cancel(due);
        }

        int before = busy;
        busy = Math.Min(sharing.Count, Math.Min(OnDuty, Workshop?.MachinesUp ?? int.MaxValue));
        Workload?.Share(Index, busy - before);
        (speed, due) = busy > 0 ? (busy / (double)sharing.Count, Calendar.Customer(sharing.First.Id)) : (0, null);
        if (due is not null)
        {
            Calendar.Set(due, Calendar.Now + Math.Max(0, sharing.First.Key - attained) / speed, EventKind.Completion);
            foreach (var customer in unstarted)
            {
                customer.Started = Calendar.Now;
            }

            unstarted.Clear();
        }

        attained = sharing.Count == 0 ? 0 : attained;
        Recount();
    }

    private void CatchUp() => (attained, since) = (attained + speed * (Calendar.Now - since), Calendar.Now);

    /// <summary>Each class has its part of the busy servers. Parts are multiples of 2^-30, so that they add up exactly.</summary>
    private void Recount()
    {
        const double Grain = 1 << 30;
        double before = 0;
        for (int k = 0, count = 0; k < members.Length && Gauges.Length > 0; k++)
        {
            count += members[k];
            double upTo = Math.Round(count * speed * Grain) / Grain;
            Count(k, 0, upTo - before - serving[k]);
            (serving[k], before) = (upTo - before, upTo);
        }
    }
}
