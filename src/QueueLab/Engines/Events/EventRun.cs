using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The state of one run of a queue or network, and how customers move through it. Once warm it allocates nothing.</summary>
internal sealed class EventRun
{
    private readonly List<VariateStream> streams = [];
    private readonly List<Customer> customers = [];
    private readonly StrongBox<int> allocated;
    private readonly Entrance[] entrances;
    private readonly Router[][] routers;
    private Customer? spare;
    private int used;
    private long tickets;

    /// <param name="system">What to simulate.</param>
    /// <param name="probes">What to observe.</param>
    /// <param name="allocated">The count of customers in memory, shared by the runs that are alive together.</param>
    public EventRun(QueueSystem system, IReadOnlyList<Probe> probes, StrongBox<int> allocated)
    {
        (System, this.allocated) = (system, allocated);
        Nodes = [.. system.Stations.Select<Station, Node>((station, i) => station.Discipline == Discipline.ProcessorSharing ? new SharingNode(this, i) : new LineNode(this, i))];
        routers = [.. system.Routes.Select((byClass, i) => byClass.Select((hops, k) => new Router(this, hops, $"{system.Stations[i].Name}/{system.Classes[k]}")).ToArray())];
        entrances = [.. system.Sources.Select((_, i) => Entrance.For(this, i))];
        Recorder = new(system, Nodes, probes);
    }

    public QueueSystem System { get; }

    public Calendar Calendar { get; } = new();

    public Node[] Nodes { get; }

    public Recorder Recorder { get; }

    public long Arrivals { get; private set; }

    public int Present { get; private set; }

    /// <summary>Those present who count towards the averages.</summary>
    public int Owed { get; private set; }

    /// <summary>Arrivals whose alarms are set.</summary>
    public int Expected { get; set; }

    /// <summary>Whether an arrival now would start the run afresh, if the system regenerates at all.</summary>
    public bool IsFresh => Present == 0 && Array.TrueForAll(Nodes, node => node.Workshop?.AreAllUp ?? true);

    public VariateStream Stream(Sampler sampler, string source)
    {
        streams.Add(new(sampler, source));
        return streams[^1];
    }

    public VariateStream Lots(string source) => Stream(new UniformSampler(), source);

    public long NextTicket() => ++tickets;

    public void Restart(StreamKey key, Tally[] tallies)
    {
        Calendar.Clear();
        (spare, used, tickets, Arrivals, Present, Owed, Expected) = (null, 0, 0, 0, 0, 0, 0);
        foreach (var stream in streams)
        {
            stream.Restart(key);
        }

        Recorder.Restart(tallies);
        Array.ForEach(Nodes, node => node.Restart());
        Array.ForEach(entrances, entrance => entrance.Restart());
        foreach (var entrance in entrances)
        {
            for (int i = 0; i < entrance.Source.Initial; i++)
            {
                Enter(NewCustomer(), entrance);
            }
        }
    }

    public Customer NewCustomer()
    {
        if (spare is { } customer)
        {
            spare = customer.Behind;
            return customer;
        }

        if (used == customers.Count)
        {
            customers.Add(Interlocked.Increment(ref allocated.Value) <= Limits.CustomersPresent ? new() : throw new InvalidOperationException(
                $"More than {Digits.Count(Limits.CustomersPresent)} customers are present at once, so a queue must be growing without end. Lower the load, limit the room, or end the run sooner."));
        }

        return customers[used++];
    }

    public void Recycle(Customer customer) => (customer.Behind, spare) = (spare, customer);

    public void Enter(Customer customer, Entrance entrance, double? size = null)
    {
        Recorder.Regenerations?.Observe(IsFresh ? 1 : 0);
        (customer.Entrance, customer.Class, customer.Number, customer.Entered) = (entrance, entrance.Source.Class, ++Arrivals, Calendar.Now);
        (customer.Waited, customer.WaitedToStart, customer.Served) = (0, 0, 0);
        Present++;
        Owed += Arrivals <= System.End.Customers ? 1 : 0;
        Visit(customer, Nodes[entrance.Source.Station], size);
    }

    /// <summary>Sends on a customer whose service is finished.</summary>
    public void Route(Customer customer)
    {
        var from = customer.Node;
        if (routers[from.Index][customer.Class].Choose(from) is not { } to)
        {
            Leave(customer, VisitOutcome.Served);
        }
        else if (to == from || !to.IsFull || System.LosesWhenFull)
        {
            Move(customer, to);
        }
        else
        {
            from.Awaited.Add(to);
            to.HeldBack.Enqueue(customer);
            Deadlock.RefuseAt(from, Nodes);
        }
    }

    public void Move(Customer customer, Node to)
    {
        var from = customer.Node;
        from.Release(customer);
        Recorder.EndVisit(customer, VisitOutcome.Served, Calendar.Now);
        Visit(customer, to, null, keepsPlace: to == from);
        from.Refill();
    }

    public void Leave(Customer customer, VisitOutcome outcome)
    {
        var from = customer.Node;
        from.Release(customer);
        Exit(customer, outcome);
        from.Refill();
    }

    private void Visit(Customer customer, Node node, double? size, bool keepsPlace = false)
    {
        if (!node.Receive(customer, size, keepsPlace))
        {
            Exit(customer, VisitOutcome.Blocked);
        }
    }

    private void Exit(Customer customer, VisitOutcome outcome)
    {
        Recorder.EndVisit(customer, outcome, Calendar.Now);
        Recorder.EndJourney(customer, outcome, Calendar.Now);
        Present--;
        Owed -= customer.Number <= System.End.Customers ? 1 : 0;
        customer.Entrance.Farewell(customer);
    }
}
