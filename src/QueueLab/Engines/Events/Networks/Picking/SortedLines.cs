namespace QueueLab;

/// <summary>
/// Keeps the open lines in order of their length. A line grows or shrinks by one, which is one swap to the edge of the
/// lines of its length, so nothing costs more with more lines.
/// </summary>
internal sealed class SortedLines(ICandidates candidates, VariateStream uniforms) : Picker
{
    private readonly int[] order = new int[candidates.Count];
    private readonly int[] places = new int[candidates.Count];
    private readonly int[] lengths = new int[candidates.Count];

    // For each length, the number of lines that are no longer. Past its end, that is all the open ones.
    private readonly List<int> upTo = [];
    private int open;

    public override int Next(int open) => order[(int)(uniforms.Next() * upTo[lengths[order[0]]])];

    public override void Open(int open)
    {
        this.open = open;
        upTo.Clear();
        upTo.Add(open);
        for (int index = 0; index < open; index++)
        {
            Put(index, index);
            lengths[index] = 0;
        }

        for (int index = 0; index < open; index++)
        {
            Changed(index);
        }
    }

    public override void Changed(int index)
    {
        long length = candidates.Crowding(index);
        while (lengths[index] < length)
        {
            if (lengths[index] + 1 == upTo.Count)
            {
                upTo.Add(open);
            }

            Swap(index, --upTo[lengths[index]++]);
        }

        while (lengths[index] > length)
        {
            Swap(index, upTo[--lengths[index]]++);
        }
    }

    public override void CopyFrom(Picker other)
    {
        var original = (SortedLines)other;
        original.order.CopyTo(order, 0);
        original.places.CopyTo(places, 0);
        original.lengths.CopyTo(lengths, 0);
        upTo.CopyFrom(original.upTo);
        open = original.open;
    }

    private void Swap(int index, int place)
    {
        Put(order[place], places[index]);
        Put(index, place);
    }

    private void Put(int index, int place)
    {
        order[place] = index;
        places[index] = place;
    }
}
