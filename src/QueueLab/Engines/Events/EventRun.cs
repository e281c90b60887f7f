using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The state of one run of a queue or network, and how customers move through it. Once warm it allocates nothing.</summary>
internal sealed class EventRun
{
    private readonly List<VariateStream> streams = [];
    private readonly CustomerPool pool;
    private readonly long uncounted;
    private readonly Entrance[] entrances;
    private readonly bool hasPopulation;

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
        (System, pool, (uncounted, LastCounted)) = (system, new(this, allocated), cohort ?? (0, system.End.Customers));
        hasPopulation = Array.Exists(system.Sources, source => source.Arrivals is Population);
        Nodes = [.. system.Stations.Select((_, i) => Node.For(this, i))];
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

    public void Restart(StreamKey key, Tally[] tallies)
    {
        Calendar.Clear();
        pool.FreeAll();
        (Arrivals, Present, Owed, Expected) = (0, 0, 0, 0);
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

    public void AddControls(Span<double> controls) => Workload!.AddTo(controls, pool.Taken);

    public Customer NewCustomer() => pool.Take();

    public void Recycle(Customer customer) => pool.Free(customer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(Customer customer, Entrance entrance, double? size = null)
    {
        Recorder.Regenerations?.Observe(IsFresh ? 1 : 0);
        customer.Source = entrance.Index;
        customer.Class = entrance.Class;
        long number = customer.Number = ++Arrivals;
        customer.Entered = Calendar.Now;
        customer.Waited = customer.WaitedToStart = customer.Served = 0;
        Present++;
        if (customer.Counts = number > uncounted && number <= LastCounted)
        {
            Owed++;
        }

        Workload?.Enter(entrance);
        Visit(customer, entrance.Node, size);
    }

    /// <summary>Sends on a customer whose service is finished. Inlined into a station, its calls back to that station are not virtual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Route(Customer customer, Node from)
    {
        var to = from.Routers[customer.Class]?.Choose(customer);
        if (to is { IsFull: true } && to != from && !System.LosesWhenFull)
        {
            from.Awaited.Add(to);
            to.HeldBack.Enqueue(customer);
            Deadlock.RefuseAt(from, Nodes);
        }
        else
        {
            Move(customer, from, to);
        }
    }

    /// <summary>Ends a visit, and takes the customer to the next station or, if there is none, out of the system.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(Customer customer, Node from, Node? to, VisitOutcome outcome = VisitOutcome.Served)
    {
        from.Release(customer);
        EndVisit(customer, from, outcome);
        if (to is null)
        {
            Exit(customer, outcome);
        }
        else
        {
            Visit(customer, to, null, keepsPlace: to == from);
        }

        from.Refill();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(Customer customer, Node node, double? size, bool keepsPlace = false)
    {
        if (!node.Receive(customer, size, keepsPlace))
        {
            TurnAway(customer, node);
        }
    }

    private void TurnAway(Customer customer, Node node)
    {
        EndVisit(customer, node, VisitOutcome.Blocked);
        Exit(customer, VisitOutcome.Blocked);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndVisit(Customer customer, Node node, VisitOutcome outcome)
    {
        Recorder.EndVisit(customer, node, outcome, Calendar.Now);
        Tangents?.EndVisit(customer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit(Customer customer, VisitOutcome outcome)
    {
        Recorder.EndJourney(customer, outcome, Calendar);
        Present--;
        if (customer.Counts)
        {
            (Owed, customer.Counts) = (Owed - 1, false);
        }

        if (hasPopulation)
        {
            entrances[customer.Source].Farewell(customer);
        }
        else
        {
            Recycle(customer);
        }
    }
}
