namespace QueueLab;

internal sealed record EmpiricalLaw : Law
{
    // Sorted, so that the order of the user's data changes nothing.
    private readonly double[] descending;

    public EmpiricalLaw(IEnumerable<double> values)
    {
        descending = Require.Times(values);
        Array.Sort(descending);
        Array.Reverse(descending);
        double mean = descending.Average();
        Mean = mean;
        Scv = descending[0] == descending[^1] ? 0 : descending.Average(value => Math.Pow(value / mean - 1, 2));
    }

    public int Count => descending.Length;

    public override double Mean { get; }

    public override double Scv { get; }

    public override bool IsWhole => descending.All(double.IsInteger);

    public override double SurvivalCost => 100;

    public override double UpperQuantile(double tail) => descending[Math.Min((int)(tail * Count), Count - 1)];

    public override double Survival(double x) => (double)Bisection.First(i => descending[i] <= x, Count) / Count;

    public override LawPiece[][] Pieces()
    {
        var atoms = descending.CountBy(value => value).Select(at => LawPiece.Atom(at.Key, at.Value / (double)Count));
        return [[.. atoms.Reverse()]];
    }

    public override double RelativeMoment(int order) => descending.Average(value => Math.Pow(value / Mean, order));

    public override Sampler Sampler(double factor = 1) => new EmpiricalSampler(descending, factor);

    public override double LogLaplace(double s) => LogLaplace(s, descending.Average);
}
