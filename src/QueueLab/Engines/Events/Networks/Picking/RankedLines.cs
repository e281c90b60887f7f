namespace QueueLab;

/// <summary>Keeps the open lines in a tree by the user's rank, which is asked again as each changes.</summary>
internal sealed class RankedLines(Func<LineState, double> rank, ICandidates candidates) : Picker
{
    private readonly int[] leaves = new int[candidates.Count];
    private readonly double[] ranks = new double[candidates.Count];
    private TournamentTree tree = new();

    public override int Next(int open) => tree.First.Id;

    public override void Open(int open)
    {
        tree.Clear();
        for (int index = 0; index < open; index++)
        {
            Add(index, Ask(rank, candidates, index));
        }
    }

    public override void Changed(int index)
    {
        double now = Ask(rank, candidates, index);
        if (now != ranks[index])
        {
            tree.Remove(leaves[index]);
            Add(index, now);
        }
    }

    public override void CopyFrom(Picker other)
    {
        var original = (RankedLines)other;
        original.leaves.CopyTo(leaves, 0);
        original.ranks.CopyTo(ranks, 0);
        tree.CopyFrom(original.tree);
    }

    private void Add(int index, double own)
    {
        ranks[index] = own;
        leaves[index] = tree.Add(Entry.Of(own, turn: (uint)index, index));
    }
}
