namespace QueueLab;

/// <summary>
/// The change of measure under which a first-come queue grows as it does on its way to a rare height: service densities
/// times exp(θs) and gap densities times exp(-cθa), where E[exp(θS)] E[exp(-cθA)] = 1 (Siegmund 1976; Sadowsky 1991).
/// </summary>
internal sealed class Tilt
{
    // A judgement. Beyond this, the weights are ruled by one long service that the tilt all but always makes, and
    // other ways to the event would go unseen. The case "hidden slow branch" is of that kind.
    private const double MostOvershoot = 100;

    // The root is looked for within so many doublings of one over the mean service, and then halved so many times.
    private const int Doublings = 40;
    private const int Halvings = 36;

    private Tilt(PlainQueue queue, LawPiece[][] gaps, LawPiece[][] services, double theta)
    {
        Queue = queue;
        Gaps = new(gaps, -queue.Servers * theta);
        Services = new(services, theta);
        PlainServices = new(services, 0);
        Overshoot = theta * Services.MeanResidual;
        Drift = Services.Mean / queue.Servers - Gaps.Mean;
    }

    public PlainQueue Queue { get; }

    public TiltedLaw Gaps { get; }

    public TiltedLaw Services { get; }

    public TiltedLaw PlainServices { get; }

    /// <summary>
    /// θ times the mean by which a tilted service passes a level: about the weights' relative variance.
    /// </summary>
    public double Overshoot { get; }

    /// <summary>What each customer adds to the wait under the tilt.</summary>
    public double Drift { get; }

    /// <summary>The rate at which the logarithm of the wait's tail falls.</summary>
    public double DecayPerTime => -Gaps.Theta;

    /// <summary>The same for the number in line.</summary>
    public double DecayPerCustomer => Services.LogMoment;

    /// <summary>Null where there is no root, or the tilt at it is not to be trusted.</summary>
    public static Tilt? Of(PlainQueue queue)
    {
        if (queue.Load is not (> 0 and < 1) || queue.Arrivals.Pieces() is not { } gaps
            || queue.Service.Pieces() is not { } services)
        {
            return null;
        }

        bool IsPastRoot(double theta) =>
            !(TiltedLaw.LogMomentOf(services, theta) + TiltedLaw.LogMomentOf(gaps, -queue.Servers * theta) <= 0);

        if (Root(IsPastRoot, 1 / queue.Service.Mean) is not { } root)
        {
            return null;
        }

        var tilt = new Tilt(queue, gaps, services, root);
        return tilt is { Overshoot: <= MostOvershoot, Drift: > 0 } ? tilt : null;
    }

    /// <summary>Gives a value just short of the root. The weights are exact at any.</summary>
    private static double? Root(Func<double, bool> isPast, double start)
    {
        bool startsPast = isPast(start);
        double factor = startsPast ? 0.5 : 2;
        double edge = start;
        for (int doubled = 0; isPast(factor * edge) == startsPast; doubled++)
        {
            edge *= factor;
            if (doubled == Doublings)
            {
                return null;
            }
        }

        double low = Math.Min(edge, factor * edge);
        double width = low;
        for (int halved = 0; halved < Halvings; halved++)
        {
            width /= 2;
            low += isPast(low + width) ? 0 : width;
        }

        return low;
    }
}
