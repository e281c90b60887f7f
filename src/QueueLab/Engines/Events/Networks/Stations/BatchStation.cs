using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A station that may be left waiting for a batch to fill.</summary>
internal interface IGathersBatches
{
    /// <summary>Those in line who are too few for a batch.</summary>
    int TooFew { get; }

    /// <summary>Starts a batch of those, as soon as a server is free.</summary>
    void StartShort();
}

/// <summary>
/// Service in batches. A batch's first member leads it: the server, the events and any interruption are theirs, and the
/// others are linked behind them.
/// </summary>
internal sealed class BatchStation<TLine> : ServingStation, IGathersBatches
    where TLine : struct, IWaitingLine<TLine>
{
    private readonly ServerPool servers;
    private readonly int least;
    private readonly int most;
    private readonly ValueAverage[] averages;

#pragma warning disable IDE0044 // A readonly struct would be copied by every call that changes it.
    private TLine line;
#pragma warning restore IDE0044

    // Batches that a breakdown has put back stay together. Their leaders are first in line.
    private int interrupted;
    private int interruptedFollowers;
    private bool startsShort;

    public BatchStation(StationSite site, BatchService batches, TLine line)
        : base(site)
    {
        this.line = line;
        servers = Pools[0];
        least = batches.Least;
        most = batches.Most;
        averages = Run.Recorder.BatchAveragesAt(Index);
    }

    public override int Waiting => line.Count + interruptedFollowers;

    public int TooFew => Unbatched < Needed ? Unbatched : 0;

    private int Unbatched => line.Count - interrupted;

    private int Needed => startsShort ? 1 : least;

    public override void Restart()
    {
        line.Clear();
        interrupted = 0;
        interruptedFollowers = 0;
        startsShort = false;
        base.Restart();
    }

    public override void CopyFrom(StationRun other)
    {
        base.CopyFrom(other);
        var original = (BatchStation<TLine>)other;
        line.CopyFrom(original.line);
        interrupted = original.interrupted;
        interruptedFollowers = original.interruptedFollowers;
        startsShort = original.startsShort;
    }

    public void StartShort()
    {
        startsShort = true;
        Refill();
    }

    public override bool Withdraw(Stay stay) => !stay.HasStarted && base.Withdraw(stay);

    public override int Demand(ServerPool pool) => interrupted + Unbatched / most + (Unbatched % most >= Needed ? 1 : 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Fire(int token)
    {
        var leader = Stays[token];
        Finish(leader, servers);
        servers[leader.Server].Holder = Server.FinishedBatch;
        double serviceTime = leader.ServiceTime;
        for (int next = leader.NextInBatch; next != Stay.Nobody; next = Stays[next].NextInBatch)
        {
            Stays[next].ServiceTime = serviceTime;
            Levels.CountPassenger(Stays[next], -1);
        }

        // One who comes straight back may join a new batch, so the link is read first.
        for (int next = token; next != Stay.Nobody;)
        {
            var member = Stays[next];
            next = member.NextInBatch;
            Run.Route(member, this);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Release(Stay stay)
    {
        if (stay.Server != Stay.NoServer && Unseat(stay, servers) is var server && --server.Members == 0)
        {
            Vacate(servers, server, server.Class);
        }

        base.Release(stay);
    }

    protected override void Join(Stay stay, bool mustDisplace)
    {
        if (TLine.IsRanked)
        {
            Rank(stay);
        }

        line.Add(stay);
        Dispatch();
    }

    protected override void TakeOutOfLine(Stay stay) => line.Remove(stay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Dispatch()
    {
        while (servers.HasFree && (interrupted > 0 || line.Count >= Needed))
        {
            StartBatch();
        }
    }

    protected override void PutBack(Stay leader)
    {
        for (int next = leader.NextInBatch; next != Stay.Nobody; next = Stays[next].NextInBatch)
        {
            Unseat(Stays[next], servers);
            Levels.CountPassenger(Stays[next], -1);
            interruptedFollowers++;
            foreach (var observer in Observers)
            {
                observer.Interrupted(Stays[next]);
            }
        }

        interrupted++;
        PutBackIn(ref line, leader);
    }

    protected override Stay? Outranked(int @class, double rank) => null;

    /// <summary>A server has a place only for the arrival who fills a batch.</summary>
    protected override int Unused(int @class) => Unbatched + 1 >= Needed ? servers.Unused : 0;

    protected override int EverUnused(int @class) => Unbatched + 1 >= least ? servers.EverUnused : 0;

    protected override bool NoneInLineCanStart() =>
        !MayChangeClass() && (servers.EverUnused == 0 || (Demand(servers) == 0 && IsAtCapacity && !Run.System.End.Exists));

    private void StartBatch()
    {
        var leader = line.Take();
        bool resumes = leader.HasStarted;
        if (resumes)
        {
            interrupted--;
        }
        else
        {
            Gather(leader);
        }

        Seat(leader, servers);
        var server = servers[leader.Server];
        server.Class = leader.Class;
        server.Members = 1;
        for (int next = leader.NextInBatch; next != Stay.Nobody; next = Stays[next].NextInBatch)
        {
            var follower = Stays[next];
            follower.Server = leader.Server;
            ClassLimits?.CountAtServers(follower, 1);
            Levels.CountPassenger(follower, 1);
            server.Members++;
            foreach (var observer in Observers)
            {
                observer.Started(follower, isFirst: !resumes);
            }
        }

        interruptedFollowers -= resumes ? server.Members - 1 : 0;
    }

    private void Gather(Stay leader)
    {
        int size = Math.Min(most, line.Count + 1);
        var last = leader;
        for (int member = 1; member < size; member++)
        {
            var follower = line.Take();
            CancelTimers(follower);
            follower.Started = Events.Now;
            last.NextInBatch = follower.Index;
            last = follower;
        }

        last.NextInBatch = Stay.Nobody;
        startsShort = false;
        foreach (var average in averages)
        {
            average.Observe(Events.Now, size);
        }
    }
}
