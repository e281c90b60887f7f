using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// One run of a first-come network. A customer's departure from a station is known on their arrival, so they are taken
/// through station after station at once. They are held only where others may yet come before them.
/// </summary>
internal sealed class RecursionRun
{
    // The walks between two looks at the token. Each meets a station at most once, so they take milliseconds at most.
    private const int WalksPerBurst = 256;

    // The clock restarts after so many arrivals, and so many more for each time that has to be moved back.
    private const int LeastBetweenRestarts = 4096;
    private const int BetweenRestartsPerTime = 16;

    private readonly FreeTimes?[] shared;
    private readonly SegmentRun[] segments;
    private readonly SegmentRun[] byLeg;
    private readonly SegmentRun[] entrances;
    private readonly NextArrivals next;
    private readonly HeldCustomers held = new();
    private readonly RecursionProbes probes;
    private readonly Tally[] tallies;
    private long nextRestart = LeastBetweenRestarts;
    private double lastReport;

    // How far the clock ran before its last restart. Rounding from then is still in the times.
    private double lastSpan;

    public RecursionRun(
        FirstComeNetwork network, RecursionProbes probes, BacklogPlan? plan, StreamKey key, Tally[] tallies)
    {
        this.probes = probes;
        this.tallies = tallies;
        lastSpan = LeastBetweenRestarts / network.Traffic.ArrivalRate;
        shared = new FreeTimes?[network.System.Stations.Length];
        byLeg = new SegmentRun[network.Legs.Count];
        segments = [.. network.Segments.Select(segment => NewSegment(network, segment, key))];
        foreach (var segment in segments)
        {
            int[] targets = [.. network.Legs[segment.LastLeg].Targets, Leg.Exit];
            segment.Ways = Array.ConvertAll(targets, target => target == Leg.Exit ? null : byLeg[target]);
        }

        probes.Attach(byLeg, tallies);
        entrances = Array.ConvertAll(network.Entrances, leg => byLeg[leg]);
        Controls = plan is null ? null : new(plan);
        next = new(network, key);
        for (int source = 0; source < next.Count; source++)
        {
            double gap = next.DrawGap(source);
            Controls?.AddGap(source, gap);
        }
    }

    public long Arrivals { get; private set; }

    public BacklogControls? Controls { get; }

    /// <summary>Goes on past a count of arrivals to the instant of the next one. False means cancelled.</summary>
    public bool Continue(long arrivals, CancellationToken token)
    {
        bool gotThere = false;
        while (!gotThere && !token.IsCancellationRequested)
        {
            bool isBeforeArrival = Burst(Math.Min(arrivals, nextRestart));
            Controls?.EndBurst();
            if (isBeforeArrival && Arrivals == nextRestart)
            {
                RestartClock();
            }

            gotThere = isBeforeArrival && Arrivals == arrivals;
        }

        probes.Report(byLeg, next.FirstTime - lastReport, tallies);
        lastReport = next.FirstTime;
        foreach (var segment in segments)
        {
            segment.ClearSums();
        }

        return gotThere;
    }

    private SegmentRun NewSegment(FirstComeNetwork network, Segment segment, StreamKey key)
    {
        var first = network.Legs[segment.First];
        var servers = first.HasOwnServer ? null : shared[first.At.Station] ??= new(first.Station);
        var run = new SegmentRun(network, segment, servers, key);
        byLeg.AsSpan(segment.First..segment.End).Fill(run);
        return run;
    }

    /// <summary>Whether it has reached the count of arrivals, and the instant of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Burst(long arrivals)
    {
        for (int walks = 0; walks < WalksPerBurst; walks++)
        {
            if (held.FirstTime <= next.FirstTime)
            {
                Resume();
            }
            else if (Arrivals < arrivals)
            {
                Admit();
            }
            else
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The next gap comes last, so that its controls know of any server that was found idle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit()
    {
        int source = next.FirstSource;
        var progress = new Progress(next.FirstTime, Waited: 0, Served: 0);
        Arrivals++;
        entrances[source].Entries++;
        Walk(entrances[source], ref progress);
        double gap = next.DrawGap(source);
        Controls?.AddGap(source, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resume()
    {
        var (progress, leg, isServed) = held.TakeFirst();
        Walk(isServed ? Route(byLeg[leg], progress) : byLeg[leg], ref progress);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Walk(SegmentRun? segment, ref Progress progress)
    {
        while (segment is not null)
        {
            segment = Visit(segment, ref progress);
        }
    }

    /// <summary>Takes a customer through a segment, and gives the next; null if they leave, or must be held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SegmentRun? Visit(SegmentRun segment, ref Progress progress)
    {
        segment.Serve(ref progress, Ties.Rounding(lastSpan + progress.Time));
        Controls?.AddServices(segment.FirstLeg, segment.Legs);
        if (segment.OfVisits.Length > 0)
        {
            RecursionProbes.ObserveVisits(segment);
        }

        if (segment.Reorders)
        {
            held.Add(progress, segment.LastLeg, isServed: true);
            return null;
        }

        var onward = Route(segment, progress);
        if (onward is { IsMerge: true })
        {
            held.Add(progress, onward.FirstLeg, isServed: false);
            return null;
        }

        return onward;
    }

    /// <summary>The next segment of one who has been served; null if their journey ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SegmentRun? Route(SegmentRun segment, in Progress progress)
    {
        int way = 0;
        if (segment.HasChoice)
        {
            way = segment.DrawWay();
            Controls?.AddWay(segment.LastLeg, way);
        }

        var onward = segment.Ways[way];
        if (segment.OfJourneys.Length > 0 && onward is null)
        {
            RecursionProbes.ObserveJourney(segment, progress);
        }

        return onward;
    }

    /// <summary>Keeps the clock from losing digits. It goes by the arrivals, so no pause changes the path.</summary>
    private void RestartClock()
    {
        double shift = next.FirstTime;
        lastSpan = shift;
        lastReport -= shift;
        next.MoveBack(shift);
        held.MoveBack(shift);
        foreach (var segment in segments)
        {
            segment.MoveBack(shift);
        }

        long times = next.Count + held.Capacity + byLeg.Length;
        foreach (var servers in shared)
        {
            servers?.MoveBack(shift);
            times += servers?.Count ?? 0;
        }

        nextRestart += LeastBetweenRestarts + BetweenRestartsPerTime * times;
    }
}
