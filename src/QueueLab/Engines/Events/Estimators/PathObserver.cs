namespace QueueLab;

/// <summary>
/// An estimator that follows a run's path and never changes it. Each lists the features that it understands, and is left
/// out of a run that has another, so a behaviour need not know of any.
/// </summary>
internal abstract class PathObserver
{
    public abstract void Restart(Tally[] tallies);

    /// <summary>What to tell of each draw from a law; null if they do not matter.</summary>
    public abstract IDrawListener? ListenerOf(DrawSite site);

    public virtual void TurnedAway(Stay stay)
    {
    }

    /// <summary>An arrival is let in, and has no server yet.</summary>
    public virtual void Joined(Stay stay)
    {
    }

    /// <summary>A service starts or resumes at a server of its own, and its end is scheduled.</summary>
    public virtual void Started(Stay stay, bool isFirst)
    {
    }

    /// <summary>The same for one who shares the servers.</summary>
    public virtual void StartedSharing(Stay stay)
    {
    }

    public virtual void Finished(Stay stay)
    {
    }

    /// <summary>A service is broken off, and what remains of it goes back in line.</summary>
    public virtual void Interrupted(Stay stay)
    {
    }

    public virtual void Reneged(Stay stay)
    {
    }

    /// <summary>Someone who had joined leaves the station, served or not.</summary>
    public virtual void Left(Stay stay)
    {
    }

    /// <summary>Under processor sharing, so many more servers are at work.</summary>
    public virtual void SharingChanged(int station, int servers)
    {
    }
}
