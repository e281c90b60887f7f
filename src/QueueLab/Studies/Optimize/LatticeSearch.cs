namespace QueueLab;

/// <summary>
/// Moves the whole numbers downhill. It tries each alone, and where none helps, adds up their single effects to find
/// the combined moves that might. A buffer or a server must often be taken from one place to be put in another.
/// </summary>
/// <param name="landscape">Says which outlook is better.</param>
/// <param name="evaluate">
/// Gives the outlooks of some settings on common random numbers: null for one that cannot be simulated, and for them
/// all if the budget is spent. It may move their continuous parameters.
/// </param>
/// <remarks>The constants are judgements.</remarks>
internal sealed class LatticeSearch(Landscape landscape, Func<double[][], Outlook?[]?> evaluate)
{
    // The first strides are this part of each range. They are halved whenever nothing is better.
    private const int FirstStrides = 16;

    // A combined move is tried if the sum of its effects misses no limit by more than this share.
    private const double Leeway = 0.1;

    // So many combined moves are tried for each whole number, the most promising first.
    private const int CombinedPerAxis = 2;

    // A combined move changes at most so many. All the moves of ten would be 59,048.
    private const int MostCombined = 4;

    private const int MostMoves = 200;

    private readonly int[] axes = landscape.Problem.Wholes;

    /// <summary>All that were compared with the best, where it ended.</summary>
    public IReadOnlyList<Outlook> Neighbours { get; private set; } = [];

    /// <summary>Whether it ended because nothing was better.</summary>
    public bool HasConverged { get; private set; }

    private Problem Problem => landscape.Problem;

    /// <summary>The best that it finds; null if the start cannot be simulated.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="isFar">Whether to begin with long strides.</param>
    public Outlook? Run(double[] start, bool isFar)
    {
        if (evaluate([start]) is not [{ } best])
        {
            return null;
        }

        double LongStride(int axis) => Math.Max(1, Math.Floor(Problem.Ranges[axis].Width / FirstStrides));
        double[] strides = [.. axes.Select(axis => isFar ? LongStride(axis) : 1)];
        for (int moves = 0; moves < MostMoves && !HasConverged; moves++)
        {
            landscape.StandAt(best);
            if (Improve(best, strides) is not { } next)
            {
                break;
            }

            HasConverged = next == best && strides.All(stride => stride == 1);
            strides = next == best ? [.. strides.Select(stride => Math.Ceiling(stride / 2))] : strides;
            best = next;
        }

        return best;
    }

    /// <summary>A better outlook, or the same if there is none; null if the budget is spent.</summary>
    private Outlook? Improve(Outlook here, double[] strides)
    {
        double[] Moved(int[] signs) => Shifted(here.Setting, [.. signs.Zip(strides, (sign, stride) => sign * stride)]);
        int[][] singles = [.. Signs(1, 1).Where(signs => !IsSame(Moved(signs), here.Setting))];
        if (evaluate([.. singles.Select(Moved)]) is not { } near)
        {
            return null;
        }

        Neighbours = [.. near.OfType<Outlook>()];
        var best = Best([here, .. Neighbours]);
        if (best != here)
        {
            return Onward(here, best);
        }

        int[][] invalid = [.. singles.Where((_, i) => near[i] is null)];
        var combined = Promising(here, [.. singles.Zip(near)], Moved).Concat(Rescues(invalid, Moved));
        if (evaluate([.. combined.Distinct(SettingArrays.Comparer)]) is not { } far)
        {
            return null;
        }

        Neighbours = [.. Neighbours, .. far.OfType<Outlook>()];
        return Best([here, .. Neighbours]);
    }

    /// <summary>Goes on the same way, in strides that double, while that helps.</summary>
    private Outlook Onward(Outlook from, Outlook to)
    {
        double[] by = [.. axes.Select(axis => 2 * (to.Setting[axis] - from.Setting[axis]))];
        double[] further = Shifted(to.Setting, by);
        if (IsSame(further, to.Setting) || evaluate([further]) is not [{ } next])
        {
            return to;
        }

        return Best([to, next]) == next ? Onward(to, next) : to;
    }

    private IEnumerable<double[]> Promising(
        Outlook here, (int[] Signs, Outlook? Outlook)[] singles, Func<int[], double[]> moved)
    {
        var effects = singles.Where(single => single.Outlook is not null).ToDictionary(
            single => single.Signs.Index().First(part => part.Item != 0),
            single => single.Outlook!);

        Outlook? Sum(int[] signs)
        {
            Outlook?[] parts = [.. signs.Index().Where(part => part.Item != 0).Select(effects.GetValueOrDefault)];
            if (parts.Contains(null))
            {
                return null;
            }

            double Total(Func<Outlook, double> of) => of(here) + parts.Sum(part => of(part!) - of(here));
            double Hoped(Condition limit, int i) =>
                Total(one => one.Limited[i]) - limit.ForbiddenSide * Leeway * Math.Abs(limit.Limit);

            double[] limited = [.. Problem.Limits.Select(Hoped)];
            return new(moved(signs), Total(one => one.Cost), limited, new double[limited.Length]);
        }

        // Continuous parameters may make up for a move, so its conditions on parameters are known only once tried.
        (double, double, double) Rank(Outlook outlook) =>
            landscape.Rank(Problem.Continuous is [] ? outlook : outlook with { Setting = here.Setting });

        var own = landscape.Rank(here);
        return Signs(2, MostCombined).Select(Sum).OfType<Outlook>()
            .Where(outlook => own is not (0, 0, _) || outlook.Cost < here.Cost)
            .Select(outlook => (outlook.Setting, Rank: Rank(outlook)))
            .Where(move => move.Rank.CompareTo(own) < 0)
            .OrderBy(move => move.Rank)
            .Select(move => move.Setting)
            .Where(setting => Problem.Continuous is not [] || Problem.ModelAt(setting) is not null)
            .Take(CombinedPerAxis * axes.Length);
    }

    /// <summary>A move that is unstable alone has no effect to add up, so it is tried in stable pairs.</summary>
    private IEnumerable<double[]> Rescues(int[][] invalid, Func<int[], double[]> moved) => Signs(2, 2)
        .Where(signs => invalid.Any(single => single.Zip(signs).Any(at => at.First * at.Second > 0)))
        .Select(moved)
        .Where(setting => Problem.ModelAt(setting) is not null && Problem.FormulaViolation(setting) == 0)
        .Take(CombinedPerAxis * axes.Length);

    /// <summary>Every way to move some of the whole numbers up or down.</summary>
    private IEnumerable<int[]> Signs(int fewest, int most)
    {
        static int Moving(int[] signs) => signs.Count(sign => sign != 0);
        IEnumerable<int[]> all = [[]];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            all = all.SelectMany(signs => new int[][] { [.. signs, 0], [.. signs, -1], [.. signs, 1] })
                .Where(signs => Moving(signs) <= most);
        }

        return all.Where(signs => Moving(signs) >= fewest);
    }

    private Outlook Best(IEnumerable<Outlook> outlooks) => outlooks.MinBy(landscape.Rank)!;

    private bool IsSame(double[] one, double[] other) => axes.All(axis => one[axis] == other[axis]);

    private double[] Shifted(double[] setting, double[] by)
    {
        double[] shifted = [.. setting];
        foreach (var (axis, change) in axes.Zip(by))
        {
            shifted[axis] = Problem.Ranges[axis].Clamp(setting[axis] + change);
        }

        return shifted;
    }
}
