namespace QueueLab;

/// <summary>The probability law of a time, in the user's own unit. Its arguments may be numbers or parameters.</summary>
public sealed partial class Dist : Displayable
{
    private readonly string family;
    private readonly (string Name, Quantity Value)[] arguments;
    private readonly Func<double[], Law> create;
    private readonly Law atDefaults;

    private Dist(string family, Func<double[], Law> create, params (string Name, Quantity Value)[] arguments)
    {
        foreach (var (name, value) in arguments)
        {
            ArgumentNullException.ThrowIfNull(value, name);
        }

        (this.family, this.create, this.arguments) = (family, create, arguments);
        Parameters = Parameter.Distinct(arguments.SelectMany(argument => argument.Value.Parameters));
        atDefaults = Create(ParameterValues.Defaults);
    }

    /// <summary>The mean, with every parameter at its default. A heavy tail may make it infinite.</summary>
    public double Mean => atDefaults.Mean;

    /// <summary>The variance, with every parameter at its default. A heavy tail may make it infinite.</summary>
    public double Variance => atDefaults.Scv * Mean * Mean;

    internal IReadOnlyList<Parameter> Parameters { get; }

    internal Law Bind(ParameterValues values) => Parameters.Count == 0 ? atDefaults : Create(values);

    internal string Show(ParameterValues values) => arguments.Length == 0
        ? family
        : $"{family}({string.Join(", ", arguments.Select(argument => $"{argument.Name}: {argument.Value.Show(values)}"))})";

    internal override View Describe() => new(Show(ParameterValues.Defaults))
    {
        Facts = [new("Mean", Digits.Of(Mean)), new("Standard deviation", Digits.Of(Math.Sqrt(Variance)))],
    };

    private Law Create(ParameterValues values) => create([.. arguments.Select(argument => argument.Value.Evaluate(values))]);
}
