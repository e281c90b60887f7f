namespace QueueLab;

/// <summary>What is to be least or greatest, over which box, and within which conditions.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Problem
{
    /// <summary>The share of its size by which a condition on parameters may be missed in rounding.</summary>
    public const double Rounding = 1e-8;

    private readonly Dictionary<double[], Model?> models = new(SettingArrays.Comparer);
    private readonly double[] formulaSizes;

    public Problem(ParameterBox box, bool maximizes, Condition[] conditions)
    {
        Box = box;
        Maximizes = maximizes;
        Conditions = conditions;
        Cost = maximizes ? -Objective : Objective;
        Simulated = box.Simulated;
        Limits = Array.FindAll(conditions, condition => !condition.Measure.IsFormula);
        Formulas = Array.FindAll(conditions, condition => condition.Measure.IsFormula);
        formulaSizes = Array.ConvertAll(Formulas, SizeOf);
        Wholes = [.. Enumerable.Range(0, Ranges.Length).Where(axis => Ranges[axis].IsWhole)];
        Continuous = [.. Enumerable.Range(0, Ranges.Length).Except(Wholes)];
    }

    public ParameterBox Box { get; }

    public bool Maximizes { get; }

    /// <summary>As the user gave it.</summary>
    public Measure Objective => Box.Measures[0];

    /// <summary>What is to be least.</summary>
    public Measure Cost { get; }

    /// <summary>All, in the order given.</summary>
    public Condition[] Conditions { get; }

    /// <summary>The conditions that must be simulated.</summary>
    public Condition[] Limits { get; }

    /// <summary>The conditions on parameters alone.</summary>
    public Condition[] Formulas { get; }

    public Measure[] Simulated { get; }

    public ParameterRange[] Ranges => Box.Ranges;

    /// <summary>The axes that take whole numbers.</summary>
    public int[] Wholes { get; }

    public int[] Continuous { get; }

    /// <summary>Whether the model takes a setting, though it may be unstable there.</summary>
    public bool IsValid(double[] setting) => Unmeasured(setting) is not null;

    /// <summary>Null where it is invalid, or a measure has no finite value.</summary>
    public Model? ModelAt(double[] setting)
    {
        var model = Unmeasured(setting);
        return model is not null && Simulated.All(measure => model.Profile.WhyNot(measure) is null) ? model : null;
    }

    /// <summary>The load of each part that can saturate, which may be 1 or more; null where it is invalid.</summary>
    public IReadOnlyList<double>? LoadsAt(double[] setting) => Unmeasured(setting)?.Profile switch
    {
        null => null,
        { Horizon.TakesWarmUp: true, Load.Saturates: true } steady => steady.Load.OfParts,
        _ => [],
    };

    /// <summary>Whether a setting is valid, and keeps a share of the spare capacity of each part at another.</summary>
    public bool KeepsSpare(double[] setting, double[] from, double share)
    {
        if (ModelAt(setting) is null)
        {
            return false;
        }

        var before = LoadsAt(from)!;
        double Surplus(double load, int part) => 1 - load - share * (1 - before.ElementAtOrDefault(part));
        return LoadsAt(setting)!.Select(Surplus).All(surplus => Math.Round(surplus, 9) >= 0);
    }

    /// <summary>How far each condition on parameters is from being met, relative to its size.</summary>
    public double[] FormulaExcesses(double[] setting)
    {
        double Excess(Condition formula, int i)
        {
            double value = ValueAt(formula.Measure, setting);
            return double.IsFinite(value) ? formula.Excess(value) / formulaSizes[i] : 1 / Rounding;
        }

        return [.. Formulas.Select(Excess)];
    }

    /// <summary>The sum of those that are not met.</summary>
    public double FormulaViolation(double[] setting) =>
        FormulaExcesses(setting).Where(excess => excess > Rounding).Sum();

    public IEnumerable<Fact> Facts()
    {
        if (Conditions is not [])
        {
            yield return new("Conditions", string.Join("; ", Conditions.Select(condition => condition.Name)));
        }

        yield return Ranges.Described();
        yield return Method;
    }

    public Fact Method => new("Search", (Wholes, Continuous) switch
    {
        ([], _) => "local, by quadratic models in a trust region",
        (_, []) => "local, by single and combined steps",
        _ => "local, by steps in the whole numbers, and quadratic models in the others at each",
    } + "; then confirmed on fresh random numbers");

    /// <summary>The value of arithmetic on parameters alone.</summary>
    public double ValueAt(Measure formula, double[] setting) => Evaluate(formula, Box.Values(setting));

    /// <summary>A measure's value, given those of its probes.</summary>
    public static double Evaluate(Measure measure, ParameterValues values, Func<Probe, double>? read = null) =>
        measure.Term.Evaluate(probe => Reading.Exactly(read!(probe)), values).Value;

    private Model? Unmeasured(double[] setting) =>
        models.Remember(setting, _ => Box.Model.ValidAt(Box.Values(setting)));

    /// <summary>Its limit, or how much it changes over the box if that limit is 0.</summary>
    private double SizeOf(Condition formula)
    {
        if (formula.Limit != 0)
        {
            return Math.Abs(formula.Limit);
        }

        double[] middle = [.. Ranges.Select(range => range.Evenly(0.5))];
        double Change(ParameterRange range, int axis) =>
            Math.Abs(ValueAt(formula.Measure, middle.With(axis, range.To)) - ValueAt(formula.Measure, middle));

        double change = Ranges.Select(Change).Where(double.IsFinite).Sum();
        return change > 0 ? change : 1;
    }
}
