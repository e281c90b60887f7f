namespace QueueLab;

/// <summary>A customer, reused for another once they have left. Their alarm is for their patience, their service or their return.</summary>
internal sealed class Customer : Alarm
{
    private LinePlace? place;

    public Entrance Entrance { get; set; } = null!;

    public int Class { get; set; }

    /// <summary>From 1, in order of arrival to the system.</summary>
    public long Number { get; set; }

    /// <summary>Whether they count towards the averages.</summary>
    public bool Counts { get; set; }

    public double Entered { get; set; }

    /// <summary>The waits of the visits that have ended.</summary>
    public double Waited { get; set; }

    /// <summary>Their service times, summed apart from the clock so that equal times stay equal.</summary>
    public double Served { get; set; }

    /// <summary>Their times until service first started.</summary>
    public double WaitedToStart { get; set; }

    public Node Node { get; set; } = null!;

    /// <summary>Rises with each arrival at a station.</summary>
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

    /// <summary>Their place in a line that is a ring or a list.</summary>
    public int Seat { get; set; }

    /// <summary>Their entry in a line that is a heap, which they may hold while their alarm is set too.</summary>
    public LinePlace Place => place ??= new(this);

    public override void Ring()
    {
        switch (Kind)
        {
            case EventKind.Completion: Node.Complete(this); break;
            case EventKind.Abandonment: Node.Abandon(this); break;
            default: Entrance.Return(this); break;
        }
    }
}

internal sealed class LinePlace(Customer customer) : HeapItem
{
    public Customer Customer => customer;
}

/// <summary>An array of these takes a customer without the type check that an array of customers makes on every store.</summary>
internal record struct Seat(Customer? Customer);
