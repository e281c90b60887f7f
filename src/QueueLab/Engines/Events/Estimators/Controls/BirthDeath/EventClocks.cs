using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QueueLab;

/// <summary>The events of one kind since the last look, less those that were to be expected. Its mean is zero.</summary>
/// <param name="Count">Each counts 1.</param>
/// <param name="Weighted">Each counts by the mean time that its clock had left, less the usual.</param>
internal readonly record struct Surprise(double Count, double Weighted);

/// <summary>The running clocks of one kind of event: arrivals, completions or abandonments.</summary>
internal abstract class EventClocks
{
    /// <summary>The mean times that they had left at the last look, less the usual, in means.</summary>
    public double Excess { get; protected set; }

    /// <summary>Whether a look is worth its cost, after one more event of any kind.</summary>
    public abstract bool IsDue();

    public abstract void Restart();

    /// <param name="owner">The number of a stay.</param>
    /// <param name="now">The time.</param>
    /// <param name="length">Until it runs out. Nothing may have depended on that so far.</param>
    public virtual void Start(int owner, double now, double length)
    {
    }

    /// <summary>A clock is taken away before it has run out.</summary>
    public virtual void Stop(int owner, double now)
    {
    }

    public virtual void RanOut()
    {
    }

    /// <param name="now">The time.</param>
    /// <param name="running">How many there are from now on.</param>
    public abstract Surprise Look(double now, int running);
}

/// <summary>Exponential clocks, of which only the number matters.</summary>
internal sealed class MemorylessClocks(double rate) : EventClocks
{
    private int events;
    private double since;
    private double totalRate;

    public override bool IsDue() => true;

    public override void Restart()
    {
        events = 0;
        since = 0;
        totalRate = 0;
    }

    public override void RanOut() => events++;

    public override Surprise Look(double now, int running)
    {
        double surprise = events - totalRate * (now - since);
        events = 0;
        since = now;
        totalRate = running * rate;
        return new(surprise, 0);
    }
}

/// <summary>
/// Clocks of any law. Each is asked, cell by cell of its age, whether it ends there. Start and length are both rounded down,
/// so the answer comes before the event itself, and no weight that is set at a look can have seen it.
/// </summary>
internal sealed class AgeingClocks(HazardTable table) : EventClocks
{
    // A look costs a step for each clock, so there is one event between looks for every so many.
    public static int ClocksPerEvent = 24;

    private const int Gone = -1;

    private Clock[] running = new Clock[4];
    private int[] places = [];
    private int count;
    private int credit;

    // Of the clocks that have gone since the last look: their events, less their hazards, plus all hazards counted then.
    private Vector256<double> balance;

    public override bool IsDue()
    {
        credit += ClocksPerEvent;
        return credit >= count;
    }

    public override void Restart()
    {
        Array.Fill(places, Gone);
        count = 0;
        credit = 0;
        balance = default;
        Excess = 0;
    }

    public override void Start(int owner, double now, double length)
    {
        if (count == running.Length || owner >= places.Length)
        {
            Grow(owner);
        }

        long first = CellAt(now);
        running[count] = new(first, first + table.CellOf(length), owner);
        places[owner] = count++;
    }

    public override void Stop(int owner, double now)
    {
        if (owner < places.Length && places[owner] != Gone)
        {
            Remove(places[owner], CellAt(now));
        }
    }

    public override Surprise Look(double now, int running)
    {
        long cell = CellAt(now);
        var clocks = this.running;
        var hazards = table;
        var sums = Vector256<double>.Zero;
        for (int place = count - 1; place >= 0; place--)
        {
            ref var clock = ref clocks[place];
            if (clock.Last > cell)
            {
                sums += hazards[cell - clock.First];
            }
            else
            {
                Remove(place, cell);
            }
        }

        var surprise = balance - sums;
        balance = sums;
        credit = 0;
        Excess = sums[2];
        return new(surprise[0], surprise[1]);
    }

    private long CellAt(double time) => double.ConvertToIntegerNative<long>(time * table.PerCell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Remove(int place, long cell)
    {
        var clock = running[place];
        var entry = table[Math.Min(cell, clock.Last) - clock.First];
        balance += clock.Last <= cell ? Vector256.Create(1, entry[2], 0, 0) - entry : -entry;

        // A stay may have been given a new clock since this one ran out.
        var last = running[--count];
        running[place] = last;
        places[clock.Owner] = places[clock.Owner] == place ? Gone : places[clock.Owner];
        places[last.Owner] = places[last.Owner] == count ? place : places[last.Owner];
    }

    private void Grow(int owner)
    {
        Array.Resize(ref running, Math.Max(running.Length, 2 * count));
        if (owner >= places.Length)
        {
            places = [.. places, .. Enumerable.Repeat(Gone, owner + 1)];
        }
    }

    /// <summary>The cells of the run's time in which it starts and ends.</summary>
    private readonly record struct Clock(long First, long Last, int Owner);
}
