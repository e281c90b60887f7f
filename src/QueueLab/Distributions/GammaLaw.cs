namespace QueueLab;

internal sealed record GammaLaw : TabulatedLaw
{
    private readonly double shape;

    public GammaLaw(double shape, double scale)
        : base(Require.Positive(scale)) => this.shape = Require.AtLeast(0.001, shape);

    public override double Scv => 1 / shape;

    public override bool IsExponential => shape == 1;

    protected override double StandardMean => shape;

    public static GammaLaw Erlang(double phases, double mean) => new(Require.Whole(phases, 1, 1_000_000_000), Require.Positive(mean) / phases);

    public override double LogLaplace(double s) => -shape * NearOne.Log1p(s * Scale);

    public override double RelativeMoment(int order) => Enumerable.Range(0, order).Aggregate(1.0, (product, i) => product * (1 + i / shape));

    protected override double StandardUpperQuantile(double tail) => Quantiles.GammaUpper(shape, tail);
}
