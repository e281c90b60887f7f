using System.Globalization;

namespace QueueLab;

/// <summary>One thing that a sweep varies: a parameter's value, or a change to the model.</summary>
internal sealed class Factor
{
    // A value that was worked out, such as 0.1 * 3, finds the level that it misses by no more than this share.
    private const double Rounding = 1e-12;

    private Factor(string name, string[] names, string argument)
    {
        if (names.Length == 0)
        {
            throw Refusal.Argument($"{argument} is empty. Give \"{name}\" at least one level.", argument);
        }

        if (names.CountBy(level => level).FirstOrDefault(entry => entry.Value > 1).Key is { } twice)
        {
            throw Refusal.Argument($"{argument} has \"{twice}\" twice. Give each level of \"{name}\" once.", argument);
        }

        Name = name;
        Names = names;
    }

    public string Name { get; }

    /// <summary>One for each level.</summary>
    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>Null for changes.</summary>
    public Parameter? Parameter { get; private init; }

    /// <summary>Null unless every level is a number.</summary>
    public double[]? Values { get; private init; }

    /// <summary>Empty for a parameter.</summary>
    public Func<Model, Model>[] Changes { get; private init; } = [];

    public static Factor OfValues(Parameter parameter, double[] values) =>
        new(parameter.Name, Array.ConvertAll(values, Digits.Given), nameof(values))
        {
            Parameter = parameter,
            Values = values,
        };

    public static Factor OfChanges(string name, (string Name, Func<Model, Model> Change)[] levels)
    {
        double[] numbers = [.. levels.Select(level => NumberIn(level.Name))];
        return new(name, [.. levels.Select(level => level.Name)], nameof(levels))
        {
            Changes = [.. levels.Select(level => level.Change)],
            Values = numbers.All(double.IsFinite) ? numbers : null,
        };
    }

    /// <summary>What a level is called, in any culture.</summary>
    public static string NameOf(object? level) => level switch
    {
        double number => Digits.Given(number),
        Displayable shown => shown.Describe().Title,
        _ => Convert.ToString(level, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The number of a level that a user gave by its name, its value, or the thing itself.</summary>
    public int IndexOf(object? level, string argument)
    {
        string name = NameOf(level);
        double number = NumberIn(name);
        int index = Array.IndexOf(Names, name);
        if (index < 0 && Values is not null)
        {
            index = Array.FindIndex(Values, value => Math.Abs(value - number) <= Rounding * Math.Abs(value));
        }

        return index >= 0 ? index : throw Refusal.Argument(
            $"{argument} has \"{name}\" for \"{Name}\", whose levels are {Require.Quoted(Names)}. " +
            "Give one level for each factor, in the order of the calls to Over.",
            argument);
    }

    public Cell Cell(int level) => new(Names[level], Values?[level]);

    public string Show(int level) => $"{Name} = {Names[level]}";

    private static double NumberIn(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double found) ? found : double.NaN;
}
