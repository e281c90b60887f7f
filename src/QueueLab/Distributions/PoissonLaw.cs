using MathNet.Numerics;

namespace QueueLab;

internal sealed record PoissonLaw : BellCountLaw
{
    private PoissonLaw(double mean) => Mean = mean;

    public override double Mean { get; }

    public override double Scv => 1 / Mean;

    public static Law Of(double mean) =>
        Require.That(mean is >= 0 and <= MostMean, mean, nameof(mean), "Give a value from 0 to 1,000,000. Beyond that, use Dist.PositiveNormal.") == 0
            ? new ConstantLaw(0)
            : new PoissonLaw(mean);

    public override double LogLaplace(double s) => Mean * NearOne.Expm1(-s);

    protected override double RelativeFactorialMoment(int order) => 1;

    protected override double LogMass(double count) => count * Math.Log(Mean) - Mean - SpecialFunctions.FactorialLn((int)count);

    protected override double Step(double count) => Mean / (count + 1);

    protected override double Above(double count) => SpecialFunctions.GammaLowerRegularized(count + 1, Mean);
}
