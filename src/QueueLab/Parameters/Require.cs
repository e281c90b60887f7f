using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>Argument checks. Each tests for what is valid, so NaN fails, and names the argument, its value and the way out.</summary>
internal static class Require
{
    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, name, "Give a finite number.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && double.IsFinite(value), value, name, "Give a finite number above 0.");

    public static double AtLeast(double least, double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value >= least && double.IsFinite(value), value, name, FormattableString.Invariant($"Give a finite number of {least} or more."));

    public static long Whole(double value, long least, long most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        // Arithmetic on parameters, such as 0.1 * 30, may miss a whole number by a last bit.
        double whole = Math.Round(value);
        return whole >= least && whole <= most && Math.Abs(value - whole) <= 1e-12 * Math.Abs(whole)
            ? (long)whole
            : throw Refusal(value, name, $"Give a whole number from {Digits.Count(least)} to {Digits.Count(most)}.");
    }

    public static double That(bool valid, double value, string name, string wayOut) => valid ? value : throw Refusal(value, name, wayOut);

    public static ArgumentOutOfRangeException Refusal(double value, string name, string wayOut) =>
        new(name, $"{name} is {Digits.Given(value)}. {wayOut}");
}
