using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>The time averages that one station, pool or orbit must tell of each change in its counts.</summary>
internal readonly struct Levels(EventList clock, TimeAverage[] averages)
{
    public bool AreObserved => averages.Length > 0;

    /// <summary>Changes the number of a group who are present, and the number of servers at work on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(Stay stay, int present, double serving)
    {
        foreach (var average in averages)
        {
            average.Change(clock.Now, stay.Group, present, serving);
        }
    }

    /// <inheritdoc cref="Count(Stay, int, double)"/>
    public void CountServing(int group, double serving)
    {
        foreach (var average in averages)
        {
            average.Change(clock.Now, group, present: 0, serving);
        }
    }

    /// <summary>Someone starts or stops being served by a server that is counted already, as in a batch.</summary>
    public void CountPassenger(Stay stay, int change)
    {
        foreach (var average in averages)
        {
            average.ChangePassengers(clock.Now, stay.Group, change);
        }
    }

    /// <summary>Changes the level of something that a feature has declared as observable.</summary>
    public void Count(Observable observable, int change, int group = 0)
    {
        foreach (var average in averages)
        {
            average.Change(clock.Now, observable, group, change);
        }
    }

    public void CountDuty(int change)
    {
        foreach (var average in averages)
        {
            average.ChangeDuty(clock.Now, change);
        }
    }
}
