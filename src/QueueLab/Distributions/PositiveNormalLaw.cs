using MathNet.Numerics;

namespace QueueLab;

/// <summary>A normal law, given that it is above 0. Its scale is the deviation before the cut.</summary>
internal sealed record PositiveNormalLaw : TabulatedLaw
{
    private readonly double centre, kept;

    public PositiveNormalLaw(double mean, double sd)
        : base(Require.Positive(sd))
    {
        centre = Require.AtLeast(0, mean) / sd;
        kept = Above(-centre);
    }

    public override double Scv => (1 - Lift * StandardMean) / (StandardMean * StandardMean);

    public override double DrawCost => 60;

    protected override double StandardMean => centre + Lift;

    /// <summary>How far the cut raises the mean.</summary>
    private double Lift => Math.Exp(-centre * centre / 2) / Constants.Sqrt2Pi / kept;

    public override double Survival(double x) => x > 0 ? Above(x / Scale - centre) / kept : 1;

    public override double RelativeMoment(int order)
    {
        // By parts, m(k + 1) = centre m(k) + k m(k - 1).
        double mean = StandardMean, lower = 1, moment = 1;
        for (int k = 1; k < order; k++)
        {
            (lower, moment) = (moment, (centre * moment + k * lower / mean) / mean);
        }

        return moment;
    }

    protected override double StandardLogDensity(double x) => -(x - centre) * (x - centre) / 2 - Math.Log(kept * Constants.Sqrt2Pi);

    protected override double StandardUpperQuantile(double tail) => tail >= 1 ? 0 : Math.Max(0, centre + Quantiles.NormalUpper(tail * kept));

    private static double Above(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;
}
