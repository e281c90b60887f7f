using MathNet.Numerics;

namespace QueueLab;

internal sealed record WeibullLaw : TabulatedLaw
{
    private readonly double shape;

    public WeibullLaw(double shape, double scale)
        : base(Require.Positive(scale)) => this.shape = Require.AtLeast(0.1, shape);

    public override double Scv =>
        Math.Max(0, NearOne.Expm1(SpecialFunctions.GammaLn(1 + 2 / shape) - 2 * SpecialFunctions.GammaLn(1 + 1 / shape)));

    public override bool IsExponential => shape == 1;

    protected override double StandardMean => SpecialFunctions.Gamma(1 + 1 / shape);

    public override double Survival(double x) => Math.Exp(-Math.Pow(Math.Max(x, 0) / Scale, shape));

    public override double RelativeMoment(int order) => Math.Exp(SpecialFunctions.GammaLn(1 + order / shape) - order * SpecialFunctions.GammaLn(1 + 1 / shape));

    protected override double StandardLogDensity(double x) => Math.Log(shape) + LogPower(x, shape - 1) - Math.Pow(x, shape);

    protected override double StandardUpperQuantile(double tail) => Math.Pow(-Math.Log(tail), 1 / shape);
}
