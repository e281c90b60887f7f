namespace QueueLab;

/// <summary>
/// Functions that keep their digits near 0, by Kahan's trick of letting two rounding errors cancel. .NET's versions
/// are the plain formulas, and Math.NET's Expm1 stops its series at about eight digits.
/// </summary>
internal static class NearOne
{
    /// <summary>exp(x) - 1.</summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 1 ? power - 1 : (power - 1) * x / Math.Log(power);
    }

    /// <summary>ln(1 + x).</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Abs(x) > 0.5 ? Math.Log(sum) : Math.Log(sum) * x / (sum - 1);
    }
}
