namespace QueueLab;

/// <summary>Processor sharing: all who are let in are served at once. Past a limit, the rest stand in line.</summary>
internal sealed class SharingStation : GeneralStation
{
    // Each group's part of the busy servers is a multiple of one over this, so that the parts add up exactly.
    private const double Grain = 1 << 30;

    // Weights outside these would leave the range of a double as they are summed and divided.
    private const double LeastWeight = 1e-100;
    private const double MostWeight = 1e100;

    private readonly ServerPool servers;
    private readonly SharingTerms? terms;
    private readonly int limit;
    private readonly Speed? speed;
    private readonly Shares shares;

    // Those who came while no server could work.
    private readonly List<int> unstarted = [];
    private readonly double[] serversOfGroup;
    private FirstComeLine line;
    private Progress progress;

    public SharingStation(StationSite site)
        : base(site)
    {
        servers = Pools[0];
        terms = Station.Find<SharingTerms>();
        limit = terms?.Limit ?? int.MaxValue;
        speed = Station.Find<Speed>();
        shares = new(Run.System.Classes.Length, Run.Recorder.Groups);
        serversOfGroup = new double[Run.Recorder.Groups];
        line = new(Stays);
    }

    public override int Waiting => line.Count;

    /// <summary>With no limit, those present beyond the servers take the room's places.</summary>
    protected override int Unseated => IsLimited ? line.Count : Present;

    private bool IsLimited => limit < int.MaxValue;

    public override void Restart()
    {
        shares.Clear();
        line.Clear();
        unstarted.Clear();
        Array.Clear(serversOfGroup);
        progress = new() { Completion = EventList.None, Speed = 1 };
        base.Restart();
    }

    public override void CopyFrom(StationRun other)
    {
        base.CopyFrom(other);
        var original = (SharingStation)other;
        shares.CopyFrom(original.shares);
        line.CopyFrom(original.line);
        unstarted.CopyFrom(original.unstarted);
        original.serversOfGroup.CopyTo(serversOfGroup, 0);
        progress = original.progress;
    }

    public override void Fire(int token)
    {
        var stay = Stays[token];
        progress.Completion = EventList.None;
        CatchUp();
        if (speed is not null)
        {
            stay.ServiceTime = shares.Of(stay).ServerTime - stay.Resumed;
        }

        shares.Remove(stay);
        Dispatch();
        Run.Route(stay, this);
    }

    public override bool Withdraw(Stay stay)
    {
        stay.ServiceTime = 0;
        if (stay.Server == Stay.NoServer)
        {
            line.Remove(stay);
            CancelTimers(stay);
            return true;
        }

        CatchUp();
        stay.ServiceTime = shares.Of(stay).ServerTime - stay.Resumed;
        shares.Remove(stay);
        unstarted.Remove(stay.Index);
        return true;
    }

    public override void Release(Stay stay)
    {
        if (stay.Server != Stay.NoServer)
        {
            stay.Server = Stay.NoServer;
            ClassLimits?.CountAtServers(stay, -1);
        }

        base.Release(stay);
    }

    protected override void Join(Stay stay, bool mustDisplace)
    {
        line.Add(stay);
        Dispatch();
    }

    protected override void TakeOutOfLine(Stay stay) => line.Remove(stay);

    protected override void Interrupt(ServerPool pool, Server server) => Dispatch();

    protected override int Unused(int @class) => IsLimited ? limit - (Present - line.Count) : servers.OnDuty;

    protected override int EverUnused(int @class) => IsLimited ? limit - HeldBack : servers.MostOnDuty;

    /// <summary>Lets in those who can start, works out the new speeds, and from them the next completion.</summary>
    protected override void Dispatch()
    {
        CatchUp();
        progress.Completion = Events.Cancel(progress.Completion);
        while (line.Count > 0 && Present - line.Count < limit)
        {
            LetIn(line.Take());
        }

        int busy = Math.Min(shares.Count, Math.Min(servers.OnDuty, servers.Available));
        foreach (var observer in Observers)
        {
            observer.SharingChanged(Index, busy - progress.Busy);
        }

        progress.Busy = busy;
        shares.Divide(busy);
        if (busy > 0)
        {
            progress.Speed = speed?.At(Present, Station) ?? 1;
            ScheduleNext();
        }

        if (Levels.AreObserved)
        {
            CountServersByGroup();
        }
    }

    private void LetIn(Stay stay)
    {
        CancelTimers(stay);
        ClassLimits?.CountAtServers(stay, 1);

        // They have no server of their own, but they are no longer in line.
        stay.Server = 0;
        double weight = terms?.Weight is { } weigh ? RequireWeight(weigh(JobOf(stay))) : 1;
        shares.Add(stay, weight, terms is { IsPerClass: true } ? stay.Class : null, ++progress.Tickets);
        unstarted.Add(stay.Index);
    }

    private double RequireWeight(double weight) => weight is >= LeastWeight and <= MostWeight
        ? weight
        : throw Refusal.Operation(
            $"{Station.Title} got a weight of {Digits.Given(weight)} from its rule. Give every job a finite weight above 0.");

    private void ScheduleNext()
    {
        double soonest = double.PositiveInfinity;
        int next = 0;
        foreach (var share in shares.InUse)
        {
            var first = share.First;
            double time = Math.Max(0, first.Key - share.Attained) / share.Part;
            next = time < soonest ? first.Id : next;
            soonest = time < soonest ? time : soonest;
        }

        progress.Completion = Events.Schedule(Events.Now + soonest / progress.Speed, EventPriority.Completion, this, next);
        foreach (int stay in unstarted)
        {
            Stays[stay].Started = Events.Now;
            foreach (var observer in Observers)
            {
                observer.StartedSharing(Stays[stay]);
            }
        }

        unstarted.Clear();
    }

    private void CatchUp()
    {
        foreach (var share in shares.InUse)
        {
            share.Advance(Events.Now - progress.Since, progress.Speed);
        }

        progress.Since = Events.Now;
    }

    private void CountServersByGroup()
    {
        double soFar = 0;
        double before = 0;
        for (int group = 0; group < serversOfGroup.Length; group++)
        {
            foreach (var share in shares.InUse)
            {
                soFar += share.Members[group] * share.Part;
            }

            double rounded = Math.Round(soFar * Grain) / Grain;
            double own = rounded - before;
            Levels.CountServing(group, own - serversOfGroup[group]);
            serversOfGroup[group] = own;
            before = rounded;
        }
    }

    private struct Progress
    {
        /// <summary>When the attained service was last brought up to date.</summary>
        public double Since;

        /// <summary>Of each server.</summary>
        public double Speed;

        public int Busy;

        public uint Tickets;

        /// <summary>The handle of the next completion.</summary>
        public int Completion;
    }
}
