namespace QueueLab;

/// <summary>
/// The time average of a piecewise-constant level, such as a queue's length, or its value at one instant. Each stretch
/// counts for as long as it lies in the window, wherever it began. A throughput has a level of 0, and counts completions.
/// </summary>
internal sealed class TimeAverage(Probe probe, bool[]? groups) : Collector(probe, groups)
{
    // The level is so many times the number present, plus so many times the number in service.
    private readonly int perPresent = probe.Observable is Observable.InSystem or Observable.QueueLength ? 1 : 0;
    private readonly int perServing = probe.Observable switch
    {
        Observable.QueueLength => -1,
        Observable.Utilization => 1,
        _ => 0,
    };

    private readonly bool isInstant = probe.IsInstant;
    private readonly bool isShareOfDuty = probe.Observable is Observable.ServerShare;
    private readonly bool countsCompletions = probe.Observable is Observable.Throughput;

    private double level;
    private double onDuty;
    private double since;
    private bool isOpen;

    public void Restart()
    {
        level = 0;
        onDuty = 0;
        since = 0;
        isOpen = true;
    }

    public void CopyFrom(TimeAverage other)
    {
        level = other.level;
        onDuty = other.onDuty;
        since = other.since;
        isOpen = other.isOpen;
    }

    public void Change(double now, int group, int present, double serving)
    {
        double change = perPresent * present + perServing * serving;
        if (change != 0 && Covers(group))
        {
            CatchUp(now);
            level += change;
        }
    }

    /// <summary>For those who are served with another, and so neither wait nor keep a server busy.</summary>
    public void ChangePassengers(double now, int group, int change)
    {
        if (!isShareOfDuty)
        {
            Change(now, group, present: 0, change);
        }
    }

    /// <summary>For a level that a feature keeps.</summary>
    public void Change(double now, Observable observable, int group, int change)
    {
        if (observable.IsSameKind(Probe.Observable) && Covers(group))
        {
            CatchUp(now);
            level += change;
        }
    }

    public void SetLevel(double now, double value)
    {
        CatchUp(now);
        level = value;
    }

    public void ChangeDuty(double now, int servers)
    {
        CatchUp(now);
        onDuty += servers;
        level += Probe.Observable is Observable.OnDuty ? servers : 0;
    }

    public void CountCompletion(double now, int group)
    {
        if (countsCompletions && isOpen && now >= From && now < To && Covers(group))
        {
            Tally.Add(1, 0);
        }
    }

    public void CatchUp(double now)
    {
        if (!isOpen || now <= since)
        {
            return;
        }

        double length = double.MinNative(now, To) - double.MaxNative(since, From);
        since = now;
        if (isInstant && now > Ties.EndOfInstant(To))
        {
            Close(now);
        }
        else if (length > 0 && isShareOfDuty)
        {
            Tally.Add(level * length, onDuty * length);
        }
        else if (length > 0)
        {
            Tally.Observe(level, length);
        }
    }

    public void Close(double now)
    {
        CatchUp(now);
        if (isOpen && isInstant)
        {
            Tally.Observe(level);
        }

        isOpen = false;
    }
}
