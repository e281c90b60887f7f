namespace QueueLab;

/// <summary>How arrivals or services are timed: by a law, by a rate alone (exponential), or by a law's shape at a rate.</summary>
internal sealed record Timing(Dist? Shape, Quantity? Rate)
{
    public IEnumerable<Parameter> Parameters => [.. Shape?.Parameters ?? [], .. Rate?.Parameters ?? []];

    /// <param name="values">The parameters' values.</param>
    /// <param name="kind">"arrival" or "service", for messages.</param>
    public Law Bind(ParameterValues values, string kind)
    {
        var law = Shape?.Bind(values) ?? new ExponentialLaw(1);
        if (!(law.Mean > 0 && double.IsFinite(law.Mean)))
        {
            throw new ArgumentException($"The {kind} law {Shape?.Show(values)} has a mean of {Digits.Given(law.Mean)}. Give a law whose mean is finite and above 0.");
        }

        if (Rate is not null)
        {
            law = new ScaledLaw(law, 1 / Require.Positive(Rate.Evaluate(values), $"{kind} rate"));
        }

        // Beyond these, squared times leave the range of a double.
        Require.That(law.Mean is >= 1e-100 and <= 1e100, law.Mean, $"mean {kind} time", "Choose a unit of time that brings it between 1e-100 and 1e100.");
        return law;
    }

    public string Show(ParameterValues values) =>
        Rate is null ? Shape!.Show(values) : $"{Shape?.Show(values) ?? "Exponential"} at rate {Rate.Show(values)}";
}
