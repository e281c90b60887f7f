using System.Collections.Immutable;

namespace QueueLab;

/// <summary>The values that have been set. Every other parameter has its default.</summary>
internal sealed class ParameterValues(ImmutableDictionary<string, double> values)
{
    public static ParameterValues Defaults { get; } = new([]);

    public ImmutableDictionary<string, double> Set => values;

    /// <summary>
    /// Gives the law that stands in for another wherever a model uses it, or null to keep it. The bootstrap puts resamples in this
    /// way.
    /// </summary>
    public Func<object, object?>? StandIn { get; init; }

    public double this[Parameter parameter] => !values.IsEmpty && values.TryGetValue(parameter.Name, out double value) ? value : parameter.DefaultValue;

    public ParameterValues With(Parameter parameter, double value) => new(values.SetItem(parameter.Name, value)) { StandIn = StandIn };

    /// <summary>These values, and the others' where these set none.</summary>
    public ParameterValues Over(ParameterValues others) => new(others.Set.SetItems(Set)) { StandIn = StandIn };
}
