namespace QueueLab;

/// <summary>
/// The settings about a centre through which one quadratic passes: two on each continuous axis, and one for each pair.
/// A move is measured in the axes' steps.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class QuadraticStencil
{
    // A step shrinks by this factor, at most so many times, until both sides keep a share of the spare capacity.
    private const double Shrinking = 0.75;
    private const int MostShrinkings = 16;
    private const double SpareKept = 0.7;

    // A pair's setting goes this far along each of the two axes.
    private const double PairReach = 0.7;

    // An axis is cramped if even this share of its step is invalid on both sides.
    private const double LeastRoom = 0.3;

    private readonly Problem problem;
    private readonly List<double[]> moves = [];
    private readonly bool isCramped;
    private readonly double[] inward;

    private QuadraticStencil(Problem problem, double[] centre, double[] steps)
    {
        this.problem = problem;
        Centre = centre;
        Steps = [.. steps];
        bool IsCramped(int i) => !new[] { -1, 1, -LeastRoom, LeastRoom }.Any(offset => IsOpen(i, offset));
        bool[] cramped = [.. steps.Select((_, i) => IsCramped(i))];
        isCramped = cramped.Contains(true);
        double[][] offsets = [.. steps.Select((_, i) => Offsets(i))];
        inward = [.. offsets.Select((two, i) => cramped[i] ? 0 : two.Sum() / 2)];
        moves.AddRange(offsets.SelectMany((two, i) => two.Select(offset => Along(i, offset))));
        for (int i = 0; i < steps.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                var corners = from first in offsets[i]
                              from second in offsets[j].Reverse()
                              select Along(i, PairReach * first).With(j, PairReach * second);
                var safe = corners.Where(move => problem.KeepsSpare(At(move), centre, SpareKept * SpareKept));
                moves.AddRange(safe.Take(1));
            }
        }
    }

    public double[] Centre { get; }

    /// <summary>Those that were possible.</summary>
    public double[] Steps { get; }

    /// <summary>Those along one axis come first. An axis that cannot be moved has none.</summary>
    public IReadOnlyList<double[]> Moves => moves;

    /// <summary>
    /// The stencil about a setting. In a corner of what is valid, as where one of three shares is 1, an axis may have
    /// no room to move alone. It is then about a setting a little way inside.
    /// </summary>
    /// <param name="problem">Says what is valid.</param>
    /// <param name="setting">A valid one.</param>
    /// <param name="steps">The longest for each continuous axis, on its range's own scale.</param>
    public static QuadraticStencil Near(Problem problem, double[] setting, double[] steps)
    {
        var stencil = new QuadraticStencil(problem, setting, steps);
        double[] inside = stencil.At(stencil.inward);
        if (!stencil.isCramped || !problem.KeepsSpare(inside, setting, SpareKept * SpareKept))
        {
            return stencil;
        }

        return new(problem, inside, steps);
    }

    public double[] At(double[] move)
    {
        double[] setting = [.. Centre];
        foreach (var (i, axis) in problem.Continuous.Index().Where(one => move[one.Index] != 0))
        {
            var range = problem.Ranges[axis];
            setting[axis] = range.At(range.Position(Centre[axis]) + move[i] * Steps[i]);
        }

        return setting;
    }

    /// <summary>A setting between the centre and its neighbour on an axis; the centre if there is none.</summary>
    public double[] Halfway(int i) => At(Along(i, moves.Select(move => move[i]).FirstOrDefault(part => part != 0) / 2));

    /// <summary>The move that leads to a setting.</summary>
    public double[] To(double[] setting) =>
        [.. Steps.Select((step, i) => (Position(setting, i) - Position(Centre, i)) / step)];

    /// <summary>The moves along an axis that lead to its range's two ends.</summary>
    public (double Down, double Up) Room(int i)
    {
        double position = Position(Centre, i);
        return (-position / Steps[i], (1 - position) / Steps[i]);
    }

    private double Position(double[] setting, int i)
    {
        int axis = problem.Continuous[i];
        return problem.Ranges[axis].Position(setting[axis]);
    }

    private double[] Along(int i, double offset) => new double[Steps.Length].With(i, offset);

    private bool IsOpen(int i, double offset) =>
        offset > Room(i).Down - 1e-9 && offset < Room(i).Up + 1e-9 && problem.IsValid(At(Along(i, offset)));

    /// <summary>One on each side; or two on one, where the range ends or the model refuses the other.</summary>
    private double[] Offsets(int i)
    {
        double asked = Steps[i];
        for (int shrinking = 0; shrinking < MostShrinkings; shrinking++)
        {
            double[] sides = Array.FindAll([-1.0, 1.0], side => IsOpen(i, side));
            if (sides.Length > 0 && sides.All(side => problem.KeepsSpare(At(Along(i, side)), Centre, SpareKept)))
            {
                return sides is [var only] ? [only / 2, only] : sides;
            }

            Steps[i] *= Shrinking;
        }

        Steps[i] = asked;
        return [];
    }
}
