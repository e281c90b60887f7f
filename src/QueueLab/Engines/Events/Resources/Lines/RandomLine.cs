namespace QueueLab;

/// <summary>Service in random order. Those who were interrupted still go first.</summary>
internal struct RandomLine(CustomerPool stays, VariateStream uniforms) : IWaitingLine<RandomLine>
{
    private readonly List<int> waiting = [];
    private FirstComeLine interrupted = new(stays);

    public readonly int Count => waiting.Count + interrupted.Count;

    public Stay First => interrupted.Count > 0 ? interrupted.First : stays[waiting[0]];

    public readonly void Add(Stay stay)
    {
        stay.PlaceInLine = waiting.Count;
        waiting.Add(stay.Index);
    }

    public void AddInFront(Stay stay) => interrupted.AddInFront(stay);

    public void Remove(Stay stay)
    {
        // Only a story's cancellation takes out one who was interrupted.
        if ((uint)stay.PlaceInLine >= (uint)waiting.Count || waiting[stay.PlaceInLine] != stay.Index)
        {
            interrupted.Remove(stay);
            return;
        }

        int last = waiting[^1];
        waiting[stay.PlaceInLine] = last;
        stays[last].PlaceInLine = stay.PlaceInLine;
        waiting.RemoveAt(waiting.Count - 1);
    }

    public Stay Take()
    {
        if (interrupted.Count > 0)
        {
            return interrupted.Take();
        }

        var next = stays[waiting[(int)(uniforms.Next() * waiting.Count)]];
        Remove(next);
        return next;
    }

    public void Clear()
    {
        waiting.Clear();
        interrupted.Clear();
    }

    public void CopyFrom(in RandomLine other)
    {
        waiting.CopyFrom(other.waiting);
        interrupted.CopyFrom(other.interrupted);
    }
}
