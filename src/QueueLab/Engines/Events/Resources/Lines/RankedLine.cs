using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// The best few in a sorted array, which is quickest for the short lines that are usual, and the rest in a tree.
/// </summary>
internal struct RankedLine(CustomerPool stays) : IWaitingLine<RankedLine>
{
    // Only the speed depends on it, as the benchmark's W3 shows.
    private const int MostInFront = 24;

    // The place in line of all who are in the array. For the rest it is their leaf.
    private const int InFront = -1;

    // From place 1, and the best last. Place 0 ends a search. All are before the best of the rest.
    private readonly Entry[] front = [.. Enumerable.Repeat(Entry.None, 1 + MostInFront)];
    private TournamentTree rest = new();
    private int inFront;

    public static bool IsRanked => true;

    public int Count { get; private set; }

    public Stay First => stays[(inFront > 0 ? front[inFront] : rest.First).Id];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Stay stay) => Add(stay, stay.Rank);

    public void AddInFront(Stay stay) => Add(stay, double.NegativeInfinity);

    public void Remove(Stay stay)
    {
        Count--;
        if (stay.PlaceInLine != InFront)
        {
            rest.Remove(stay.PlaceInLine);
            return;
        }

        int place = 1;
        while (front[place].Id != stay.Index)
        {
            place++;
        }

        Array.Copy(front, place + 1, front, place, inFront - place);
        inFront--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stay Take()
    {
        Count--;
        return inFront > 0 ? stays[front[inFront--].Id] : TakeFromRest();
    }

    public void Clear()
    {
        rest.Clear();
        inFront = 0;
        Count = 0;
    }

    public void CopyFrom(in RankedLine other)
    {
        other.front.CopyTo(front, 0);
        rest.CopyFrom(other.rest);
        inFront = other.inFront;
        Count = other.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(Stay stay, double rank)
    {
        var entry = Entry.Of(rank, (uint)stay.Ticket, stay.Index);
        if (Count > inFront || inFront == MostInFront)
        {
            AddToLongLine(stay, entry);
        }
        else
        {
            Insert(stay, entry);
        }

        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(Stay stay, Entry entry)
    {
        ref var place = ref front[++inFront];
        while (Unsafe.Subtract(ref place, 1).IsBefore(entry))
        {
            place = Unsafe.Subtract(ref place, 1);
            place = ref Unsafe.Subtract(ref place, 1);
        }

        place = entry;
        stay.PlaceInLine = InFront;
    }

    private void AddToLongLine(Stay stay, Entry entry)
    {
        bool isFull = inFront == MostInFront;
        if ((isFull ? front[1] : rest.First).IsBefore(entry))
        {
            stay.PlaceInLine = rest.Add(entry);
            return;
        }

        if (isFull)
        {
            stays[front[1].Id].PlaceInLine = rest.Add(front[1]);
            inFront--;
            Array.Copy(front, 2, front, 1, inFront);
        }

        Insert(stay, entry);
    }

    private Stay TakeFromRest()
    {
        var next = stays[rest.First.Id];
        rest.RemoveFirst(next.PlaceInLine);
        return next;
    }
}
