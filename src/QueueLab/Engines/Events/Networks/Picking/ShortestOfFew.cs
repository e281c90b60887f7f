namespace QueueLab;

/// <summary>
/// Draws different candidates by the first steps of a Fisher–Yates shuffle. They come in random order, so giving a tie to
/// the first is a fair lot.
/// </summary>
internal sealed class ShortestOfFew(int sampled, ICandidates candidates, VariateStream uniforms) : Picker
{
    private readonly int[] order = new int[candidates.Count];

    public override int Next(int open)
    {
        if (sampled == 1)
        {
            return (int)(uniforms.Next() * open);
        }

        int best = 0;
        long fewest = long.MaxValue;
        for (int drawn = 0; drawn < sampled && drawn < open; drawn++)
        {
            int place = drawn + (int)(uniforms.Next() * (open - drawn));
            int index = order[place];
            order[place] = order[drawn];
            order[drawn] = index;

            long present = candidates.Crowding(index);
            best = present < fewest ? index : best;
            fewest = Math.Min(present, fewest);
        }

        return best;
    }

    public override void Restart() => Open(order.Length);

    public override void Open(int open)
    {
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = index;
        }
    }

    public override void CopyFrom(Picker other) => ((ShortestOfFew)other).order.CopyTo(order, 0);
}
