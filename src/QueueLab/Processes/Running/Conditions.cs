namespace QueueLab;

/// <summary>The conditions that strands wait for, and those that forks go on under, in the order in which they began.</summary>
internal sealed class Conditions(StoryRun run)
{
    private readonly LinkedList<Watch> watches = [];

    // Where a pass goes on, so that waking many costs one pass and not one for each. Null between passes.
    private LinkedListNode<Watch>? next;

    public int Count => watches.Count;

    public void Restart()
    {
        watches.Clear();
        next = null;
    }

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
        var watch = new Watch(this, condition, wanted, wake);
        watches.AddLast(watch.Place);
        return watch;
    }

    /// <summary>Wakes the next whose condition is met. False means that a whole pass from the first has found none.</summary>
    public bool WakeOne() => watches.Count > 0 && ((next is not null && WakeFrom(next)) || WakeFrom(watches.First));

    private bool WakeFrom(LinkedListNode<Watch>? place)
    {
        while (place is not null && !IsMet(place.Value))
        {
            place = place.Next;
        }

        next = place;
        place?.Value.Remove();
        place?.Value.Wake();
        return place is not null;
    }

    private bool IsMet(Watch watch)
    {
        run.Guard.EnterCode();
        run.Guard.CountLook();
        try
        {
            bool isMet = watch.Condition() == watch.Wanted;
            run.Guard.LeaveCode();
            return isMet;
        }
        catch (Exception thrown) when (run.Guard.IsUnblamed(thrown))
        {
            throw run.Blame(null, thrown);
        }
    }

    internal sealed class Watch : IAwaited
    {
        private readonly Conditions all;

        public Watch(Conditions all, Func<bool> condition, bool wanted, Action wake)
        {
            this.all = all;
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
        public void Remove()
        {
            all.next = all.next == Place ? Place.Next : all.next;
            Place.List?.Remove(Place);
        }

        public void Withdraw(Strand strand) => Remove();

        public string Describe(Strand strand) => "a condition";
    }
}
