namespace QueueLab;

/// <summary>
/// Its events are the ends of set-ups, each with the number of a server. A server that is off or setting up is withdrawn
/// from the pool.
/// </summary>
internal sealed class SetupBehaviour : ServerBehaviour, IRedraws
{
    private readonly VariateStream times;
    private readonly bool isMemoryless;
    private readonly List<int> off = [];

    // In the order in which they began.
    private readonly List<int> settingUp = [];

    // For each server that is setting up, the handle of the end.
    private readonly int[] ends;

    public SetupBehaviour(Setup setup, GeneralStation station, ServerPool servers)
        : base(setup, station, servers)
    {
        times = Stream(Setup.Input);
        isMemoryless = setup.Time.IsExponential;
        servers.MakeAll();
        ends = new int[servers.Size];
    }

    public override bool IsAtRest => settingUp.Count == 0;

    public override bool Settles => true;

    public override void Restart()
    {
        off.Clear();
        settingUp.Clear();
        SwitchOffIdle();
    }

    public override void CopyFrom(Behaviour other)
    {
        var original = (SetupBehaviour)other;
        off.CopyFrom(original.off);
        settingUp.CopyFrom(original.settingUp);
        original.ends.CopyTo(ends, 0);
    }

    public override void Settled()
    {
        SwitchOffIdle();
        int needed = Math.Min(Station.Demand(Servers), Servers.Unused);
        while (settingUp.Count > needed)
        {
            Abort(settingUp[^1]);
        }

        for (int place = off.Count - 1; place >= 0 && settingUp.Count < needed; place--)
        {
            // With a second withdrawal it is down as well.
            if (Servers[off[place]].Withdrawals == 1)
            {
                Begin(off[place]);
                off.RemoveAt(place);
            }
        }
    }

    public override void ServerLost(Server server)
    {
        if (settingUp.Contains(server.Index))
        {
            Abort(server.Index);
        }
    }

    public double Redraw(PendingEvent pending, Redrawing redrawing) =>
        isMemoryless ? Events.Now + times.Next() : pending.Time;

    public override void Fire(int token)
    {
        End(token);
        Servers.Restore(Servers[token]);
        Station.Refill();
    }

    private void SwitchOffIdle()
    {
        while (Servers.NextIdle is { } idle)
        {
            Servers.Withdraw(idle);
            off.Add(idle.Index);
        }
    }

    private void Begin(int server)
    {
        ends[server] = Events.Schedule(Events.Now + times.Next(), EventPriority.ServerReady, this, server);
        settingUp.Add(server);
        Servers.Levels.Count(Setup.TimeShare, 1);
    }

    private void End(int server)
    {
        settingUp.Remove(server);
        Servers.Levels.Count(Setup.TimeShare, -1);
    }

    private void Abort(int server)
    {
        Events.Cancel(ends[server]);
        End(server);
        off.Add(server);
    }
}
