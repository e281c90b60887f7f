namespace QueueLab;

/// <summary>Its events are the ends of the wrap-ups after one class, each with the number of a server.</summary>
internal sealed class WrapUpBehaviour : ServerBehaviour, IRedraws
{
    private readonly VariateStream times;
    private readonly bool isMemoryless;
    private int underWay;

    public WrapUpBehaviour(WrapUp feature, GeneralStation station, ServerPool servers)
        : base(feature, station, servers)
    {
        times = Stream(WrapUp.Input);
        isMemoryless = feature.Time.IsExponential;
    }

    public override bool IsAtRest => underWay == 0;

    public override void Restart() => underWay = 0;

    public override void CopyFrom(Behaviour other) => underWay = ((WrapUpBehaviour)other).underWay;

    /// <summary>One of no time is none, so that a customer who comes straight back finds the server free.</summary>
    public override void Vacated(Server server, int @class)
    {
        if (@class == Class && times.Next() is > 0 and var time)
        {
            Servers.StartOwnTask(server);
            Count(1);
            Events.Schedule(Events.Now + time, EventPriority.ServerReady, this, server.Index);
        }
    }

    public double Redraw(PendingEvent pending, Redrawing redrawing) =>
        isMemoryless ? Events.Now + times.Next() : pending.Time;

    public override void Fire(int token)
    {
        Servers.EndOwnTask(Servers[token]);
        Count(-1);
        Station.Refill();
    }

    private void Count(int change)
    {
        underWay += change;
        Servers.Levels.Count(WrapUp.TimeShare, change);
    }
}
