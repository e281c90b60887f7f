using System.Runtime.CompilerServices;

namespace QueueLab;

// The journeys and strands of a run, which are reused.
internal sealed partial class StoryRun
{
    private readonly List<Strand> strands = [];

    // Only those of branches. A journey keeps its own.
    private readonly Stack<int> freeStrands = [];
    private Journey? freeJourney;
    private int liveJourneys;

    public IReadOnlyList<Strand> Strands => strands;

    public Strand StrandAt(int index) => strands[index];

    /// <summary>Gives a strand that has not begun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strand NewBranch(Journey journey, Fork fork, int branch)
    {
        var strand = freeStrands.TryPop(out int index) ? strands[index] : MakeStrand();
        strand.Open(journey, fork, branch);
        return strand;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Journey NewJourney()
    {
        liveJourneys++;
        var journey = freeJourney ?? new(this, MakeStrand());
        freeJourney = journey.NextFree;
        return journey;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Free(Journey journey)
    {
        journey.NextFree = freeJourney;
        freeJourney = journey;
    }

    private Strand MakeStrand()
    {
        Limits.RequireMemory(strands.Count);
        strands.Add(new(this, strands.Count));
        return strands[^1];
    }

    private void FreeAll()
    {
        liveJourneys = 0;
        freeJourney = null;
        freeStrands.Clear();
        for (int index = strands.Count - 1; index >= 0; index--)
        {
            var strand = strands[index];
            strand.Abandon();
            if (strand.Fork is null)
            {
                Free(strand.Journey);
            }
            else
            {
                freeStrands.Push(index);
            }
        }
    }
}
