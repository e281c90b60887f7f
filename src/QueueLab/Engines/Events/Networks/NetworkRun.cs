using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// The state of one run of a queue or network, and how customers move through it. Once warm it allocates nothing.
/// </summary>
/// <remarks>Its parts refer to customers, servers and events by number, so its state can be copied part by part.</remarks>
internal sealed class NetworkRun : EventModel
{
    private readonly long lastUnmeasured;
    private readonly bool hasPopulation;
    private readonly Transit? transit;
    private readonly DeadlockSearch? deadlocks;
    private long censusDue = long.MaxValue;
    private long searchDue = long.MaxValue;

    public NetworkRun(QueueSystem system, IReadOnlyList<Probe> probes, RunOptions options)
    {
        System = system;
        Options = options;
        (lastUnmeasured, LastMeasured) = options.Cohort ?? (0, system.End.Customers);
        hasPopulation = system.Find<Population>() is not null;
        Customers = new(options.Allocated);
        Recorder = new(system, probes, Events, options);

        Workload = options.Controls is { } plan ? new(plan, Events, system.Classes.Length) : null;
        Likelihood = options.Ledger is { } ledger ? new(this, ledger) : null;
        Tangents = options.Tracking is { Paths: not null } tracking ? new(tracking, system, probes) : null;
        Director = options.Script?.NewDirector(this);
        Sequel = Director;
        Observers = [.. new PathObserver?[] { Likelihood, Workload, Tangents, Director }.OfType<PathObserver>()];
        Streams = new(Observers);

        Stations = [.. system.Stations.Select((station, index) => new StationSite(this, index, station).Build())];
        Array.ForEach(Stations, station => station.Connect());
        Sources = [.. system.Sources.Select((_, index) => SourceRun.For(this, index))];
        transit = system.HasTransits ? new(this) : null;
        deadlocks = system.HoldsBack ? new(this) : null;
        Census = options.TakesCensus ? new(Stations, [.. OtherPlaces()]) : null;
    }

    public QueueSystem System { get; }

    public RunOptions Options { get; }

    public StationRun[] Stations { get; }

    public SourceRun[] Sources { get; }

    public CustomerPool Customers { get; }

    public RunStreams Streams { get; }

    public RoutePickers Pickers { get; } = new();

    public Recorder Recorder { get; }

    public CensusTaker? Census { get; }

    /// <summary>The estimators that follow the path. Each is also named below, for what is asked of it alone.</summary>
    public PathObserver[] Observers { get; }

    public Director? Director { get; }

    public Workload? Workload { get; }

    public PathLikelihood? Likelihood { get; }

    public PathTangents? Tangents { get; }

    /// <summary>The number of the last arrival who counts towards the averages.</summary>
    public long LastMeasured { get; }

    /// <summary>Those present who count towards the averages.</summary>
    public int MeasuredPresent { get; private set; }

    public bool AreDoorsClosed { get; private set; }

    /// <summary>Whether a crowd is being put in place, which nothing but a full room turns away.</summary>
    public bool IsPlacingCrowds { get; private set; }

    /// <summary>Whether an arrival now would be a regeneration point, if the system regenerates at all.</summary>
    public bool IsAtRest =>
        Present == 0 && Pickers.IsAtRest && Director is not { IsAtRest: false } && Array.TrueForAll(Stations, station => station.IsAtRest) && Array.TrueForAll(Sources, source => source.IsAtRest);

    public void Restart(StreamKey key, Tally[] tallies)
    {
        Events.Clear();
        Customers.FreeAll();
        AreDoorsClosed = false;
        Arrivals = 0;
        Present = 0;
        MeasuredPresent = 0;
        searchDue = deadlocks is null ? long.MaxValue : 0;
        Streams.Restart(key);
        Recorder.Restart(tallies);
        foreach (var observer in Observers)
        {
            observer.Restart(tallies);
        }

        transit?.Restart();
        Pickers.Restart();
        Array.ForEach(Stations, station => station.Restart());
        Array.ForEach(Sources, source => source.Restart());
        Director?.Start(key);
        foreach (var source in Sources)
        {
            EnterBatch(source.Initial, source, source.Station, source.Class);
        }

        IsPlacingCrowds = true;
        foreach (var crowd in Options.Crowds)
        {
            EnterBatch(crowd.Customers, Sources[crowd.Source], Director is null ? Stations[crowd.At.Station] : null, crowd.At.Class);
        }

        Director?.AfterEvent();
        IsPlacingCrowds = false;
        censusDue = Census is null ? long.MaxValue : 0;
    }

    /// <summary>
    /// Takes on the state of another run of the same system and probes, between two events, as splitting needs.
    /// From there it has random numbers and tallies of its own.
    /// </summary>
    public void CopyFrom(NetworkRun other, StreamKey key, Tally[] tallies)
    {
        if (!ReferenceEquals(System, other.System) || Observers.Length + other.Observers.Length > 0)
        {
            throw new UnreachableException("Only runs of one system, with no controls or derivatives, can be copied.");
        }

        Events.CopyFrom(other.Events);
        Customers.CopyFrom(other.Customers);
        Arrivals = other.Arrivals;
        Present = other.Present;
        MeasuredPresent = other.MeasuredPresent;
        searchDue = other.searchDue;
        Streams.Restart(key);
        Recorder.CopyFrom(other.Recorder, tallies);
        transit?.CopyFrom(other.transit!);
        Pickers.CopyFrom(other.Pickers);
        foreach (var station in Stations)
        {
            station.CopyFrom(other.Stations[station.Index]);
        }

        foreach (var source in Sources)
        {
            source.CopyFrom(other.Sources[source.Index]);
        }
    }

    /// <summary>Lets in so many at once, which may take long enough to be worth cancelling.</summary>
    public void EnterBatch(long count, SourceRun source, StationRun? station, int @class)
    {
        for (long i = 0; i < count; i++)
        {
            if (Token.IsCancellationRequested)
            {
                IsBrokenOff = true;
                return;
            }

            Enter(source, station, @class);
        }
    }

    /// <summary>Starts a customer's journey.</summary>
    /// <param name="source">Where they come from.</param>
    /// <param name="station">Where they go first; null if a story says.</param>
    /// <param name="class">Their class there.</param>
    /// <param name="size">Their first service time, if it is given and not drawn.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(SourceRun source, StationRun? station, int @class, double? size = null)
    {
        if (Arrivals >= searchDue)
        {
            searchDue = Arrivals + deadlocks!.Look();
        }

        Recorder.Regenerations?.Observe(IsAtRest ? 1 : 0);
        long number = ++Arrivals;
        bool isMeasured = number > lastUnmeasured && number <= LastMeasured;
        Present++;
        if (isMeasured)
        {
            MeasuredPresent++;
        }

        if (number >= censusDue)
        {
            censusDue = number + Census!.Take();
        }

        if (station is null)
        {
            Director!.Enter(source, number, isMeasured);
            return;
        }

        var stay = Customers.Take();
        var customer = stay.Customer;
        customer.Source = source.Index;
        customer.Number = number;
        customer.IsMeasured = isMeasured;
        customer.FirstGroup = source.FirstGroup;
        customer.Retries = 0;
        customer.Entered = Events.Now;
        customer.Waited = 0;
        customer.WaitedToStart = 0;
        customer.Served = 0;
        Workload?.Enter(station.Index, @class);
        Visit(stay, @class, station, size);
    }

    /// <summary>
    /// Sends on a customer whose service is finished. Inlined into a station, its calls back there are not virtual.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Route(Stay stay, StationRun from)
    {
        var to = from.RouterOf(stay)?.Choose(stay);
        if (to is not { HasLimit: true } || !to.Blocking.HoldsBack(stay, from))
        {
            Move(stay, from, to);
        }
    }

    /// <summary>Ends a visit, and takes the customer to the next station or, if there is none, out of the system.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(Stay stay, StationRun from, StationRun? to, VisitOutcome outcome = VisitOutcome.Served)
    {
        from.Release(stay);
        Recorder.EndVisit(stay, outcome, Events.Now, from.IsObserved);
        if (outcome is not VisitOutcome.Served)
        {
            Divert(stay, from, outcome);
        }
        else if (to is null)
        {
            stay.Retries = 0;
            Depart(stay, outcome);
        }
        else
        {
            stay.Retries = 0;
            Follow(stay, to, keepsPlace: to.Index == from.Index);
        }

        from.Refill();
    }

    /// <summary>Takes one whose visit has ended along the way that was chosen for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(Stay stay, StationRun to, bool keepsPlace)
    {
        if (stay.Onward.IsPlanned)
        {
            FollowPlan(stay, to, keepsPlace);
        }
        else
        {
            Visit(stay, stay.Class, to, size: null, keepsPlace);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit(Stay stay, int @class, StationRun station, double? size, bool keepsPlace = false)
    {
        if (!station.Receive(stay, @class, size, keepsPlace))
        {
            TurnAway(stay, station);
        }
    }

    /// <summary>Ends the visit of one who has been displaced from their server, and has no place to wait.</summary>
    public void Evict(Stay stay, StationRun from)
    {
        from.Release(stay);
        Recorder.EndVisit(stay, VisitOutcome.Blocked, Events.Now, from.IsObserved);
        Divert(stay, from, VisitOutcome.Blocked, isDisplaced: true);
    }

    /// <summary>Ends a visit that a story no longer wants, wherever it is. No retry follows.</summary>
    public void Cancel(Stay stay)
    {
        var station = Stations[stay.Station].PartOf(stay);
        if (stay.Onward.TakesTime)
        {
            transit!.Cancel(stay);
            Depart(stay, VisitOutcome.Abandoned);
        }
        else if (station.Withdraw(stay))
        {
            station.Release(stay);
            Recorder.EndVisit(stay, VisitOutcome.Abandoned, Events.Now, station.IsObserved);
            stay.Retries = 0;
            Depart(stay, VisitOutcome.Abandoned);
            station.Refill();
        }
    }

    /// <summary>A journey ends, for the measures.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndJourney(Stay last, VisitOutcome outcome, SourceRun source)
    {
        Recorder.EndJourney(last, outcome, Events);
        Present--;
        if (hasPopulation)
        {
            source.CustomerLeft();
        }
    }

    /// <summary>Nothing is left of a customer for a run to wait for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dismiss(Customer customer)
    {
        if (customer.IsMeasured)
        {
            MeasuredPresent--;
            customer.IsMeasured = false;
        }
    }

    /// <summary>Lets nobody else come, in this replication.</summary>
    public void CloseDoors()
    {
        Events.ClearArrivals();
        AreDoorsClosed = true;
    }

    public void AddControls(Span<double> controls)
    {
        Workload?.AddTo(controls, Customers);
        Director?.AddControls(controls);
    }

    public override Exception Stranded() => Director?.Stranded() ?? Deadlock.Stranded(this);

    public override Exception ClockStandsStill() => Refusal.Operation(
        $"The clock stands still at {Digits.Of(Events.Now)}: customers leave and come back without any time passing. " +
        "Give the think time, or the delay before they come back, a mean above 0.");

    private void FollowPlan(Stay stay, StationRun to, bool keepsPlace)
    {
        ref var onward = ref stay.Onward;
        if (onward.TakesTime)
        {
            transit!.Send(stay, to.Index);
            return;
        }

        onward.IsPlanned = false;
        Visit(stay, onward.Class, to, onward.GivenSize, keepsPlace);
    }

    private void TurnAway(Stay stay, StationRun station)
    {
        stay.ServiceTime = 0;
        Recorder.EndVisit(stay, VisitOutcome.Blocked, Events.Now, station.IsObserved);
        Divert(stay, station, VisitOutcome.Blocked);
    }

    /// <summary>One whose visit has ended unserved tries again, takes a detour, or leaves.</summary>
    private void Divert(Stay stay, StationRun from, VisitOutcome outcome, bool isDisplaced = false)
    {
        if (transit is null || !transit.Takes(stay, from, outcome, isDisplaced))
        {
            Depart(stay, outcome);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Depart(Stay stay, VisitOutcome outcome)
    {
        if (Director is null)
        {
            EndJourney(stay, outcome, Sources[stay.Customer.Source]);
            Dismiss(stay.Customer);
        }
        else
        {
            Director.VisitEnded(stay, outcome);
        }

        Customers.Free(stay);
    }

    /// <summary>What the census counts besides the stations: any orbit, and all whom stories have wherever they are.</summary>
    private IEnumerable<Func<int>> OtherPlaces()
    {
        if (System.Find<Retries>() is not null)
        {
            yield return () => transit!.InOrbit;
        }

        if (Director is not null)
        {
            yield return () => Present;
        }
    }
}
