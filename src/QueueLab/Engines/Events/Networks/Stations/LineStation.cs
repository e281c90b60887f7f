using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>One line before identical servers.</summary>
internal sealed class LineStation<TLine> : ServingStation
    where TLine : struct, IWaitingLine<TLine>
{
    private readonly ServerPool servers;

#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TLine line;
#pragma warning restore IDE0044

    public LineStation(StationSite site, TLine line)
        : base(site)
    {
        this.line = line;
        servers = Pools[0];
    }

    public override int Waiting => line.Count;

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
        else if (line.Count == 0 && servers.HasFree)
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
        while (line.Count > 0 && servers.HasFree)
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
