namespace QueueLab;

/// <summary>Its events are the ends of one class's patience, each with the number of a stay.</summary>
internal sealed class PatienceBehaviour : CustomerBehaviour, IRedraws
{
    private readonly VariateStream times;
    private readonly Patience feature;

    // That of the customer who is arriving. It is drawn even if they do not join, so that later ones' do not shift.
    private double patience;

    public PatienceBehaviour(Patience feature, GeneralStation station)
        : base(feature, station)
    {
        this.feature = feature;
        times = Stream(Patience.Input);
    }

    public override bool Arriving(Stay stay)
    {
        patience = times.Next();
        return true;
    }

    public override void Joined(Stay stay)
    {
        if (stay.IsStillWaiting && patience < double.PositiveInfinity)
        {
            stay.Timeout = Events.Schedule(Events.Now + patience, EventPriority.Abandonment, this, stay.Index);
        }
    }

    /// <summary>The change has cancelled their old patience, unless it is this very law.</summary>
    public override void Reclassified(Stay stay, int before)
    {
        if (stay.Timeout == EventList.None && !feature.IsSameAs(Station.Station.Find<Patience>(before)))
        {
            Arriving(stay);
            Joined(stay);
        }
    }

    public double Redraw(PendingEvent pending, Redrawing redrawing)
    {
        // A change of class may have started the clock anew.
        bool ranSinceArrival = Station.Station.Find<WaitingChange>() is null;
        double age = ranSinceArrival ? Events.Now - Station.Run.Customers[pending.Token].Arrived : double.NaN;
        return Events.Now + redrawing.Left(feature.Time, times, age, pending.Time - Events.Now) ?? pending.Time;
    }

    public override void Fire(int token)
    {
        var stay = Station.Run.Customers[token];
        stay.Timeout = EventList.None;
        Station.Renege(stay);
    }
}
