namespace QueueLab;

internal enum TailMethodKind
{
    RandomWalk,
    TiltedSpells,
    Splitting,
}

/// <summary>The choice of how to estimate a rare share: tilting where it applies, and splitting elsewhere.</summary>
internal static class TailMethod
{
    // A judgement. Where fewer arrivals than this take the last free server, the plain run would seldom start a spell.
    private const double FewestEntries = 2e-5;

    /// <summary>Null where the model is not to be tilted.</summary>
    public static Tilt? TiltOf(Model model, StudySettings settings) =>
        settings.Tilts && model is IQueueing queueing && RareProbes.QueueOf(queueing.Traffic.System) is { } queue
            ? Tilt.Of(queue)
            : null;

    public static TailMethodKind For(Model model, Tilt? tilt, Probe share)
    {
        if (tilt is not { Queue: var queue })
        {
            return TailMethodKind.Splitting;
        }

        long places = RareProbes.Places(((IQueueing)model).Traffic.System.Stations[0]);
        bool isWait = share.IsDelay || share.Observable is Observable.Late;
        if (isWait && queue.Servers == 1 && places == long.MaxValue)
        {
            return TailMethodKind.RandomWalk;
        }

        // Ties between arrivals and departures are left to the events engine, which knows them from rounding.
        bool suits = (queue.Arrivals.IsContinuous || queue.Service.IsContinuous)
            && places >= queue.Servers
            && TiltedQueueEngine.EntriesPerArrival(queue) >= FewestEntries;
        bool isInSpells = share.Observable switch
        {
            Observable.Wait or Observable.Late => places == long.MaxValue,
            Observable.Blocked or Observable.QueueLength => true,
            Observable.InSystem => share.Limit >= queue.Servers - 1,
            _ => false,
        };
        return suits && isInSpells ? TailMethodKind.TiltedSpells : TailMethodKind.Splitting;
    }

    /// <summary>What a tilted spell counts, and the waits or numbers present that its hits pass.</summary>
    public static (SpellHit Hit, double[] Thresholds) Spells(Workbench bench, IReadOnlyList<Probe> shares)
    {
        var station = bench.Traffic.System.Stations[0];
        double served = shares[0].Observable is Observable.QueueLength ? station.MostServers : 0;
        return shares[0].Observable switch
        {
            Observable.Blocked => (SpellHit.Loss, [RareProbes.Places(station)]),
            Observable.Count => (SpellHit.Crowd, [.. shares.Select(share => Math.Floor(share.Threshold) + served)]),
            _ => (SpellHit.LongWait, [.. shares.Select(share => share.Threshold)]),
        };
    }

    /// <summary>
    /// The logarithm of a share that is to be tilted, but for a factor that does not grow with its limit.
    /// </summary>
    public static double RoughLog(Workbench bench, Probe share)
    {
        var tilt = bench.Tilt!;
        var (hit, thresholds) = Spells(bench, [share]);
        return hit is SpellHit.LongWait
            ? -tilt.DecayPerTime * thresholds[0]
            : -tilt.DecayPerCustomer * (thresholds[0] - tilt.Queue.Servers);
    }

    /// <summary>For a plan.</summary>
    public static string Describe(TailMethodKind kind) => kind switch
    {
        TailMethodKind.RandomWalk => "tilting of the wait's random walk (Siegmund)",
        TailMethodKind.TiltedSpells => "tilting, in copies of the spells in which all servers are busy",
        _ => "splitting (RESTART)",
    };
}
