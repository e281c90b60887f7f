namespace QueueLab;

internal sealed record ConstantLaw : Law
{
    public ConstantLaw(double value) => Mean = Require.AtLeast(0, value);

    public override double Mean { get; }

    public override double Scv => 0;

    public override bool IsWhole => double.IsInteger(Mean);

    public override double UpperQuantile(double tail) => Mean;

    public override double Survival(double x) => x < Mean ? 1 : 0;

    public override LawPiece[][] Pieces() => [[LawPiece.Atom(Mean, chance: 1)]];

    public override double RelativeMoment(int order) => 1;

    public override Sampler Sampler(double factor = 1) => new ConstantSampler(Mean * factor);

    public override double LogLaplace(double s) => -s * Mean;
}
