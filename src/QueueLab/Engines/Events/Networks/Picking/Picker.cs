namespace QueueLab;

/// <summary>A <see cref="Choice"/> as a run goes. It picks among the first so many candidates, which are the open ones.</summary>
internal abstract class Picker
{
    /// <summary>Whether it is as it was at the start, if all its candidates are empty.</summary>
    public virtual bool IsAtRest => true;

    /// <summary>One that looks at the candidates when it picks.</summary>
    public static Picker Scanning(Choice choice, ICandidates candidates, VariateStream uniforms) => choice.Kind switch
    {
        PickKind.RoundRobin => new RoundRobin(),
        PickKind.Random => new ShortestOfFew(1, candidates, uniforms),
        PickKind.ShortestOf => new ShortestOfFew(choice.Sampled, candidates, uniforms),
        PickKind.Shortest => new ShortestOfAll(candidates, uniforms),
        _ => new LeastOfAll(choice.Rank!, candidates),
    };

    /// <summary>One that must be told of each change, and whose cost then hardly grows with the number of candidates.</summary>
    public static Picker Following(Choice choice, ICandidates candidates, VariateStream uniforms) => choice.Kind switch
    {
        PickKind.Shortest => new SortedLines(candidates, uniforms),
        PickKind.ByRank => new RankedLines(choice.Rank!, candidates),
        _ => Scanning(choice, candidates, uniforms),
    };

    public abstract int Next(int open);

    /// <summary>A run starts.</summary>
    public virtual void Restart()
    {
    }

    /// <summary>So many are open from now on.</summary>
    public virtual void Open(int open)
    {
    }

    /// <summary>An open candidate may have changed.</summary>
    public virtual void Changed(int index)
    {
    }

    public virtual void CopyFrom(Picker other)
    {
    }

    protected static double Ask(Func<LineState, double> rank, ICandidates candidates, int index)
    {
        var state = candidates.State(index);
        double value = rank(state);
        return double.IsNaN(value)
            ? throw Refusal.Operation(
                $"{candidates.Title} got NaN from Pick.By, for number {Digits.Count(index)} with {Digits.Count(state.Present)} "
                + $"present and {Digits.Count(state.Servers)} servers. Give every line a number.")
            : value;
    }

    private sealed class ShortestOfAll(ICandidates candidates, VariateStream uniforms) : Picker
    {
        public override int Next(int open)
        {
            int best = 0;
            long fewest = long.MaxValue;
            int tied = 0;
            for (int index = 0; index < open; index++)
            {
                long present = candidates.Crowding(index);
                if (present < fewest)
                {
                    fewest = present;
                    tied = 1;
                    best = index;
                }
                else if (present == fewest)
                {
                    // Reservoir sampling: the nth to tie wins with the chance 1/n.
                    tied++;
                    best = uniforms.Next() * tied < 1 ? index : best;
                }
            }

            return best;
        }
    }

    private sealed class LeastOfAll(Func<LineState, double> rank, ICandidates candidates) : Picker
    {
        public override int Next(int open)
        {
            int best = 0;
            double least = double.PositiveInfinity;
            for (int index = 0; index < open; index++)
            {
                double own = Ask(rank, candidates, index);
                best = own < least ? index : best;
                least = Math.Min(own, least);
            }

            return best;
        }
    }
}
