namespace QueueLab;

/// <summary>A parameter that a custom model's code has read.</summary>
internal readonly record struct ParameterRead(string Name, double DefaultValue);

/// <summary>The parameters that a custom model's code has read in one block. Code cannot be asked beforehand.</summary>
/// <param name="declared">Those in the model's declarations, whose defaults the others must agree with.</param>
internal sealed class ParameterLog(IReadOnlyList<Parameter> declared)
{
    private readonly Dictionary<string, Parameter> read = [];

    /// <summary>Whether a replication has finished, so that a parameter's absence means something.</summary>
    public bool HasRun { get; set; }

    public IEnumerable<Parameter> Parameters => read.Values;

    /// <summary>What any of some reports has; null if none has run. It refuses one name with two defaults.</summary>
    public static ParameterRead[]? Merge(IEnumerable<ParameterRead[]?> reports)
    {
        ParameterRead[][] known = [.. reports.OfType<ParameterRead[]>()];
        if (known.Length == 0)
        {
            return null;
        }

        ParameterRead[] all = [.. known.SelectMany(report => report).Distinct()];
        _ = Parameter.Distinct(all.Select(one => new Parameter(one.Name, one.DefaultValue)));
        return all;
    }

    public ParameterRead[]? Report() =>
        HasRun ? [.. read.Values.Select(parameter => new ParameterRead(parameter.Name, parameter.DefaultValue))] : null;

    /// <summary>Notes each parameter, and refuses one name with two defaults.</summary>
    public void Add(ReadOnlySpan<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            if (!read.TryGetValue(parameter.Name, out var first) || first.DefaultValue != parameter.DefaultValue)
            {
                _ = Parameter.Distinct([.. declared, first ?? parameter, parameter]);
                read[parameter.Name] = parameter;
            }
        }
    }
}
