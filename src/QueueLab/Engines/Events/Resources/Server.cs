namespace QueueLab;

/// <summary>One server of a <see cref="ServerPool"/>, which alone changes who holds it.</summary>
internal sealed class Server(int index)
{
    public const int Nobody = -1;

    /// <summary>The holder of one that is busy with no customer, as in a wrap-up or on vacation.</summary>
    public const int OwnTask = -2;

    /// <summary>The holder of one whose batch is finished, until the last member has left.</summary>
    public const int FinishedBatch = -3;

    public const int NoClass = -1;

    public int Index => index;

    /// <summary>The number of the stay that holds it: in a changeover, in service, or finished and blocked.</summary>
    public int Holder { get; set; } = Nobody;

    /// <summary>The reasons for which it cannot be given a customer, such as being down or switched off.</summary>
    public int Withdrawals { get; set; }

    /// <summary>Its place among the idle servers, while it is one.</summary>
    public int IdlePlace { get; set; }

    /// <summary>The class that it last changed over to, or whose batch it last started.</summary>
    public int Class { get; set; } = NoClass;

    /// <summary>The handle of the end of its changeover or vacation.</summary>
    public int TaskEnd { get; set; } = EventList.None;

    /// <summary>The members of its batch who have not left.</summary>
    public int Members { get; set; }

    public bool IsIdle => Holder == Nobody && Withdrawals == 0;

    public void Reset()
    {
        Holder = Nobody;
        Withdrawals = 0;
        Class = NoClass;
        TaskEnd = EventList.None;
    }

    public void CopyFrom(Server other)
    {
        Holder = other.Holder;
        Withdrawals = other.Withdrawals;
        IdlePlace = other.IdlePlace;
        Class = other.Class;
        TaskEnd = other.TaskEnd;
        Members = other.Members;
    }
}
