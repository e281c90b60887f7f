namespace QueueLab;

/// <summary>Its events are the ends of vacations, each with the number of a server.</summary>
internal sealed class VacationBehaviour : ServerBehaviour, IRedraws
{
    // The token of the event after time 0's arrivals. Until then nobody leaves, so those who start present are served.
    private const int Opening = -1;

    private readonly VariateStream times;
    private readonly bool isMemoryless;
    private bool hasOpened;
    private int away;

    public VacationBehaviour(Vacations feature, GeneralStation station, ServerPool servers)
        : base(feature, station, servers, isBackground: true)
    {
        times = Stream(Vacations.Input);
        isMemoryless = feature.Time.IsExponential;
        servers.MakeAll();
    }

    public override bool IsAtRest => away == Servers.Size;

    public override bool Settles => true;

    public override IEnumerable<(InputKind Kind, double Left)> BackgroundClocks => Enumerable.Range(0, Servers.Size)
        .Select(server => (Vacations.Input, Events.TimeOf(Servers[server].TaskEnd) - Events.Now));

    public override void Restart()
    {
        hasOpened = false;
        away = 0;

        // At exactly 0, an event of any priority would go before the arrivals.
        Events.Schedule(double.Epsilon, EventPriority.AfterArrivals, this, Opening);
    }

    public override void CopyFrom(Behaviour other)
    {
        var original = (VacationBehaviour)other;
        hasOpened = original.hasOpened;
        away = original.away;
    }

    public override void Settled()
    {
        while (hasOpened && Servers.HasFree)
        {
            var server = Servers.NextIdle!;
            Servers.StartOwnTask(server);
            Count(1);
            server.TaskEnd = Events.Schedule(Events.Now + times.Next(), EventPriority.ServerReady, this, server.Index);
        }
    }

    public double Redraw(PendingEvent pending, Redrawing redrawing) =>
        isMemoryless && pending.Token != Opening ? Events.Now + times.Next() : pending.Time;

    public override void Fire(int token)
    {
        if (token == Opening)
        {
            hasOpened = true;
        }
        else
        {
            Servers[token].TaskEnd = EventList.None;
            Servers.EndOwnTask(Servers[token]);
            Count(-1);
        }

        Station.Refill();
    }

    private void Count(int change)
    {
        away += change;
        Servers.Levels.Count(Vacations.TimeShare, change);
    }
}
