namespace QueueLab;

/// <summary>
/// The logarithms of a law's tail and of its integral, as straight pieces. They are good only for planning.
/// </summary>
internal sealed class TailTable
{
    /// <summary>Stands for the logarithm of 0.</summary>
    public const double Never = -700;

    private const int Cells = 256;

    // An integral to infinity takes steps that start at this share of their place, and grow by the factor.
    private const double FirstStep = 1 / 256.0;
    private const double StepGrowth = 1.15;
    private const int MostSteps = 200;
    private const double Negligible = 1e-6;

    private readonly double perCell;
    private readonly double[] logSurvivals;
    private readonly double[] logIntegrals = new double[Cells + 1];

    /// <param name="law">Any.</param>
    /// <param name="span">Above 0. Beyond it, both hold their last values.</param>
    public TailTable(Law law, double span)
    {
        perCell = Cells / span;
        double[] survivals = Array.ConvertAll(Grid.Even(0, span, Cells + 1), law.Survival);
        logSurvivals = Array.ConvertAll(survivals, Log);
        double integral = Integral(law, span);
        for (int place = Cells; place >= 0; place--)
        {
            logIntegrals[place] = Log(integral);
            integral += place > 0 ? Area(survivals[place - 1], survivals[place]) / perCell : 0;
        }
    }

    /// <summary>E[(X - x)⁺], which is the integral of the tail from x on. It stops at some 1e10 times x.</summary>
    public static double Integral(Law law, double x)
    {
        if (!(x > 0))
        {
            return law.Mean;
        }

        double sum = 0;
        double step = FirstStep * x;
        double survival = law.Survival(x);
        for (int made = 0; made < MostSteps && survival * x > Negligible * FirstStep * sum; made++)
        {
            x += step;
            double next = law.Survival(x);
            sum += step * Area(survival, next);
            survival = next;
            step *= StepGrowth;
        }

        return sum;
    }

    public double LogSurvival(double x) => At(logSurvivals, x);

    /// <summary>The logarithm of <see cref="Integral"/>.</summary>
    public double LogIntegral(double x) => At(logIntegrals, x);

    private static double Log(double value) => value > 0 ? Math.Max(Math.Log(value), Never) : Never;

    /// <summary>The mean height of an exponential curve between two heights.</summary>
    private static double Area(double left, double right) =>
        right > 0 && left > (1 + Negligible) * right ? (left - right) / Math.Log(left / right) : (left + right) / 2;

    private double At(double[] table, double x)
    {
        double place = Math.Clamp(x * perCell, 0, Cells);
        int cell = Math.Min((int)place, Cells - 1);
        return table[cell] + (place - cell) * (table[cell + 1] - table[cell]);
    }
}
