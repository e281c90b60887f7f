using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A station where a customer can wait for a server together with servers elsewhere.</summary>
internal interface IJoinable
{
    /// <summary>Who is first in line, if a server is free. Only one who is <see cref="Stay.IsJoint"/> stays so.</summary>
    Stay? NextIfFree { get; }

    /// <summary>Gives such a one a free server.</summary>
    void StartJoint(Stay stay);
}

/// <summary>One line before identical servers.</summary>
internal sealed class LineStation<TLine> : ServingStation, IJoinable
    where TLine : struct, IWaitingLine<TLine>
{
    private readonly ServerPool servers;
    private readonly bool hasStories;

#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TLine line;
#pragma warning restore IDE0044

    public LineStation(StationSite site, TLine line)
        : base(site)
    {
        this.line = line;
        servers = Pools[0];
        hasStories = Run.Director is not null;
    }

    public override int Waiting => line.Count;

    public Stay? NextIfFree => line.Count > 0 && servers.HasFree ? line.First : null;

    public void StartJoint(Stay stay)
    {
        line.Remove(stay);
        stay.IsJoint = false;
        Start(stay);
        Refill();
    }

    public override void Restart()
    {
        line.Clear();
        base.Restart();
    }

    public override void CopyFrom(StationRun other)
    {
        base.CopyFrom(other);
        line.CopyFrom(((LineStation<TLine>)other).line);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Fire(int token)
    {
        var stay = Stays[token];
        Finish(stay, servers);
        Run.Route(stay, this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Release(Stay stay)
    {
        LeaveServer(stay, servers);
        base.Release(stay);
    }

    protected override void Join(Stay stay, bool mustDisplace)
    {
        if (TLine.IsRanked)
        {
            Rank(stay);
        }

        if (mustDisplace)
        {
            Displace(Outranked(stay.Class, stay.Rank)!, stay, servers);
        }
        else if (line.Count == 0 && servers.HasFree && !stay.IsJoint)
        {
            Start(stay);
            return;
        }
        else
        {
            line.Add(stay);
        }

        Dispatch();
    }

    protected override void TakeOutOfLine(Stay stay) => line.Remove(stay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Dispatch()
    {
        while (line.Count > 0 && servers.HasFree && !(hasStories && line.First.IsJoint))
        {
            Start(line.Take());
        }

        if (TLine.IsRanked && Preempts)
        {
            Preempt();
        }
    }

    protected override void PutBack(Stay stay) => PutBackIn(ref line, stay);

    protected override Stay? Outranked(int @class, double rank) => Outranked(servers, @class, rank);

    protected override int Unused(int @class) => servers.Unused;

    protected override int EverUnused(int @class) => servers.EverUnused;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Start(Stay stay) => Seat(stay, servers);

    private void Preempt()
    {
        while (line.Count > 0 && line.First is var next && Outranked(next.Class, next.Rank) is { } weakest)
        {
            Displace(weakest, line.Take(), servers);
        }
    }
}
