using MathNet.Numerics;

namespace QueueLab;

internal sealed record ExponentialLaw : Law
{
    public ExponentialLaw(double mean) => Mean = Require.Positive(mean);

    public override double Mean { get; }

    public override double Scv => 1;

    public override bool IsExponential => true;

    public override bool IsContinuous => true;

    public override IEnumerable<double> Edges => [0];

    public static ExponentialLaw OfRate(double rate) => new(1 / Require.Positive(rate));

    public override double UpperQuantile(double tail) => -Mean * Math.Log(tail);

    public override double Survival(double x) => Math.Exp(-Math.Max(x, 0) / Mean);

    public override double LogDensity(double x) => x >= 0 ? -x / Mean - Math.Log(Mean) : double.NegativeInfinity;

    public override LawPiece[][] Pieces() => [[new(From: 0, double.PositiveInfinity, Chance: 1, Rate: 1 / Mean)]];

    public override double RelativeMoment(int order) => SpecialFunctions.Factorial(order);

    public override Sampler Sampler(double factor = 1) => new ExponentialSampler(Mean * factor);

    public override double LogLaplace(double s) => -NearOne.Log1p(s * Mean);
}
