namespace QueueLab;

/// <summary>Its events are the changes of shift.</summary>
internal sealed class ShiftBehaviour(Shifts feature, GeneralStation station, ServerPool servers)
    : ServerBehaviour(feature, station, servers, isBackground: true)
{
    private readonly StepFunction shifts = servers.Shifts;

    // Counts on through the repeats.
    private long shift;

    public override bool IsAtRest => false;

    public override void Restart()
    {
        shift = 0;
        ScheduleNext();
    }

    public override void CopyFrom(Behaviour other) => shift = ((ShiftBehaviour)other).shift;

    public override void Fire(int token)
    {
        shift++;
        if (!shifts.Repeats)
        {
            Servers.MostOnDuty = (int)shifts.MostFrom(shift);
        }

        Servers.SetOnDuty((int)shifts.Step(shift).Value);
        ScheduleNext();
        Station.Refill();
        Deadlock.RefuseAt(Station.Index, Station.Run.Stations);
    }

    private void ScheduleNext()
    {
        double next = shifts.Step(shift + 1).Time;
        if (double.IsFinite(next))
        {
            Events.Schedule(next, EventPriority.Shift, this);
        }
    }
}
