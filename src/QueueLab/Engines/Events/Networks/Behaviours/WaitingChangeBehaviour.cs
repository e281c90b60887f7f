namespace QueueLab;

/// <summary>Its events are the changes of one class into another, each with the number of a stay.</summary>
internal sealed class WaitingChangeBehaviour : CustomerBehaviour
{
    private readonly VariateStream times;
    private readonly int after;
    private readonly bool keepsPatience;

    public WaitingChangeBehaviour(WaitingChange feature, GeneralStation station)
        : base(feature, station)
    {
        times = Stream(WaitingChange.Input);
        after = Array.IndexOf(station.Run.System.Classes, feature.To);
        keepsPatience = station.Station.Find<Patience>(after)?.IsSameAs(station.Station.Find<Patience>(Class)) is true;
    }

    /// <summary>The time is drawn even if they start at once, so that later ones' do not shift.</summary>
    public override void Joined(Stay stay)
    {
        double time = times.Next();
        if (stay.IsStillWaiting)
        {
            stay.ClassChange = Events.Schedule(Events.Now + time, EventPriority.Abandonment, this, stay.Index);
        }
    }

    public override void Reclassified(Stay stay, int before) => Joined(stay);

    public override void Fire(int token)
    {
        var stay = Station.Run.Customers[token];
        stay.ClassChange = EventList.None;
        stay.Timeout = keepsPatience ? stay.Timeout : Events.Cancel(stay.Timeout);
        Station.Reclassify(stay, after);
    }
}
