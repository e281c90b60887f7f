namespace QueueLab;

/// <summary>The conditions that strands wait for, and those that forks go on under, in the order in which they began.</summary>
internal sealed class Conditions(StoryRun run)
{
    private readonly LinkedList<Watch> watches = [];

    public int Count => watches.Count;

    public void Restart() => watches.Clear();

    public void WaitUntil(Strand strand, Func<bool> condition)
    {
        if (condition())
        {
            strand.Complete();
            return;
        }

        run.Log?.Add(strand, "waits for a condition");
        strand.Await(Add(condition, wanted: true, () => strand.Complete()));
    }

    /// <summary>Calls something once, when a condition has a value.</summary>
    public Watch Add(Func<bool> condition, bool wanted, Action wake)
    {
        run.Guard.CountRead();
        var watch = new Watch(condition, wanted, wake);
        watches.AddLast(watch.Place);
        run.HasCoordinated = true;
        return watch;
    }

    /// <summary>
    /// Wakes the first whose condition is met, if there is one. It looks from the start each time, since the code of
    /// one who was woken may have met the condition of one who has waited longer.
    /// </summary>
    public bool WakeOne() => watches.Count > 0 && WakeFirst();

    private bool WakeFirst()
    {
        var place = watches.First;
        while (place is not null && !IsMet(place.Value))
        {
            place = place.Next;
        }

        place?.Value.Remove();
        place?.Value.Wake();
        return place is not null;
    }

    private bool IsMet(Watch watch)
    {
        run.Pulse.EnterCode();
        run.Guard.CountLook();
        try
        {
            bool isMet = watch.Condition() == watch.Wanted;
            run.Pulse.LeaveCode();
            return isMet;
        }
        catch (Exception thrown) when (run.Guard.IsUnblamed(thrown))
        {
            throw run.Blame(null, thrown);
        }
    }

    internal sealed class Watch : IAwaited
    {
        public Watch(Func<bool> condition, bool wanted, Action wake)
        {
            Condition = condition;
            Wanted = wanted;
            Wake = wake;
            Place = new(this);
        }

        public Func<bool> Condition { get; }

        public bool Wanted { get; }

        public Action Wake { get; }

        public LinkedListNode<Watch> Place { get; }

        /// <summary>Does nothing if it has been removed already.</summary>
        public void Remove() => Place.List?.Remove(Place);

        public void Withdraw(Strand strand) => Remove();

        public string Describe(Strand strand) => "a condition";
    }
}
