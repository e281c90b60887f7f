namespace QueueLab;

/// <summary>A station of a process model, in one run.</summary>
public sealed class Resource
{
    private readonly ResourceRun? desk;
    private int serversWhileLearning;

    /// <param name="name">As in measures.</param>
    /// <param name="desk">Null while the set-up is only being read, and there is no run.</param>
    /// <param name="servers">Those on duty at the start.</param>
    internal Resource(string name, ResourceRun? desk, int servers)
    {
        Name = name;
        this.desk = desk;
        serversWhileLearning = servers;
    }

    /// <summary>Its name in measures.</summary>
    public string Name { get; }

    /// <summary>Those waiting or in service, with those who hold a server.</summary>
    public int Present => desk?.Read().Present ?? 0;

    /// <summary>Those who stand in line.</summary>
    public int Waiting => desk?.Read().Waiting ?? 0;

    /// <summary>The servers on duty. Lowering it, also to 0, lets work in hand finish. Raising it starts services at once.</summary>
    /// <exception cref="InvalidOperationException">It is set at a station with shifts, pools or infinitely many.</exception>
    public int Servers
    {
        get => desk?.Read().OnDuty ?? serversWhileLearning;
        set
        {
            serversWhileLearning = (int)Require.Whole(value, 0, Limits.Servers, nameof(Servers));
            desk?.SetServers(value);
        }
    }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    internal ResourceRun In(StoryRun run) => desk is not null && desk.Run == run ? desk : throw Mistakes.OfAnotherRun(Name);
}
