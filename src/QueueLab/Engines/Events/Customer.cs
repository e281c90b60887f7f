namespace QueueLab;

/// <summary>A customer, reused for another once they have left. Their alarm is for their patience, their service or their return.</summary>
internal sealed class Customer(EventRun run) : Alarm(run.Calendar)
{
    /// <summary>The number of their entrance.</summary>
    public int Source { get; set; }

    public int Class { get; set; }

    /// <summary>From 1, in order of arrival to the system.</summary>
    public long Number { get; set; }

    /// <summary>Whether they are present, and count towards the averages.</summary>
    public bool Counts { get; set; }

    public double Entered { get; set; }

    /// <summary>The waits of the visits that have ended.</summary>
    public double Waited { get; set; }

    /// <summary>Their service times, summed apart from the clock so that equal times stay equal.</summary>
    public double Served { get; set; }

    /// <summary>Their times until service first started.</summary>
    public double WaitedToStart { get; set; }

    /// <summary>The number of the station where they are.</summary>
    public int Station { get; set; }

    public Node Node => run.Nodes[Station];

    /// <summary>Rises with each arrival at a station that ranks them.</summary>
    public long Ticket { get; set; }

    public double Arrived { get; set; }

    public double Size { get; set; }

    /// <summary>The work left when service last started or stopped.</summary>
    public double Remaining { get; set; }

    /// <summary>NaN until service first starts.</summary>
    public double Started { get; set; }

    public double Rank { get; set; }

    public Machine? Machine { get; set; }

    /// <summary>For each parameter that is followed along the path.</summary>
    public VisitTangent[]? Tangents { get; set; }

    /// <summary>Their place in whatever holds them: a line, a station's heap of those in service, or the pool.</summary>
    public int Seat { get; set; }

    public override void Ring()
    {
        switch (Kind)
        {
            case EventKind.Completion: Node.Complete(this); break;
            case EventKind.Abandonment: Node.Abandon(this); break;
            default: run.Entrances[Source].Return(this); break;
        }
    }
}
