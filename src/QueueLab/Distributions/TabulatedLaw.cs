using System.Collections.Concurrent;
using MathNet.Numerics;

namespace QueueLab;

/// <summary>
/// A continuous law given as a standard shape times a scale, and drawn from a table of its quantiles.
/// A subclass describes the shape alone, so that every scale shares one table.
/// </summary>
internal abstract record TabulatedLaw(double Scale) : Law
{
    private const int MostTablesKept = 64;

    private static readonly ConcurrentDictionary<TabulatedLaw, QuantileTable> Tables = new();

    public sealed override double Mean => Scale * StandardMean;

    public sealed override bool IsContinuous => true;

    public sealed override IEnumerable<double> Edges => new[] { Scale * Support.Least, Scale * Support.Greatest }.Where(double.IsFinite);

    protected abstract double StandardMean { get; }

    /// <summary>The ends of the standard shape.</summary>
    protected virtual (double Least, double Greatest) Support => (0, double.PositiveInfinity);

    /// <summary>A tail probability at which the quantile function has a kink, for quadrature to step round.</summary>
    protected virtual double Kink => 0.5;

    public sealed override double UpperQuantile(double tail) => Scale * StandardUpperQuantile(tail);

    public sealed override double LogDensity(double x) => x >= Scale * Support.Least && x <= Scale * Support.Greatest && double.IsFinite(x)
        ? StandardLogDensity(Math.Clamp(x / Scale, Support.Least, Support.Greatest)) - Math.Log(Scale)
        : double.NegativeInfinity;

    public sealed override Sampler Sampler(double factor = 1)
    {
        if (Tables.Count > MostTablesKept)
        {
            Tables.Clear();
        }

        return Tables.GetOrAdd(this with { Scale = 1 }, shape => new(shape.UpperQuantile, shape.Mean, shape.Scv)).Sampler(Scale * factor);
    }

    public sealed override LawPiece[][]? Pieces() =>
        IsExponential ? new ExponentialLaw(Mean).Pieces() : LawPiece.FromQuantiles(this);

    public override double LogLaplace(double s) => LogLaplace(s, function =>
    {
        double OfTail(double tail) => function(UpperQuantile(Math.Clamp(tail, 0, 1)));
        return Integrate.DoubleExponential(OfTail, 0, Kink, 1e-15) + Integrate.DoubleExponential(OfTail, Kink, 1, 1e-15);
    });

    /// <summary>The log-density of the standard shape, at a point of its support.</summary>
    protected abstract double StandardLogDensity(double x);

    protected abstract double StandardUpperQuantile(double tail);
}
