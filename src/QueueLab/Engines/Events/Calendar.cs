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
internal abstract class Alarm : HeapItem
{
    public double Time { get; set; }

    public EventKind Kind { get; set; }

    public bool IsSet => Slot >= 0;

    public abstract void Ring();
}

/// <summary>The clock, and the alarms that are set.</summary>
internal sealed class Calendar
{
    /// <summary>Times this close, relative to their size, are one instant: 0.1 + 0.2 must tie with 0.3 in any unit.</summary>
    public const double Tie = 4e-15;

    private readonly Heap alarms = new();
    private long scheduled;

    public double Now { get; private set; }

    public Alarm? Next => Unsafe.As<Alarm>(alarms.First);

    /// <summary>Alarms of one kind at one instant ring in the order in which they were set, unless one is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Alarm alarm, double time, EventKind kind, long? order = null)
    {
        (alarm.Time, alarm.Kind) = (time, kind);
        alarms.Add(alarm, time * (1 + (int)kind * Tie), (long)kind << 56 | (order ?? ++scheduled));
    }

    public void Cancel(Alarm alarm)
    {
        if (alarm.IsSet)
        {
            alarms.Remove(alarm);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ring(Alarm next)
    {
        alarms.Remove(next);

        // Within a tie this may step back by some last bits. Holding the later time instead would let rounding errors add up until ties broke.
        Now = next.Time;
        next.Ring();
    }

    public void MoveTo(double time) => Now = double.MaxNative(time, Now);

    public void Clear()
    {
        alarms.Clear();
        (Now, scheduled) = (0, 0);
    }
}
