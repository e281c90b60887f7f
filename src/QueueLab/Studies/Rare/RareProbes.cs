namespace QueueLab;

/// <summary>Which models and probes the methods for rare events are for.</summary>
internal static class RareProbes
{
    /// <summary>A judgement: plain runs do better for a quantile with more than this beyond it.</summary>
    private const double FarTail = 1.001e-3;

    /// <summary>Under these, a lone queue is still a first-come queue that a tilt describes.</summary>
    private static readonly FeatureList Tiltable = new(typeof(Renewals), typeof(WaitingRoom), typeof(Capacity));

    /// <summary>Refuses a model whose runs cannot be copied.</summary>
    public static void RequireCopies(Model model)
    {
        if (model is not IQueueing)
        {
            string wayOut = model is ReliabilityModel
                ? "Use Exact, or leave out RareEvents."
                : "Describe it with Model.Queue or Model.Network, or leave out RareEvents.";
            string reason = model is ReliabilityModel
                ? "its lives are drawn whole"
                : "the state of running code cannot be copied";
            throw Refusal.Operation(
                $"RareEvents continues copies of a run from midway, which the {model.Summary} does not allow: " +
                $"{reason}. {wayOut}");
        }
    }

    /// <summary>Whether it is a share or a quantile that may be too far out for plain runs.</summary>
    public static bool MayBeRare(Model model, Probe probe)
    {
        if (model is not IQueueing { Traffic.IsRandom: true })
        {
            return false;
        }

        if (probe.Observable is Observable.Blocked or Observable.Abandoned or Observable.Late)
        {
            return true;
        }

        bool hasTail = probe.IsDelay
            || probe.Observable is Observable.InSystem or Observable.QueueLength or Observable.InOrbit;
        return hasTail && probe.Statistic switch
        {
            (StatisticKind.Exceeds, var limit) => limit >= 0,
            (StatisticKind.Quantile, var probability) => 1 - probability < FarTail,
            _ => false,
        };
    }

    /// <summary>
    /// What a plain study adds to its warning of too few events; nothing where the call would not help.
    /// </summary>
    public static string Advice(Model model, Measure measure) =>
        measure.Term.Probes.Any(probe => MayBeRare(model, probe))
        ? " For so rare an event, add RareEvents() to Simulate, Seek, Curve or Sweep."
        : "";

    /// <summary>The first-come queue that the model is but for its room; null if it is more than that.</summary>
    public static PlainQueue? QueueOf(QueueSystem system)
    {
        bool isLone = system is { Stations: [_], Classes: [_], HasRoutes: false, End.Exists: false };
        return isLone && Tiltable.Covers(system) && system.Sources is [{ Arrivals: Renewals arrivals }]
            ? new(arrivals.Gaps, system.Stations[0].Service[0]!, system.Stations[0].MostServers)
            : null;
    }

    /// <summary>The most who can be present at a station that <see cref="QueueOf"/> describes.</summary>
    public static long Places(Station station) =>
        Math.Min(station.Capacity ?? long.MaxValue, (long)station.MostServers + station.Room ?? long.MaxValue);

    /// <summary>Why a share is certainly 0; null if that is not known.</summary>
    public static string? WhyNever(Model model, Probe share)
    {
        var system = ((IQueueing)model).Traffic.System;
        if (model.Profile.RareEpisode(share) == 0)
        {
            return "nothing in the model can make it happen";
        }

        if (share.Observable is Observable.InSystem or Observable.QueueLength
            && MostCounted(system, share) <= share.Limit)
        {
            return "there is no room for more";
        }

        if (QueueOf(system) is not { } queue)
        {
            return null;
        }

        // With c servers, no more than c services can then overlap.
        double longest = queue.Service.UpperQuantile(0);
        if (!(longest <= queue.Servers * queue.Arrivals.UpperQuantile(1)) || Places(system.Stations[0]) < queue.Servers)
        {
            return null;
        }

        bool isBeyond = share.Observable switch
        {
            Observable.InSystem => share.Limit >= queue.Servers,
            Observable.TimeInSystem => share.Limit >= longest,
            _ => true,
        };
        return isBeyond ? "no service is long enough for anyone to wait" : null;
    }

    private static double MostCounted(QueueSystem system, Probe count)
    {
        var stations = system.StationsOf(count).ToArray();
        bool isBounded = (count.Station is not null || !system.HasTransits) && stations.All(Tiltable.Covers)
            && !system.HoldsBack;
        double Most(Station station) =>
            Math.Max(
                0, Places(station) - (count.Observable is Observable.QueueLength ? (double)station.MostServers : 0));

        return isBounded ? stations.Sum(Most) : double.PositiveInfinity;
    }
}
