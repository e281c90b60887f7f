namespace QueueLab;

internal sealed record ParetoLaw : TabulatedLaw
{
    private readonly double shape;

    public ParetoLaw(double shape, double minimum)
        : base(Require.Positive(minimum)) => this.shape = Require.AtLeast(0.1, shape);

    public override double Scv => shape > 2 ? 1 / (shape * (shape - 2)) : double.PositiveInfinity;

    public override double TailIndex => shape;

    protected override double StandardMean => shape > 1 ? shape / (shape - 1) : double.PositiveInfinity;

    protected override (double Least, double Greatest) Support => (1, double.PositiveInfinity);

    public override double Survival(double x) => x > Scale ? Math.Pow(Scale / x, shape) : 1;

    public override double RelativeMoment(int order) => shape > order ? shape / (shape - order) / Math.Pow(StandardMean, order) : double.PositiveInfinity;

    protected override double StandardLogDensity(double x) => Math.Log(shape) - (shape + 1) * Math.Log(x);

    protected override double StandardUpperQuantile(double tail) => Math.Pow(tail, -1 / shape);
}
