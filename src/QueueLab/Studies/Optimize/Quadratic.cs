namespace QueueLab;

/// <summary>A probe near a centre: a quadratic in its logarithm, or in itself where it may be negative.</summary>
internal sealed class Quadratic
{
    private readonly double? floor;
    private readonly double[] slopes;
    private readonly double[,] curvatures;
    private double level;

    /// <param name="centre">The probe at the centre.</param>
    /// <param name="around">At each of a stencil's moves that could be simulated, in their order.</param>
    /// <param name="axes">The length of a move.</param>
    public Quadratic(SampleMean centre, (double[] Move, SampleMean Mean)[] around, int axes)
    {
        // One standard error keeps the logarithm of a share that is hardly ever seen from following its noise.
        SampleMean[] all = [centre, .. around.Select(at => at.Mean)];
        var errors = all.Select(mean => mean.StandardError);
        double error = all.All(mean => mean.Value > 0) ? errors.Min() : errors.Max();
        floor = all.All(mean => mean.Value >= 0 && mean.Value + error > 0) ? error : null;
        level = Linked(centre.Value);
        slopes = new double[axes];
        curvatures = new double[axes, axes];

        var rises =
            Array.ConvertAll(around, at => (at.Move, Axes: Moved(at.Move), Rise: Linked(at.Mean.Value) - level));
        foreach (var along in rises.Where(at => at.Axes.Length == 1).GroupBy(at => at.Axes[0]))
        {
            int axis = along.Key;
            var secants = along.Select(at => (Offset: at.Move[axis], Slope: at.Rise / at.Move[axis])).ToArray();
            if (secants is [var one, var other])
            {
                curvatures[axis, axis] = (other.Slope - one.Slope) / (other.Offset - one.Offset);
            }

            slopes[axis] = secants[0].Slope - curvatures[axis, axis] * secants[0].Offset;
        }

        foreach (var (move, pair, rise) in rises.Where(at => at.Axes.Length == 2))
        {
            curvatures[pair[1], pair[0]] = (rise - Rise(move)) / (move[pair[0]] * move[pair[1]]);
        }
    }

    public double At(double[] move) =>
        floor is { } added ? Math.Exp(level + Rise(move)) - added : level + Rise(move);

    /// <summary>Shifts it, so that it passes through a better value at one move.</summary>
    public void PassThrough(double[] move, double value) => level = Linked(value) - Rise(move);

    private static int[] Moved(double[] move) => [.. Enumerable.Range(0, move.Length).Where(axis => move[axis] != 0)];

    private double Linked(double value) =>
        floor is { } added ? Math.Log(Math.Max(value + added, double.Epsilon)) : value;

    private double Rise(double[] move)
    {
        double rise = 0;
        for (int i = 0; i < slopes.Length; i++)
        {
            rise += slopes[i] * move[i];
            for (int j = 0; j <= i; j++)
            {
                rise += curvatures[i, j] * move[i] * move[j];
            }
        }

        return rise;
    }
}
