using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Values = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>What those in a first-come line are expected to add, and how an event would change that.</summary>
/// <param name="Expected">As they stand.</param>
/// <param name="OfCompletion">The change if all move up by a place.</param>
/// <param name="OfAbandonment">The mean change if one of them abandons, all being equally likely to.</param>
internal readonly record struct LineProspects(Values Expected, Values OfCompletion, Values OfAbandonment);

/// <summary>When those in a first-come line arrived, from its head on. Times are in mean service times.</summary>
internal sealed class WaitingTimes
{
    // The places of those who have gone are given back once there are so many, and they are half of all.
    private const int LeastGone = 64;

    private readonly List<double> arrivals = [];
    private int gone;

    public void Clear()
    {
        arrivals.Clear();
        gone = 0;
    }

    public void Join(double now) => arrivals.Add(now);

    public void TakeFirst()
    {
        gone++;
        if (gone >= LeastGone && 2 * gone >= arrivals.Count)
        {
            arrivals.RemoveRange(0, gone);
            gone = 0;
        }
    }

    /// <summary>Takes out one who abandons, and gives how far the change is from the mean over all who might have.</summary>
    public Values Abandon(double arrived, LineValues values, double now)
    {
        int index = arrivals.BinarySearch(gone, arrivals.Count - gone, arrived, comparer: null);
        var before = Prospects(values, now);
        bool areAllFollowed = arrivals.Count - gone <= values.LastPlace;
        arrivals.RemoveAt(index);
        var change = Prospects(values, now).Expected + values.OfAbandoning(values.CellOf(now - arrived)) - before.Expected;
        return areAllFollowed ? change - before.OfAbandonment : Values.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineProspects Prospects(LineValues values, double now)
    {
        var line = CollectionsMarshal.AsSpan(arrivals)[gone..];
        int count = Math.Min(line.Length, values.LastPlace);
        var expected = Values.Zero;
        var advances = Values.Zero;
        var departures = Values.Zero;

        // From the tail on, so that the advances so far are those that one who leaves would cause.
        for (int place = count; place > 0; place--)
        {
            int cell = values.CellOf(now - line[place - 1]);
            var own = values.At(place, cell);
            expected += own;
            departures += advances + values.OfAbandoning(cell);
            advances += values.At(place - 1, cell) - own;
        }

        return count == 0 ? default : new(expected, advances, (departures - expected) * (1.0 / count));
    }
}
