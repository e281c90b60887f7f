namespace QueueLab.Benchmarks.Hunter;

/// <summary>
/// The lower of two Poisson classes, for whom each busy period of the higher is a breakdown. Gaver's (1962) completion
/// time runs from the start of one service until the next could start.
/// </summary>
/// <param name="rate">Of the interruptions.</param>
/// <param name="mean">Of the higher class's exponential service.</param>
/// <param name="fate">Of an interrupted service: anything but to resume.</param>
/// <param name="longSize">One size in ten, where the rest are 0.5. Null for exponential sizes with a mean of 1.</param>
internal sealed class InterruptedServer(double rate, double mean, Preemption fate, double? longSize)
{
    private readonly double outage = mean / (1 - rate * mean);
    private readonly double outageSquare = 2 * mean * mean / Math.Pow(1 - rate * mean, 3);

    public double Capacity => 1 / Completion(1);

    /// <summary>The mean number of the lower class who are present.</summary>
    public double Number(double arrivals)
    {
        if (arrivals >= Capacity)
        {
            return double.PositiveInfinity;
        }

        double restOfOutage = rate * outageSquare / (2 * (1 + rate * outage));
        double wait = Formulas.Wait(arrivals, Completion) + restOfOutage;
        double served = fate is Preemption.Drop ? (1 - Expect(Success)) / rate : Completion(1);
        return arrivals * (wait + served);
    }

    /// <summary>A try is repeated until one succeeds, so C = T + C′ after a failure.</summary>
    private static double Repeated(int order, double success, double first, double second, double failed) =>
        order == 1 ? first / success : (second + 2 * failed * first / success) / success;

    private double Completion(int order) => fate switch
    {
        Preemption.Drop => Expect(size => Try(size, order)),
        Preemption.Resample => Repeated(
            order, Expect(Success), Expect(size => Try(size, 1)), Expect(size => Try(size, 2)),
                Expect(size => Failed(size, 1))),
        _ => Expect(size => Repeated(order, Success(size), Try(size, 1), Try(size, 2), Failed(size, 1)), order * rate),
    };

    private double Success(double size) => Math.Exp(-rate * size);

    /// <summary>A moment of one try, with the outage that ends it if it fails.</summary>
    private double Try(double size, int order) => Success(size) * Math.Pow(size, order) + Failed(size, order);

    /// <summary>The part of that moment which comes from a failure.</summary>
    private double Failed(double size, int order)
    {
        double chance = 1 - Success(size);
        double first = chance / rate - size * Success(size);
        double second = 2 * first / rate - size * size * Success(size);
        return order == 1 ? first + chance * outage : second + 2 * first * outage + chance * outageSquare;
    }

    /// <summary>The mean of a function of the size, which grows no faster than e^(growth × size).</summary>
    private double Expect(Func<double, double> value, double growth = 0)
    {
        if (longSize is { } size)
        {
            return 0.9 * value(0.5) + 0.1 * value(size);
        }

        // Beyond 600 the terms would overflow. What is left out there matters only within 4% of an infinite mean.
        double end = Math.Min(600, 40 / (1 - growth));
        return growth >= 1
            ? double.PositiveInfinity
            : MathNet.Numerics.Integrate.GaussLegendre(x => Math.Exp(-x) * value(x), 0, end, order: 256);
    }
}
