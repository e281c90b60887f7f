namespace QueueLab;

/// <summary>
/// The settings about a centre through which one quadratic passes: two on each continuous axis, and one for each pair.
/// A move is measured in the axes' steps.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class QuadraticStencil
{
    // A step shrinks by the first factor, at most so many times, until both sides keep this share of the spare capacity.
    private const double Shrinking = 0.75;
    private const int MostShrinkings = 16;
    private const double SpareKept = 0.7;

    // A pair's setting goes this far along each of the two axes.
    private const double PairReach = 0.7;

    private readonly Problem problem;
    private readonly List<double[]> moves = [];

    /// <param name="problem">Says what is valid.</param>
    /// <param name="centre">A valid setting.</param>
    /// <param name="steps">The longest for each continuous axis, on its range's own scale.</param>
    public QuadraticStencil(Problem problem, double[] centre, double[] steps)
    {
        this.problem = problem;
        Centre = centre;
        Steps = [.. steps];
        double[][] offsets = [.. steps.Select((_, i) => Offsets(i))];
        moves.AddRange(offsets.SelectMany((two, i) => two.Select(offset => new double[steps.Length].With(i, offset))));
        for (int i = 0; i < steps.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                var corners = from first in offsets[i]
                              from second in offsets[j].Reverse()
                              select new double[steps.Length].With(i, PairReach * first).With(j, PairReach * second);
                moves.AddRange(corners.Where(move => problem.KeepsSpare(At(move), centre, SpareKept * SpareKept)).Take(1));
            }
        }
    }

    public double[] Centre { get; }

    /// <summary>Those that were possible.</summary>
    public double[] Steps { get; }

    /// <summary>Those along one axis come first. An axis that cannot be moved has none.</summary>
    public IReadOnlyList<double[]> Moves => moves;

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

    /// <summary>The move that leads to a setting.</summary>
    public double[] To(double[] setting) => [.. problem.Continuous.Select((axis, i) =>
        (problem.Ranges[axis].Position(setting[axis]) - problem.Ranges[axis].Position(Centre[axis])) / Steps[i])];

    /// <summary>The moves along an axis that lead to its range's two ends.</summary>
    public (double Down, double Up) Room(int i)
    {
        double position = problem.Ranges[problem.Continuous[i]].Position(Centre[problem.Continuous[i]]);
        return (-position / Steps[i], (1 - position) / Steps[i]);
    }

    /// <summary>One on each side; or two on one, where the range ends or the model refuses the other.</summary>
    private double[] Offsets(int i)
    {
        double[] Along(double offset) => At(new double[Steps.Length].With(i, offset));
        bool IsOpen(double side) => side > Room(i).Down - 1e-9 && side < Room(i).Up + 1e-9 && problem.LoadsAt(Along(side)) is not null;
        for (int shrinking = 0; shrinking < MostShrinkings; shrinking++)
        {
            double[] sides = Array.FindAll([-1.0, 1.0], IsOpen);
            if (sides.Length > 0 && sides.All(side => problem.KeepsSpare(Along(side), Centre, SpareKept)))
            {
                return sides is [var only] ? [only / 2, only] : sides;
            }

            Steps[i] *= Shrinking;
        }

        return [];
    }
}
