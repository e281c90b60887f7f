using System.Collections.Concurrent;

namespace QueueLab;

/// <summary>The parameters that a custom model's code has read at one setting, on any thread. Code cannot be asked for them beforehand.</summary>
/// <param name="declared">Those in the model's declarations, whose defaults the others must agree with.</param>
internal sealed class ParameterLog(IReadOnlyList<Parameter> declared)
{
    private readonly ConcurrentDictionary<string, Parameter> read = new();

    /// <summary>Whether a replication has finished, so that a parameter's absence means something.</summary>
    public bool HasRun { get; set; }

    public string[] Names => [.. read.Keys.Order(StringComparer.Ordinal)];

    /// <summary>Notes each parameter, and refuses one name with two defaults.</summary>
    public void Add(ReadOnlySpan<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            if (!read.TryGetValue(parameter.Name, out var first) || first.DefaultValue != parameter.DefaultValue)
            {
                AddNew(parameter);
            }
        }
    }

    private void AddNew(Parameter parameter)
    {
        _ = Parameter.Distinct([.. declared, parameter]);
        _ = Parameter.Distinct([read.GetOrAdd(parameter.Name, parameter), parameter]);
    }
}
