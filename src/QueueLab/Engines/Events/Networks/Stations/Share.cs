namespace QueueLab;

/// <summary>
/// The jobs at a sharing station that have one weight, and so one speed. A single total of the service that each has
/// attained then tells who finishes next, and an event costs the logarithm of their number.
/// </summary>
/// <param name="index">Stands for it in its jobs.</param>
/// <param name="groups">How many groups the time averages tell apart.</param>
internal sealed class Share(int index, int groups)
{
    // By the attained service at which each will finish.
    private TournamentTree jobs = new();

    public int Index => index;

    public double Weight { get; set; }

    /// <summary>The class that its weight is for; null where each job has the whole weight.</summary>
    public int? Class { get; set; }

    public int Count => jobs.Count;

    /// <summary>Its jobs in each <see cref="Stay.Group"/>.</summary>
    public int[] Members { get; } = new int[groups];

    /// <summary>The part of a server that each has.</summary>
    public double Part { get; set; }

    /// <summary>The work that one who had been in it since it was last empty would have had done.</summary>
    public double Attained { get; private set; }

    /// <summary>The time for which they would have had a whole server.</summary>
    public double ServerTime { get; private set; }

    /// <summary>Its key is the attained service at which they finish.</summary>
    public Entry First => jobs.First;

    public void Add(Stay stay, uint ticket)
    {
        stay.Share = index;
        stay.Resumed = ServerTime;
        stay.PlaceInService = jobs.Add(Entry.Of(Attained + stay.Size, ticket, stay.Index));
        Members[stay.Group]++;
    }

    public void Remove(Stay stay)
    {
        jobs.Remove(stay.PlaceInService);
        Members[stay.Group]--;

        // Starting again from 0 keeps the totals' digits.
        if (jobs.Count == 0)
        {
            Attained = 0;
            ServerTime = 0;
            Part = 0;
        }
    }

    public void Advance(double time, double speed)
    {
        Attained += Part * time * speed;
        ServerTime += Part * time;
    }

    public void Clear()
    {
        jobs.Clear();
        Array.Clear(Members);
        Attained = 0;
        ServerTime = 0;
        Part = 0;
    }

    public void CopyFrom(Share other)
    {
        jobs.CopyFrom(other.jobs);
        other.Members.CopyTo(Members, 0);
        Weight = other.Weight;
        Class = other.Class;
        Part = other.Part;
        Attained = other.Attained;
        ServerTime = other.ServerTime;
    }
}
