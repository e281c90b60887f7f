using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>A visit or a journey that has ended.</summary>
/// <param name="Group">The customer's <see cref="Stay.Group"/> at its end.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Arrived">When it began.</param>
/// <param name="Wait">The time in it that was not the customer's own service.</param>
/// <param name="Service">The time that was.</param>
/// <param name="WaitToStart">The time until service first started.</param>
/// <param name="Retries">Those that the customer has made.</param>
internal readonly record struct Sojourn(
    int Group, VisitOutcome Outcome, double Arrived, double Wait, double Service, double WaitToStart, int Retries);

/// <summary>An average over customers, who are observed as they leave a station or the system.</summary>
internal sealed class CustomerAverage(Probe probe, bool[]? groups) : Collector(probe, groups)
{
    private readonly double threshold = probe.Threshold;

    // An abandonment at just that time is not short, whatever the rounding.
    private readonly double shortAbandon =
        probe.Observable is Observable.ServiceLevel { ShortAbandon: var time } ? -Tally.Threshold(-time) : 0;

    // A switch on a number is quicker than one on a type.
    private readonly Part part = probe.Observable switch
    {
        Observable.Wait => Part.Wait,
        Observable.TimeInSystem => Part.TimeInSystem,
        Observable.Blocked => Part.Blocked,
        Observable.Abandoned => Part.Abandoned,
        Observable.Late => Part.Late,
        Observable.ServiceLevel => Part.ServiceLevel,
        Observable.Attempts => Part.Attempts,
        _ => throw new UnreachableException($"Nothing collects \"{probe.Name}\"."),
    };

    private enum Part
    {
        Wait,
        TimeInSystem,
        Blocked,
        Abandoned,
        Late,
        ServiceLevel,
        Attempts,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(in Sojourn sojourn)
    {
        if (!Covers(sojourn.Group) || sojourn.Arrived < From || sojourn.Arrived >= To)
        {
            return;
        }

        bool isServed = sojourn.Outcome is VisitOutcome.Served;
        switch (part)
        {
            case Part.Wait when isServed:
                Tally.Observe(sojourn.Wait);
                break;
            case Part.TimeInSystem when isServed:
                Tally.Observe(sojourn.Wait + sojourn.Service);
                break;
            case Part.Blocked:
                Tally.Observe(sojourn.Outcome is VisitOutcome.Blocked ? 1 : 0);
                break;
            case Part.Abandoned:
                Tally.Observe(sojourn.Outcome is VisitOutcome.Abandoned ? 1 : 0);
                break;
            case Part.Late:
                Tally.Observe(!isServed || sojourn.WaitToStart > threshold ? 1 : 0);
                break;
            case Part.ServiceLevel when sojourn.Outcome is not VisitOutcome.Abandoned || sojourn.Wait >= shortAbandon:
                Tally.Observe(isServed && sojourn.WaitToStart <= threshold ? 1 : 0);
                break;
            case Part.Attempts:
                Tally.Observe(1 + sojourn.Retries);
                break;
        }
    }
}
