namespace QueueLab;

/// <summary>The servers that a <see cref="Actor.Take(Resource)"/> holds. Disposing it frees them.</summary>
public sealed class Hold : IDisposable
{
    private readonly StoryRun run;
    private readonly long replication;
    private readonly Stay first;
    private readonly Stay[] others;
    private bool wasLeftOver;

    internal Hold(Strand owner, Stay first, params Stay[] others)
    {
        Owner = owner;
        run = owner.Run;
        replication = run.Replication;
        this.first = first;
        this.others = others;
        Next = owner.Holds;
        owner.Holds = this;
    }

    /// <summary>Null once it has been freed.</summary>
    internal Strand? Owner { get; private set; }

    /// <summary>The one that its owner took before.</summary>
    internal Hold? Next { get; private set; }

    internal IEnumerable<Stay> Stays => others.Prepend(first);

    /// <summary>Frees the servers. Doing so again does nothing.</summary>
    public void Dispose()
    {
        if (wasLeftOver)
        {
            throw Refusal.Operation(
                "A hold was disposed after the function that took it had ended, which had freed its server already. "
                + "Use the server inside the branch that takes it. To limit only the wait, give the station Patience and call TryTake.");
        }

        if (replication == run.Replication)
        {
            Free();
        }
    }

    /// <summary>Its function has ended without disposing it.</summary>
    internal void FreeLeftOver()
    {
        Free();
        wasLeftOver = true;
    }

    /// <summary>The joint Use that it stands for is cancelled, so its visits end unserved.</summary>
    internal void Cancel()
    {
        Unlink(Owner!);
        Owner = null;
        foreach (var stay in Stays)
        {
            run.Visits.CancelHold(stay);
        }
    }

    private void Free()
    {
        if (Owner is not { } owner)
        {
            return;
        }

        Owner = null;
        Unlink(owner);
        run.Visits.EndHold(first);
        foreach (var stay in others)
        {
            run.Visits.EndHold(stay);
        }
    }

    private void Unlink(Strand owner)
    {
        if (owner.Holds == this)
        {
            owner.Holds = Next;
            return;
        }

        var later = owner.Holds!;
        while (later.Next != this)
        {
            later = later.Next!;
        }

        later.Next = Next;
    }
}
