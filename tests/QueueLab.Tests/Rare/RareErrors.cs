namespace QueueLab.Tests;

internal static class RareErrors
{
    /// <summary>
    /// The largest standard error, over the exact value, of an estimate to a precision. It is at most the precision
    /// over 1.96 times the estimate, which lies within four such errors of the exact value.
    /// </summary>
    public static double At(double precision) => precision / (1.96 - 4 * precision);
}
