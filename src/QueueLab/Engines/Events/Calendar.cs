using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The order of events at one instant.</summary>
internal enum EventKind
{
    Shift,
    Repair,
    Completion,
    Failure,
    Abandonment,
    Arrival,
}

/// <summary>Something that is due at a time.</summary>
internal abstract class Alarm
{
    protected Alarm(Calendar calendar) => Id = calendar.Enrol(this);

    /// <summary>Stands for it in heaps and lines. Storing a reference instead would call the garbage collector's write barrier.</summary>
    public int Id { get; }

    /// <summary>Its leaf in the calendar, or -1.</summary>
    public int Leaf { get; set; } = -1;

    public double Time { get; set; }

    public EventKind Kind { get; set; }

    public bool IsSet => Leaf >= 0;

    public abstract void Ring();
}

/// <summary>The clock, all of a run's alarms by their ids, and the order of those that are set.</summary>
internal sealed class Calendar
{
    /// <summary>Times this close, relative to their size, are one instant: 0.1 + 0.2 must tie with 0.3 in any unit.</summary>
    public const double Tie = 4e-15;

    // Arrivals are half the events of a lone queue, and mostly have one source. Kept apart, they then need no sorting.
    private Heap arrivals = new(), others = new();
    private Alarm[] alarms = new Alarm[16];
    private int enrolled;
    private uint scheduled;

    public double Now { get; private set; }

    public Alarm? Next => ArrivalIsNext ? NextArrival : NextOther;

    /// <summary>At one instant, arrivals come last.</summary>
    public bool ArrivalIsNext
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => arrivals.First.Key < others.First.Key;
    }

    /// <summary>For when <see cref="ArrivalIsNext"/> has just said so.</summary>
    public Alarm NextArrival => alarms[arrivals.Root.Id];

    /// <summary>For when <see cref="ArrivalIsNext"/> has just said not.</summary>
    public Alarm? NextOther => others.Root.Id is var id && (uint)id < (uint)alarms.Length ? alarms[id] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Customer Customer(int id) => Unsafe.As<Customer>(alarms[id]);

    /// <summary>Gives a new alarm its id.</summary>
    public int Enrol(Alarm alarm)
    {
        if (enrolled == alarms.Length)
        {
            Array.Resize(ref alarms, 2 * enrolled);
        }

        alarms[enrolled] = alarm;
        return enrolled++;
    }

    /// <summary>Sets an alarm other than an arrival. Those of one kind at one instant ring in the order in which they were set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Alarm alarm, double time, EventKind kind) => Set(ref others, alarm, time, kind, ++scheduled);

    /// <summary>Arrivals at one instant ring in the order of their sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetArrival(Alarm alarm, double time, int source) => Set(ref arrivals, alarm, time, EventKind.Arrival, (uint)source);

    public void Cancel(Alarm alarm)
    {
        if (alarm.IsSet)
        {
            HeapFor(alarm.Kind).Remove(alarm.Leaf);
            alarm.Leaf = -1;
        }
    }

    /// <summary>Takes off the alarm that is next, and moves the clock to it. The caller often knows its kind without looking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reach(Alarm next, EventKind kind)
    {
        HeapFor(kind).RemoveFirst(next.Leaf);
        next.Leaf = -1;

        // Within a tie this may step back by some last bits. Holding the later time instead would let rounding errors add up until ties broke.
        Now = next.Time;
    }

    public void MoveTo(double time) => Now = double.MaxNative(time, Now);

    public void Clear()
    {
        while (Next is { } alarm)
        {
            Cancel(alarm);
        }

        (Now, scheduled) = (0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref Heap heap, Alarm alarm, double time, EventKind kind, uint turn)
    {
        (alarm.Time, alarm.Kind) = (time, kind);
        alarm.Leaf = heap.Add(Entry.Of(time * (1 + (int)kind * Tie), turn, alarm.Id, (int)kind));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Heap HeapFor(EventKind kind) => ref kind is EventKind.Arrival ? ref arrivals : ref others;
}
