namespace QueueLab;

/// <summary>How far a parameter can move from its value while the model stays valid and has an answer.</summary>
internal sealed class Neighbourhood
{
    private const int MostHalvings = 16;

    private readonly Model model;
    private readonly IReadOnlyList<Measure> measures;

    public Neighbourhood(Model model, IReadOnlyList<Measure> measures, Parameter parameter)
    {
        (this.model, this.measures, Parameter, Value) = (model, measures, parameter, model.Values[parameter]);
        double size = Value == 0 ? 1 : Math.Abs(Value), least = Math.ScaleB(size, -MostHalvings) / Math.PI;
        IsWhole = !Allows(Value + least) && !Allows(Value - least);
        var (up, down) = (Allows(Value + (IsWhole ? 1 : least)), Allows(Value - (IsWhole ? 1 : least)));
        Side = up && down ? 0 : up ? 1 : down ? -1
            : throw new InvalidOperationException($"The model takes no value of \"{parameter.Name}\" near {Digits.Given(Value)}. Use Compare on values that it does take.");

        // Eight lengths to each halving find the nearest limit to within a tenth.
        bool Fits(double reach) => IsWhole || reach <= least || ((Side < 0 || Allows(Value + 0.99 * reach)) && (Side > 0 || Allows(Value - 0.99 * reach)));
        double fitting = Enumerable.Range(0, 2 * MostHalvings).Select(halvings => Math.ScaleB(size, -halvings)).First(Fits);
        Reach = fitting == size ? size : Enumerable.Range(1, 8).Select(eighths => fitting * (2 - eighths / 8.0)).First(Fits);
    }

    public Parameter Parameter { get; }

    public double Value { get; }

    /// <summary>Its own size, or about the distance to saturation or another limit if that is less. The answer bends over such a distance.</summary>
    public double Reach { get; }

    public bool IsWhole { get; }

    /// <summary>1 if it can only rise, -1 if it can only fall, and otherwise 0.</summary>
    public int Side { get; }

    public bool Allows(double value) => model.ValidAt(model.Values.With(Parameter, value), measures) is not null;

    /// <summary>Why the parameter cannot be moved a little both ways; null if it can.</summary>
    public string? Obstacle => IsWhole ? "it takes whole numbers only" : Side != 0 ? "it stands at the end of the values that the model takes" : null;
}
