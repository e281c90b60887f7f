namespace QueueLab;

/// <summary>A way that customers took. A group of stations goes by the number of its first.</summary>
/// <param name="From">A station, or the complement of a source's number.</param>
/// <param name="To">A station; null for the end of a journey.</param>
/// <param name="Outcome">How that journey ended.</param>
internal readonly record struct Move(int From, int? To, VisitOutcome Outcome = VisitOutcome.Served);

/// <summary>
/// Counts where the first customers of a rehearsal went, for the diagram. Branches start from where their parent was,
/// and the parent goes on from wherever they got to. The stations of a joint visit stand side by side.
/// </summary>
internal sealed class Moves
{
    // By the number of the strand. Null for one that is not followed.
    private readonly Dictionary<int, Trail?> trails = [];
    private StoryRun run = null!;
    private int[] groups = [];

    public OrderedDictionary<Move, long> Counts { get; } = [];

    /// <summary>Those who were followed.</summary>
    public int Customers { get; private set; }

    /// <summary>For each station, the number of the first in its group.</summary>
    public static int[] GroupsOf(QueueSystem system)
    {
        int[] firsts = new int[system.Stations.Length];
        for (int i = 1; i < firsts.Length; i++)
        {
            bool goesOn = system.Stations[i].Group is { } group && system.Stations[i - 1].Group == group;
            firsts[i] = goesOn ? firsts[i - 1] : i;
        }

        return firsts;
    }

    public void Open(Strand strand)
    {
        if (run != strand.Run)
        {
            run = strand.Run;
            groups = GroupsOf(run.Network.System);
        }

        Trail? trail = null;
        if (strand.Fork is { } fork)
        {
            trail = trails[fork.Parent.Index]?.Branch(isFirst: strand.Branch == 0);
        }
        else if (strand.Journey.Source is { } source && Customers < Rehearsal.Short)
        {
            Customers++;
            trail = new([~source.Index]);
        }

        trails[strand.Index] = trail;
    }

    /// <summary>The strand whose code is running comes to a station.</summary>
    public void Visit(int station)
    {
        int to = groups[station];
        foreach (int from in trails[run.Running]?.GoTo(to, run.StrandAt(run.Running).Version) ?? [])
        {
            Count(new(from, to));
        }
    }

    /// <summary>The strand whose code is running ends its customer's journey.</summary>
    public void Leave(VisitOutcome outcome)
    {
        foreach (int from in trails.GetValueOrDefault(run.Running)?.Ends() ?? [])
        {
            Count(new(from, To: null, outcome));
        }
    }

    private void Count(Move move) => Counts[move] = Counts.GetValueOrDefault(move) + 1;

    /// <summary>Where one strand was last.</summary>
    private sealed class Trail(int[] origin)
    {
        private readonly int[] start = origin;
        private int[] last = origin;
        private int[] beforeCall = origin;
        private int? call;

        // Those of its last fork, if it has made no visit since.
        private List<Trail>? branches;

        private bool HasMoved => last != start || branches?.Exists(branch => branch.HasMoved) is true;

        public int[] Ends()
        {
            int[] reached = branches is null
                ? []
                : [.. branches.Where(branch => branch.HasMoved).SelectMany(branch => branch.Ends()).Distinct()];
            return reached is [] ? last : reached;
        }

        public Trail Branch(bool isFirst)
        {
            if (isFirst)
            {
                last = Ends();
                branches = [];
            }

            branches!.Add(new(last));
            return branches[^1];
        }

        /// <summary>Gives where it came from.</summary>
        /// <param name="station">Where it goes.</param>
        /// <param name="callNumber">The same for each station of a joint visit.</param>
        public int[] GoTo(int station, int callNumber)
        {
            bool isJoint = call == callNumber;
            beforeCall = isJoint ? beforeCall : Ends();
            last = isJoint ? [.. last.Union([station])] : [station];
            call = callNumber;
            branches = null;
            return beforeCall;
        }
    }
}
