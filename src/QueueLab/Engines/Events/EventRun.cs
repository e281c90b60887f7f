using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The state of one run of a queue or network, and how customers move through it. Once warm it allocates nothing.</summary>
internal sealed class EventRun
{
    private readonly List<VariateStream> streams = [];
    private readonly CustomerPool pool;
    private readonly long uncounted;
    private readonly Entrance[] entrances;
    private long tickets;

    /// <param name="system">What to simulate.</param>
    /// <param name="probes">What to observe.</param>
    /// <param name="allocated">The count of customers in memory, shared by the runs that are alive together.</param>
    /// <param name="cohort">The arrivals who count, if not all whom the system's end allows.</param>
    /// <param name="ledger">Is given the draws from the laws that vary.</param>
    /// <param name="tracking">Names the parameters to follow along the path.</param>
    /// <param name="controls">Is given if the run keeps martingale controls.</param>
    public EventRun(
        QueueSystem system,
        IReadOnlyList<Probe> probes,
        StrongBox<int> allocated,
        (long After, long Last)? cohort = null,
        Ledger? ledger = null,
        Tracking? tracking = null,
        WorkloadPlan? controls = null)
    {
        Workload = controls is null ? null : new(controls, Calendar, system.Classes.Length);
        (Ledger, Tangents) = (ledger, tracking?.Paths is null ? null : new(tracking, system, probes));
        (System, pool, (uncounted, LastCounted)) = (system, new(allocated), cohort ?? (0, system.End.Customers));
        Nodes = [.. system.Stations.Select<Station, Node>((station, i) => station.Discipline == Discipline.ProcessorSharing ? new SharingNode(this, i) : new LineNode(this, i))];
        foreach (var node in Nodes)
        {
            node.Routers = [.. system.Routes[node.Index].Select((hops, k) => hops.Length == 0 ? null : new Router(this, hops, node, k))];
        }

        entrances = [.. system.Sources.Select((_, i) => Entrance.For(this, i))];
        Recorder = new(system, Nodes, probes);
    }

    public QueueSystem System { get; }

    public Calendar Calendar { get; } = new();

    public Node[] Nodes { get; }

    public Recorder Recorder { get; }

    public Ledger? Ledger { get; }

    public PathTangents? Tangents { get; }

    public Workload? Workload { get; }

    public Entrance[] Entrances => entrances;

    /// <summary>Those present, and those of a population who are away.</summary>
    public IEnumerable<Customer> Customers => pool.InUse;

    public CancellationToken Token { get; set; }

    /// <summary>Whether a crowd of arrivals was broken off for a cancellation. The run cannot go on from there.</summary>
    public bool IsStopped { get; private set; }

    public long LastCounted { get; }

    public long Arrivals { get; private set; }

    public int Present { get; private set; }

    /// <summary>Those present who count towards the averages.</summary>
    public int Owed { get; private set; }

    /// <summary>Arrivals whose alarms are set.</summary>
    public int Expected { get; set; }

    /// <summary>Whether an arrival now would start the run afresh, if the system regenerates at all.</summary>
    public bool IsFresh => Present == 0 && Array.TrueForAll(Nodes, node => node.Workshop?.AreAllUp ?? true);

    public VariateStream Stream(Sampler sampler, string source, DrawSite? site = null)
    {
        streams.Add(site is { } at ? new(sampler, source, Ledger?.EvidenceOf(at), Workload?.WitnessOf(at)) : new(sampler, source));
        return streams[^1];
    }

    public VariateStream Lots(string source) => Stream(new UniformSampler(), source);

    public long NextTicket() => ++tickets;

    public void Restart(StreamKey key, Tally[] tallies)
    {
        Calendar.Clear();
        pool.FreeAll();
        (tickets, Arrivals, Present, Owed, Expected) = (0, 0, 0, 0, 0);
        foreach (var stream in streams)
        {
            stream.Restart(key);
        }

        Recorder.Restart(tallies);
        Ledger?.Open(tallies);
        Tangents?.Restart(tallies);
        Workload?.Restart();
        Array.ForEach(Nodes, node => node.Restart());
        Array.ForEach(entrances, entrance => entrance.Restart());
        foreach (var entrance in entrances)
        {
            EnterCrowd(entrance.Source.Initial, entrance);
        }
    }

    /// <summary>Lets in so many at once, which may take long enough to be worth cancelling.</summary>
    public void EnterCrowd(long count, Entrance entrance)
    {
        for (long i = 0; i < count && !(IsStopped |= Token.IsCancellationRequested); i++)
        {
            Enter(NewCustomer(), entrance);
        }
    }

    public Customer NewCustomer() => pool.Take();

    public void Recycle(Customer customer) => pool.Free(customer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(Customer customer, Entrance entrance, double? size = null)
    {
        Recorder.Regenerations?.Observe(IsFresh ? 1 : 0);
        customer.Entrance = entrance;
        customer.Class = entrance.Class;
        customer.Number = ++Arrivals;
        customer.Counts = Arrivals > uncounted && Arrivals <= LastCounted;
        customer.Entered = Calendar.Now;
        customer.Waited = customer.WaitedToStart = customer.Served = 0;
        Present++;
        Owed += customer.Counts ? 1 : 0;
        Visit(customer, entrance.Node, size);
    }

    /// <summary>Sends on a customer whose service is finished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Route(Customer customer)
    {
        var from = customer.Node;
        if (from.Routers[customer.Class]?.Choose(customer) is not { } to)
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
        Tangents?.EndVisit(customer);
        Visit(customer, to, null, keepsPlace: to == from);
        from.Refill();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave(Customer customer, VisitOutcome outcome)
    {
        var from = customer.Node;
        from.Release(customer);
        Exit(customer, outcome);
        from.Refill();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(Customer customer, Node node, double? size, bool keepsPlace = false)
    {
        if (!node.Receive(customer, size, keepsPlace))
        {
            Exit(customer, VisitOutcome.Blocked);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit(Customer customer, VisitOutcome outcome)
    {
        Recorder.EndVisit(customer, outcome, Calendar.Now);
        Tangents?.EndVisit(customer);
        Recorder.EndJourney(customer, outcome, Calendar.Now);
        Present--;
        Owed -= customer.Counts ? 1 : 0;
        customer.Entrance.Farewell(customer);
    }
}
