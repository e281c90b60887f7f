using MathNet.Numerics;

namespace QueueLab.Benchmarks.Hunter;

/// <summary>One server with Poisson arrivals. A law is given by its moments about zero.</summary>
internal static class Formulas
{
    /// <summary>A moment of the first-come wait, by Takács's recursion. The first is Pollaczek and Khinchine's.</summary>
    public static double Wait(double rate, Func<int, double> service, int order = 1) => order == 0 ? 1
        : rate / (1 - rate * service(1)) * Enumerable.Range(1, order)
            .Sum(k => SpecialFunctions.Binomial(order, k) * service(k + 1) / (k + 1) * Wait(rate, service, order - k));

    /// <summary>
    /// With failures at an exponential time, a service and its repairs act as one longer service. If an idle server
    /// fails too, the rest of a repair is added (Avi-Itzhak and Naor).
    /// </summary>
    public static double WaitWithBreakdowns(double rate, Func<int, double> service, double meanUp, Func<int, double> repair, bool onlyWhileBusy)
    {
        double stretch = 1 + repair(1) / meanUp;
        double first = service(1) * stretch;
        double second = service(2) * stretch * stretch + service(1) * repair(2) / meanUp;
        double restOfRepair = onlyWhileBusy ? 0 : repair(2) / (2 * (meanUp + repair(1)));
        return rate * second / (2 * (1 - rate * first)) + first - service(1) + restOfRepair;
    }

    /// <summary>The moments of a sum of two independent times.</summary>
    public static Func<int, double> Sum(Func<int, double> one, Func<int, double> other) => order =>
        Enumerable.Range(0, order + 1).Sum(k => SpecialFunctions.Binomial(order, k) * one(k) * other(order - k));

    /// <summary>A set-up before each busy period (Welch).</summary>
    public static double WaitWithSetup(double rate, Func<int, double> service, Func<int, double> setup) =>
        Wait(rate, service) + (2 * setup(1) + rate * setup(2)) / (2 * (1 + rate * setup(1)));

    /// <summary>A customer waits for the work found, and for those ahead in the batch.</summary>
    public static double WaitWithBatches(double rate, Func<int, double> service, Func<int, double> batch)
    {
        double ahead = (batch(2) / batch(1) - 1) / 2;
        return (rate * batch(1) * service(2) / 2 + ahead * service(1)) / (1 - rate * batch(1) * service(1));
    }

    /// <summary>Cobham's wait under priority without preemption, with the highest class first.</summary>
    public static double PriorityWait(int rank, params (double Rate, Func<int, double> Service)[] classes)
    {
        double Spare(int count) => 1 - classes.Take(count).Sum(c => c.Rate * c.Service(1));
        return classes.Sum(c => c.Rate * c.Service(2) / 2) / (Spare(rank) * Spare(rank + 1));
    }

    /// <summary>
    /// A server who starts one service in each period at most, in a window at its start. That is a slotted M/D/1 queue
    /// whose slot is the window's end, less the part of the window that is left when service starts.
    /// </summary>
    public static double WaitForWindow(double rate, double window, double period)
    {
        double load = rate * period;
        double startInWindow = (1 - load) * (Math.Exp(rate * window) - 1 - rate * window) / (rate * load);
        return period / (2 * (1 - load)) - window + startInWindow;
    }

    /// <summary>Erlang's chance of waiting no longer than a time in M/D/1. Its terms alternate, so keep to a dozen services.</summary>
    public static double ConstantServiceCdf(double rate, double service, double time) =>
        (1 - rate * service) * Enumerable.Range(0, (int)(time / service) + 1).Sum(k =>
        {
            double x = rate * (k * service - time);
            return Math.Pow(x, k) * Math.Exp(-x) / SpecialFunctions.Factorial(k);
        });

    public static double ConstantServiceQuantile(double rate, double service, double probability) => probability <= 1 - rate * service
        ? 0
        : MathNet.Numerics.RootFinding.Bisection.FindRoot(
            time => ConstantServiceCdf(rate, service, time) - probability, 0, 12 * service, accuracy: 1e-13, maxIterations: 200);
}
