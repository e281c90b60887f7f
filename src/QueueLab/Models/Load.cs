namespace QueueLab;

/// <summary>The work offered to a model's bottleneck, over what it can do.</summary>
/// <param name="Value">Null where it is not known, or there is no such thing.</param>
/// <param name="Saturates">Whether delays are known to grow without bound as it nears 1.</param>
internal sealed record Load(double? Value, bool Saturates)
{
    public static Load Unknown { get; } = new(null, Saturates: false);

    /// <summary>Whether that growth is known to be 1/(1 - load) times a function that is smooth through 1.</summary>
    public bool HasSimplePole { get; init; }

    /// <summary>Whether the value is only a lower bound, so that the model may saturate before it reaches 1.</summary>
    public bool IsBound { get; init; }

    /// <summary>Whether the value comes from a trial run, and so is neither exact nor smooth in the parameters.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>The bottleneck's name, where the model has stations.</summary>
    public string? Bottleneck { get; init; }

    /// <summary>The bottleneck's servers.</summary>
    public int Servers { get; init; } = 1;

    /// <summary>The load of each part that can saturate.</summary>
    public IReadOnlyList<double> OfParts { get; init; } = [Value ?? 0];

    /// <summary>As a title says it, such as "0.8" or "0.4 or more"; null if it would mislead.</summary>
    public string? Shown { get; init; } = Value is { } value ? Digits.Load(value) : null;

    /// <summary>The value if the model saturates, and otherwise null.</summary>
    public double? IfSaturating => Saturates ? Value : null;

    /// <summary>The same, with 0 for null.</summary>
    public double Saturating => IfSaturating ?? 0;

    /// <summary>The sum of (1 - load)^-order over the parts, which has no kink where the bottleneck moves.</summary>
    public double Congestion(int order) => OfParts.Sum(load => Math.Pow(1 - load, -order));
}
