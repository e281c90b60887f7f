using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The clock and the future event list of one run.</summary>
internal sealed class EventList
{
    /// <summary>The handle of no event.</summary>
    public const int None = -1;

    // Arrivals are half the events of a lone queue, and mostly have one source. Kept apart, they then need no sorting.
    private PendingEvents arrivals = new();
    private PendingEvents others = new();
    private EventTarget[] targets = new EventTarget[4];
    private int registered;
    private uint sequence;

    public double Now { get; private set; }

    public bool HasArrivals => arrivals.Count > 0;

    public bool IsEmpty => arrivals.Count + others.Count == 0;

    public bool ArrivalIsNext
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // Both are settled before either key is read, so that the keys stay in registers.
            arrivals.Settle();
            others.Settle();
            return arrivals.FirstKey < others.FirstKey;
        }
    }

    /// <summary>Infinite if no event is pending.</summary>
    public double NextTime
    {
        get
        {
            ref var next = ref ArrivalIsNext ? ref arrivals : ref others;
            return next.TryPeek(out var first) ? first.Time : double.PositiveInfinity;
        }
    }

    /// <summary>The times of the pending arrivals, but for the first.</summary>
    public IEnumerable<double> LaterArrivals => ArrivalIsNext ? arrivals.Later().Select(arrival => arrival.Time) : [];

    /// <summary>Gives a new target its id.</summary>
    public int Register(EventTarget target)
    {
        if (registered == targets.Length)
        {
            Array.Resize(ref targets, 2 * registered);
        }

        targets[registered] = target;
        return registered++;
    }

    /// <summary>Gives a handle for the event, which means nothing once it has fired or been cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Schedule(double time, int priority, EventTarget target, int token = 0) =>
        others.Add(time, priority, ++sequence, target.Id, token);

    /// <summary>Schedules an arrival from outside, which cannot be cancelled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ScheduleArrival(double time, int source, EventTarget target) =>
        arrivals.Add(time, Ties.ArrivalPriority, (uint)source, target.Id, token: 0);

    public double TimeOf(int handle) => others[handle].Time;

    /// <summary>Takes an event off the list, if the handle is of one, and gives the handle to keep in its place.</summary>
    public int Cancel(int handle)
    {
        if (handle != None)
        {
            others.Remove(handle);
        }

        return None;
    }

    /// <summary>
    /// Fires the next arrival, unless it is later than a time. <see cref="ArrivalIsNext"/> must just have held.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EventTarget? FireArrival(double latest) => Fire(ref arrivals, latest);

    /// <summary>The same for when <see cref="ArrivalIsNext"/> has just failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EventTarget? FireOther(double latest) => Fire(ref others, latest);

    public EventTarget TargetOf(PendingEvent pending) => targets[pending.Target];

    /// <summary>Gives each pending event the time that a function finds for it. Handles stay as they are.</summary>
    public void Retime(Func<PendingEvent, double> newTime)
    {
        arrivals.Retime(newTime);
        others.Retime(newTime);
    }

    public void MoveTo(double time) => Now = double.MaxNative(time, Now);

    /// <summary>No more come from outside.</summary>
    public void ClearArrivals() => arrivals.Clear();

    public void Clear()
    {
        arrivals.Clear();
        others.Clear();
        Now = 0;
        sequence = 0;
    }

    /// <summary>
    /// Takes the clock and the events of a list whose targets were registered in the same order. Handles carry over.
    /// </summary>
    public void CopyFrom(EventList other)
    {
        arrivals.CopyFrom(other.arrivals);
        others.CopyFrom(other.others);
        Now = other.Now;
        sequence = other.sequence;
    }

    /// <summary>Gives the event's target, or null if there was none to fire.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EventTarget? Fire(ref PendingEvents pending, double latest)
    {
        if (!pending.TryPeek(out var next) || next.Time > latest)
        {
            return null;
        }

        pending.RemoveFirst();

        // Within a tie this may step back by some last bits. Holding the later time would let rounding add up until ties broke.
        Now = next.Time;
        var target = targets[next.Target];
        target.Fire(next.Token);
        return target;
    }
}
