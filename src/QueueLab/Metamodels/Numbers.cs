using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Checks on lists of points and results. Each gives a copy.</summary>
internal static class Numbers
{
    public static double[] Finite(IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = [.. Require.NotNull(values, name)];
        return copy.Length > 0
            ? Each(copy, double.IsFinite, name, "Every number must be finite: correct it or leave it out.")
            : throw new ArgumentException($"{name} is empty. Give at least one number.", name);
    }

    /// <summary>One finite number for each point.</summary>
    public static double[] Beside(double[] points, IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = Finite(values, name);
        return copy.Length == points.Length
            ? copy
            : throw new ArgumentException(
                $"{name} has {Digits.Count(copy.Length)} numbers for {Digits.Count(points.Length)} points. Give one for each point.", name);
    }

    public static double[] Each(
        double[] values, Func<double, bool> valid, string name, string wayOut) => Array.FindIndex(values, value => !valid(value)) is var bad and >= 0
        ? throw new ArgumentOutOfRangeException(name, $"{name}[{bad}] is {Digits.Given(values[bad])}. {wayOut}")
        : values;
}
