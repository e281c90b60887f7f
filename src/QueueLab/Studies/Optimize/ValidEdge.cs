namespace QueueLab;

/// <summary>
/// A plane beyond which the model refuses its parameters, as where routing shares would sum to more than 1. It is found
/// without simulating, and lets a search slide along it.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class ValidEdge
{
    // The plane is measured from this share of the way back inside. From further in, another edge might be hit.
    private const double Depth = 0.02;
    private const long Parts = 1L << 30;

    // A move keeps this share of that depth inside, which is well above the error of the plane.
    private const double Clearance = 1e-4;

    private readonly double[] origin;
    private readonly double[] normal;

    private ValidEdge(double[] origin, double[] normal)
    {
        this.origin = origin;
        this.normal = normal;
    }

    /// <summary>The edge that a move to an invalid setting crosses; null if none is found.</summary>
    public static ValidEdge? Before(double[] move, QuadraticStencil stencil, Problem problem)
    {
        // The centre may be on the edge itself, but the mean of the stencil is inside.
        double[] middle = [.. move.Select((_, i) => stencil.Moves.Sum(one => one[i]) / (stencil.Moves.Count + 1))];
        double[] Along(double share) => [.. middle.Zip(move, (from, to) => from + share * (to - from))];
        double[] inside = Along((1 - Depth) * ValidShare(problem, share => stencil.At(Along(share))));
        double[] origin = stencil.At(inside);
        if (!problem.IsValid(origin))
        {
            return null;
        }

        // A plane that is d away along an axis has 1 / d there in its normal.
        double[] normal = new double[origin.Length];
        foreach (var (i, axis) in problem.Continuous.Index())
        {
            foreach (int side in (int[])[-1, 1])
            {
                double width = stencil.At(inside.With(i, inside[i] + side))[axis] - origin[axis];
                double[] Moved(double share) => origin.With(axis, origin[axis] + share * width);
                if (!problem.IsValid(Moved(1)))
                {
                    double slope = 1 / (width * ValidShare(problem, Moved));
                    normal[axis] = Math.MaxMagnitude(normal[axis], slope);
                }
            }
        }

        return normal.All(double.IsFinite) && normal.Any(slope => slope != 0) ? new(origin, normal) : null;
    }

    /// <summary>About how many of the stencil's steps a setting is beyond it.</summary>
    public double Excess(double[] setting)
    {
        double height = normal.Select((slope, axis) => slope * (setting[axis] - origin[axis])).Sum();
        return Depth * (height - 1 + Clearance);
    }

    private static double ValidShare(Problem problem, Func<double, double[]> along) =>
        Bisection.First(part => !problem.IsValid(along((part + 1.0) / Parts)), Parts) / (double)Parts;
}
