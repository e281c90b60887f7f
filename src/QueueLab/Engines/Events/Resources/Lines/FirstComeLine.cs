using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A ring of places. Someone who gives up leaves a gap, which is closed when the ring fills.</summary>
internal struct FirstComeLine(CustomerPool stays) : IWaitingLine<FirstComeLine>
{
    private const int Gap = -1;

    // Its length is a power of two, so the two counts may run on and be masked.
    private int[] ring = new int[8];
    private int first;
    private int end;

    public int Count { get; private set; }

    public Stay First
    {
        get
        {
            while (ring[first & (ring.Length - 1)] == Gap)
            {
                first++;
            }

            return stays[ring[first & (ring.Length - 1)]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Stay stay)
    {
        MakeRoom();
        Put(stay, end++);
    }

    public void AddInFront(Stay stay)
    {
        MakeRoom();
        Put(stay, --first);
    }

    public void Remove(Stay stay)
    {
        ring[stay.PlaceInLine] = Gap;
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stay Take()
    {
        int next;
        do
        {
            next = ring[first++ & (ring.Length - 1)];
        }
        while (next < 0);

        Count--;
        return stays[next];
    }

    public void Clear()
    {
        first = 0;
        end = 0;
        Count = 0;
    }

    public void CopyFrom(in FirstComeLine other)
    {
        Copying.Into(ref ring, other.ring);
        first = other.first;
        end = other.end;
        Count = other.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(Stay stay, int position)
    {
        int place = position & (ring.Length - 1);
        ring[place] = stay.Index;
        stay.PlaceInLine = place;
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom()
    {
        if (end - first == ring.Length)
        {
            Repack();
        }
    }

    private void Repack()
    {
        // Packing in place is safe, since the writing never overtakes the reading.
        int[] old = ring;
        ring = 2 * Count > old.Length ? new int[2 * old.Length] : old;
        end = first;
        Count = 0;
        for (int i = 0; i < old.Length; i++)
        {
            int stay = old[(first + i) & (old.Length - 1)];
            if (stay != Gap)
            {
                Put(stays[stay], end++);
            }
        }
    }
}
