using MathNet.Numerics;

namespace QueueLab;

/// <summary>Two exponential phases with balanced means: the phase of probability p has the rate 2p, at a mean of 1.</summary>
internal sealed record HyperExponentialLaw : TabulatedLaw
{
    private readonly double slow;

    public HyperExponentialLaw(double mean, double scv)
        : base(Require.Positive(mean))
    {
        Scv = Require.That(scv is >= 1 and <= 1e6, scv, nameof(scv), "Give a value from 1 to 1,000,000. For less variation, use Dist.Erlang or Dist.Gamma.");
        slow = (1 - Math.Sqrt((scv - 1) / (scv + 1))) / 2;
    }

    public override double Scv { get; }

    public override bool IsExponential => Scv == 1;

    public override double DrawCost => 200;

    protected override double StandardMean => 1;

    private double Fast => 1 - slow;

    public override double LogLaplace(double s)
    {
        double t = s * Scale;
        return NearOne.Log1p(-t * (slow / (2 * slow + t) + Fast / (2 * Fast + t)));
    }

    public override double Survival(double x) => x > 0 ? slow * Math.Exp(-2 * slow * x / Scale) + Fast * Math.Exp(-2 * Fast * x / Scale) : 1;

    public override double RelativeMoment(int order) =>
        SpecialFunctions.Factorial(order) * (slow / Math.Pow(2 * slow, order) + Fast / Math.Pow(2 * Fast, order));

    protected override double StandardLogDensity(double x) =>
        Math.Log(2 * (slow * slow + Fast * Fast * Math.Exp(-2 * (Fast - slow) * x))) - 2 * slow * x;

    protected override double StandardUpperQuantile(double tail)
    {
        // The log of the survival function is convex, so Newton's method climbs from 0 to the root without passing it.
        double x = 0;
        for (int step = 0; step < 100; step++)
        {
            double slowPart = slow * Math.Exp(-2 * slow * x), fastPart = Fast * Math.Exp(-2 * Fast * x);
            double survival = slowPart + fastPart;
            double move = Math.Log(survival / tail) * survival / (2 * (slow * slowPart + Fast * fastPart));
            x += Math.Max(move, 0);
            if (move <= 1e-9 * x)
            {
                break;
            }
        }

        return x;
    }
}
