using MathNet.Numerics;

namespace QueueLab;

/// <summary>The trials up to and including the first success: 1, 2, 3 and so on.</summary>
internal sealed record GeometricLaw : CountingLaw
{
    private readonly double chance, logFailure;

    public GeometricLaw(double probability)
    {
        chance = Require.That(
            probability is >= 1e-12 and <= 1, probability, nameof(probability), "Give the chance of a success, from 1e-12 to 1. It is one over the mean.");
        logFailure = NearOne.Log1p(-chance);
    }

    public override double Mean => 1 / chance;

    public override double Scv => 1 - chance;

    public override double UpperQuantile(double tail) => chance == 1 ? 1 : Math.Max(1, Math.Ceiling(Math.Log(tail) / logFailure));

    public override double Survival(double x) => x < 1 ? 1 : Math.Exp(Math.Floor(x) * logFailure);

    public override Sampler Sampler(double factor = 1) => new DirectSampler(UpperQuantile, factor);

    public override double LogLaplace(double s) => -s - NearOne.Log1p(-(1 - chance) / chance * NearOne.Expm1(-s));

    protected override double LogMass(double count) =>
        count < 1 ? double.NegativeInfinity : Math.Log(chance) + (count == 1 ? 0 : (count - 1) * logFailure);

    protected override double RelativeFactorialMoment(int order) => order == 0 ? 1 : SpecialFunctions.Factorial(order) * Math.Pow(1 - chance, order - 1);
}
