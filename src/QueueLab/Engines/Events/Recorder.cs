using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>All that observes one run: the probes, and perhaps a trace.</summary>
internal sealed class Recorder
{
    private readonly QueueSystem system;
    private readonly Observer?[] observers;
    private readonly Watcher[] journeys;
    private readonly Gauge[] gauges, exits;
    private readonly int regenerations;

    public Recorder(QueueSystem system, Node[] nodes, IReadOnlyList<Probe> probes)
    {
        this.system = system;
        observers = [.. probes.Select<Probe, Observer?>(probe =>
            probe.Subject is Subject.Regenerations ? null : probe.IsDelay || probe.IsFate ? new Watcher(probe, system.ClassOf(probe)) : new Gauge(probe, system.ClassOf(probe)))];
        regenerations = Array.IndexOf(observers, null);
        int[] stations = [.. probes.Select(system.StationOf)];
        T[] Where<T>(Func<int, Subject, bool> applies) => [.. observers.Where((_, i) => applies(stations[i], probes[i].Subject)).OfType<T>()];

        journeys = Where<Watcher>((station, _) => station < 0);
        gauges = Where<Gauge>((_, _) => true);
        exits = Where<Gauge>((station, subject) => station < 0 && subject is Subject.Throughput);
        foreach (var node in nodes)
        {
            node.Watchers = Where<Watcher>((station, _) => station == node.Index);
            node.Gauges = Where<Gauge>((station, subject) =>
                station == node.Index || (station < 0 && subject is not Subject.Throughput && (subject is not Subject.Utilization || node.Station.Servers is not null)));
        }

        FollowsCustomers = observers.OfType<Watcher>().Any();
    }

    /// <summary>Whether anything observes customers, who must then be followed after the doors close.</summary>
    public bool FollowsCustomers { get; private set; }

    /// <summary>The tally of arrivals at which the run starts afresh, if one was asked for.</summary>
    public Tally? Regenerations { get; private set; }

    private List<Visit>? Visits { get; set; }

    public List<Visit> Trace()
    {
        FollowsCustomers = true;
        return Visits = [];
    }

    public void Restart(Tally[] tallies)
    {
        for (int i = 0; i < observers.Length; i++)
        {
            observers[i]?.Tally = tallies[i];
        }

        Regenerations = regenerations < 0 ? null : tallies[regenerations];
        Array.ForEach(gauges, gauge => gauge.Restart());
    }

    /// <summary>Brings the time averages up to now, and perhaps ends them.</summary>
    public void CatchUp(double now, bool close)
    {
        foreach (var gauge in gauges)
        {
            gauge.CatchUp(now);
            if (close)
            {
                gauge.Close(now);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndVisit(Customer customer, VisitOutcome outcome, double now)
    {
        bool served = outcome is VisitOutcome.Served;
        double stay = now - customer.Arrived, wait = served ? stay - customer.Size : stay, waitToStart = served ? customer.Started - customer.Arrived : stay;

        // What is left of a wait of 0 after the clock's rounding is 0.
        double noise = 2 * Calendar.Tie * now;
        wait = Above(noise, wait);
        waitToStart = Above(noise, waitToStart);
        customer.Served += customer.Size;
        customer.Waited += wait;
        customer.WaitedToStart += waitToStart;
        CountCompletion(customer.Node.Gauges, customer, outcome, now);
        if (customer.Counts)
        {
            foreach (var watcher in customer.Node.Watchers)
            {
                watcher.Observe(customer.Class, outcome, customer.Arrived, served ? wait + customer.Size : stay, wait, waitToStart);
            }

            Visits?.Add(NewVisit(customer, outcome, now, wait));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndJourney(Customer customer, VisitOutcome outcome, double now)
    {
        CountCompletion(exits, customer, outcome, now);
        for (int i = 0; i < journeys.Length && customer.Counts; i++)
        {
            journeys[i].Observe(customer.Class, outcome, customer.Entered, customer.Waited + customer.Served, customer.Waited, customer.WaitedToStart);
        }
    }

    /// <summary>The value, or 0 if it is not above the floor. Whether a customer waits is a coin toss, so this has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Above(double floor, double value) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & -(long)Unsafe.BitCast<bool, byte>(value > floor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountCompletion(Gauge[] gauges, Customer customer, VisitOutcome outcome, double now)
    {
        for (int i = 0; i < gauges.Length && outcome is VisitOutcome.Served; i++)
        {
            gauges[i].CountCompletion(now, customer.Class);
        }
    }

    private Visit NewVisit(Customer customer, VisitOutcome outcome, double now, double wait) => Visits!.Count < Limits.TracedVisits
        ? new()
        {
            Customer = customer.Number,
            Class = system.Classes[customer.Class],
            Station = customer.Node.Station.Name,
            Arrival = customer.Arrived,
            Start = outcome is VisitOutcome.Served ? Math.Clamp(customer.Started, customer.Arrived, Math.Max(now, customer.Arrived)) : null,
            Departure = Math.Max(now, customer.Arrived),
            Wait = wait,
            Outcome = outcome,
        }
        : throw new InvalidOperationException($"A trace holds at most {Digits.Count(Limits.TracedVisits)} visits. End the run sooner.");
}
