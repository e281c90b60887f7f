using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// The fast path: customers wait for a fixed number of servers, and nothing else happens. It has no behaviours, only counts
/// its servers, and calls the controls directly, since they are on by default.
/// </summary>
internal sealed class SimpleStation<TLine> : StationRun
    where TLine : struct, IWaitingLine<TLine>
{
    private readonly int servers;
    private readonly Workload? workload;
    private readonly bool showsSizes;

#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TLine line;
#pragma warning restore IDE0044

    private int held;

    public SimpleStation(StationSite site, TLine line)
        : base(site)
    {
        this.line = line;
        servers = Station.MostServers;
        workload = Run.Workload;
        showsSizes = workload is not null && !Rule.IsBlindToSize;
    }

    public override int OnDuty => servers;

    public override int Waiting => line.Count;

    public override bool IsStuck => HeldBack == Math.Min(Present, servers);

    public override bool IsAtRest => true;

    public override bool IsFullFor(int @class) => false;

    public override bool StaysFullFor(int @class) => false;

    public override void Restart()
    {
        base.Restart();
        line.Clear();
        held = 0;
    }

    public override void CopyFrom(StationRun other)
    {
        base.CopyFrom(other);
        var original = (SimpleStation<TLine>)other;
        line.CopyFrom(original.line);
        held = original.held;
    }

    // Kept whole: inlined into the loop, it uses up the budget for inlining its own parts.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Fire(int token)
    {
        var stay = Stays[token];
        stay.Completion = EventList.None;
        workload?.Finished(stay);
        Run.Route(stay, this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Release(Stay stay)
    {
        held--;
        Present--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Refill()
    {
        if (line.Count > 0 && held < servers)
        {
            Start(line.Take());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool Admit(Stay stay, bool keepsPlace)
    {
        Present++;
        if (TLine.IsRanked)
        {
            if (showsSizes)
            {
                workload!.SeeSize(stay);
            }

            Rank(stay);
        }

        // A server is free while others wait only as a customer comes straight back, and Refill then follows.
        if (held < servers && line.Count == 0)
        {
            Clearings++;
            Start(stay);
        }
        else
        {
            line.Add(stay);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(Stay stay)
    {
        ScheduleCompletion(stay, stay.Size);
        held++;
        stay.Started = Events.Now;
        workload?.Started(stay, isFirst: true);
    }
}
