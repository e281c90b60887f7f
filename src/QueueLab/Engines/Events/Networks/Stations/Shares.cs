using System.Runtime.InteropServices;

namespace QueueLab;

/// <summary>All who are in service at a sharing station, by their weights, and how the servers are divided among them.</summary>
/// <param name="classes">How many there are.</param>
/// <param name="groups">How many groups the time averages tell apart.</param>
internal sealed class Shares(int classes, int groups)
{
    // By their numbers, and then with those in use first.
    private readonly List<Share> made = [];
    private readonly List<Share> ordered = [];
    private readonly int[] ofClass = new int[classes];
    private int inUse;

    public int Count { get; private set; }

    public ReadOnlySpan<Share> InUse => CollectionsMarshal.AsSpan(ordered)[..inUse];

    public Share Of(Stay stay) => made[stay.Share];

    /// <param name="stay">Who starts service.</param>
    /// <param name="weight">Their weight, or their class's.</param>
    /// <param name="class">Their class, if they divide the weight with the rest of it.</param>
    /// <param name="ticket">Orders those who finish together.</param>
    public void Add(Stay stay, double weight, int? @class, uint ticket)
    {
        Find(weight, @class).Add(stay, ticket);
        ofClass[stay.Class]++;
        Count++;
    }

    public void Remove(Stay stay)
    {
        var share = Of(stay);
        share.Remove(stay);
        ofClass[stay.Class]--;
        Count--;
        if (share.Count == 0)
        {
            inUse--;
            ordered[ordered.IndexOf(share)] = ordered[inUse];
            ordered[inUse] = share;
        }
    }

    /// <summary>Divides some servers by weight. What would take a job past a whole server goes to the others.</summary>
    public void Divide(int servers)
    {
        if (inUse == 1)
        {
            ordered[0].Part = servers / (double)Count;
            return;
        }

        foreach (var share in InUse)
        {
            share.Part = 0;
        }

        while (!DivideRest(servers))
        {
        }
    }

    public void Clear()
    {
        made.ForEach(share => share.Clear());
        Array.Clear(ofClass);
        inUse = 0;
        Count = 0;
    }

    public void CopyFrom(Shares other)
    {
        Clear();
        while (made.Count < other.made.Count)
        {
            made.Add(new(made.Count, groups));
        }

        ordered.Clear();
        foreach (var original in other.ordered)
        {
            made[original.Index].CopyFrom(original);
            ordered.Add(made[original.Index]);
        }

        ordered.AddRange(CollectionsMarshal.AsSpan(made)[other.made.Count..]);
        other.ofClass.CopyTo(ofClass, 0);
        inUse = other.inUse;
        Count = other.Count;
    }

    /// <summary>One round among the jobs that have less than a whole server. False means that some more now have one.</summary>
    private bool DivideRest(int servers)
    {
        double left = servers;
        double weights = 0;
        foreach (var share in InUse)
        {
            left -= share.Part == 1 ? share.Count : 0;
            weights += share.Part == 1 ? 0 : share.Count * WeightOfEach(share);
        }

        bool isSettled = true;
        foreach (var share in InUse)
        {
            if (share.Part < 1)
            {
                share.Part = Math.Min(1, left * WeightOfEach(share) / weights);
                isSettled &= share.Part < 1;
            }
        }

        return isSettled;
    }

    private double WeightOfEach(Share share) => share.Class is { } k ? share.Weight / ofClass[k] : share.Weight;

    private Share Find(double weight, int? @class)
    {
        foreach (var share in InUse)
        {
            if (share.Weight == weight && share.Class == @class)
            {
                return share;
            }
        }

        if (inUse == ordered.Count)
        {
            made.Add(new(made.Count, groups));
            ordered.Add(made[^1]);
        }

        var unused = ordered[inUse++];
        unused.Weight = weight;
        unused.Class = @class;
        return unused;
    }
}
