using System.Globalization;

namespace QueueLab.Tests;

internal static class SurfaceChecks
{
    /// <summary>The budget that a refusal advises, as in "some 12,000 or more".</summary>
    public static double BudgetIn(string message) =>
        double.Parse(message.Split(", some ")[1].Split(' ')[0], CultureInfo.InvariantCulture);

    /// <summary>
    /// Twice a 95% half-width is four standard errors. The band must also be narrow enough to mean something.
    /// </summary>
    public static void InBand(double exact, Estimate band, double widest)
    {
        Assert.InRange(exact, 2 * band.Low - band.Value, 2 * band.High - band.Value);
        Assert.InRange(band.HalfWidth, 0, widest);
    }
}
