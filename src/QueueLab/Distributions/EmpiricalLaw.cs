namespace QueueLab;

internal sealed record EmpiricalLaw : Law
{
    // Sorted, so that the order of the user's data changes nothing.
    private readonly double[] descending;

    public EmpiricalLaw(IEnumerable<double> values)
    {
        descending = [.. values];
        if (descending.Length == 0)
        {
            throw new ArgumentException("values is empty. Give at least one measured time.", nameof(values));
        }

        int bad = Array.FindIndex(descending, value => !(value >= 0 && double.IsFinite(value)));
        if (bad >= 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(values), $"values[{bad}] is {Digits.Given(descending[bad])}. Every time must be finite and 0 or more: correct it or leave it out.");
        }

        Array.Sort(descending);
        Array.Reverse(descending);
        double mean = descending.Average();
        Mean = mean;
        Scv = descending[0] == descending[^1] ? 0 : descending.Average(value => Math.Pow(value / mean - 1, 2));
    }

    public int Count => descending.Length;

    public override double Mean { get; }

    public override double Scv { get; }

    public override double RelativeMoment(int order) => descending.Average(value => Math.Pow(value / Mean, order));

    public override Sampler Sampler(double factor = 1) => new EmpiricalSampler(descending, factor);

    public override double LogLaplace(double s) => LogLaplace(s, descending.Average);
}
