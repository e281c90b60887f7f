using MathNet.Numerics;

namespace QueueLab;

internal sealed record GammaLaw : TabulatedLaw
{
    private readonly double shape, logGamma;

    public GammaLaw(double shape, double scale)
        : base(Require.Positive(scale)) => (this.shape, logGamma) = (Require.AtLeast(0.001, shape), SpecialFunctions.GammaLn(shape));

    public override double Scv => 1 / shape;

    public override bool IsExponential => shape == 1;

    public override double DrawCost => 800;

    public override double SurvivalCost => 100 + 20 * Math.Sqrt(shape);

    protected override double StandardMean => shape;

    public static GammaLaw Erlang(double phases, double mean) => new(Require.Whole(phases, 1, 1_000_000_000), Require.Positive(mean) / phases);

    public override double LogLaplace(double s) => -shape * NearOne.Log1p(s * Scale);

    // Math.NET takes a tiny x for 0, though a small shape has much of its mass there.
    public override double Survival(double x) => x > 1e-12 * Scale
        ? SpecialFunctions.GammaUpperRegularized(shape, x / Scale)
        : 1 - Math.Exp(shape * Math.Log(Math.Max(x, 0) / Scale) - SpecialFunctions.GammaLn(shape + 1));

    public override double RelativeMoment(int order) => Enumerable.Range(0, order).Aggregate(1.0, (product, i) => product * (1 + i / shape));

    protected override double StandardLogDensity(double x) => LogPower(x, shape - 1) - x - logGamma;

    protected override double StandardUpperQuantile(double tail) => Quantiles.GammaUpper(shape, tail);
}
