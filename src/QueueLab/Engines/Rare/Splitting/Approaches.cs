namespace QueueLab;

/// <summary>Finds the ways in which a share's event can come about in a queue or network.</summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Approaches(Traffic traffic, Probe probe)
{
    // What one who is between visits counts for, and the least that anyone does who counts at all.
    private const double WeightBetweenVisits = 0.5;
    private const double LeastWeight = 0.01;

    // The weights upstream are settled within so many sweeps of the routes.
    private const int MostSweeps = 50;

    // Balking is looked for among so many numbers present.
    private const int MostCountsAsked = 10_000;

    // A count that no limit bounds is taken to be rare so many standard deviations above its offered load.
    private const double RareDeviations = 6;

    private readonly QueueSystem system = traffic.System;
    private readonly int ownClass = traffic.System.ClassOf(probe);
    private readonly double closes = Math.Min(traffic.System.End.Time, probe.Window?.To ?? double.PositiveInfinity);

    private IEnumerable<int> Visited =>
        Enumerable.Range(0, system.Stations.Length).Where(station => traffic.Stations[station].Rate > 0);

    private IEnumerable<int> Concerned =>
        Visited.Where(station => QueueSystem.Concerns(probe, system.Stations[station]));

    private bool IsOneStation => probe.Station is not null || (system.Stations.Length == 1 && !system.HasTransits);

    private double[] StationDecays => field ??= [.. traffic.Stations.Select(at => Decay.OfCount(at, UsualGoal(at)))];

    /// <summary>At least one.</summary>
    public Approach[] All()
    {
        IEnumerable<Approach> found = probe.Observable switch
        {
            Observable.Blocked => Losses(),
            Observable.Abandoned => Abandonments(),
            Observable.Late => [Delay(probe.Limit, system.StationOf(probe)), .. Losses(), .. Abandonments()],
            Observable.Delay => [Delay(probe.Limit, system.StationOf(probe))],
            _ => [Count()],
        };
        return
        [
            .. found.DefaultIfEmpty(Total(goal: 1)).Select(approach => LongServiceApproach.Around(approach, traffic)),
        ];
    }

    private static double UsualGoal(StationLoad at) => at.Work + RareDeviations * (1 + Math.Sqrt(at.Work));

    private static bool HasPriorities(Station station) => station.Discipline.NeedsClasses;

    private Approach Count()
    {
        double goal = Math.Floor(probe.Limit) + 1;
        int[] stations = [.. Concerned];
        if (probe.Observable is Observable.QueueLength)
        {
            goal += stations.Length > 0 ? stations.Min(station => system.Stations[station].MostInService) : 0;
        }

        if (IsOneStation && stations is [int only] && probe.Observable is not Observable.InOrbit)
        {
            return AtStation(only, goal, ownClass);
        }

        if (ownClass < 0)
        {
            return Total(goal);
        }

        double[][] weights = [.. traffic.Stations.Select(at => ClassWeights(at, ownClass))];
        return new ClassCountApproach(weights) { Goal = goal, DecayPerCustomer = StationDecays.Min(), Closes = closes };
    }

    private TotalApproach Total(double goal) =>
        new() { Goal = goal, DecayPerCustomer = StationDecays.Min(), Closes = closes };

    private IEnumerable<Approach> Losses()
    {
        foreach (int index in Concerned.Where(CanLoseAt))
        {
            var station = system.Stations[index];
            double byRoom = station.MostServers + station.LongestLine ?? double.PositiveInfinity;
            double places = Math.Min(station.Capacity ?? double.PositiveInfinity, byRoom);
            foreach (var feature in station.Features.Where(feature => feature.Effects.HasFlag(Effects.TurnsAway)))
            {
                if (feature is Limit { Class: { } limited } limit && (ownClass < 0 || ownClass == limited))
                {
                    double served = limit is ClassRoom
                        ? Math.Ceiling(Math.Min(station.MostServers, traffic.Stations[index].WorkOf(limited)))
                        : 0;
                    yield return AtStation(index, limit.Places + served, limited);
                }
                else if (feature is not Limit)
                {
                    places = Math.Min(places, feature is Balking balking ? FirstToBalk(balking) : station.MostServers);
                }
            }

            if (double.IsFinite(places))
            {
                yield return AtStation(index, places, @class: -1);
            }
        }
    }

    /// <summary>One who comes from a service may be held back instead.</summary>
    private bool CanLoseAt(int station) =>
        system.Sources.Any(source => source.Station == station) || system.HasTransits
        || system.Stations[station].Find<Balking>() is not null
        || traffic.Stations[station].Classes.Any(k => !system.HoldsBackFor(new(station, k)));

    private static double FirstToBalk(Balking balking) =>
        Enumerable.Range(0, MostCountsAsked).FirstOrDefault(present => balking.TryAsk(present) != 0, MostCountsAsked);

    /// <summary>Exponential patience ends at the same rate however long the wait has been.</summary>
    private IEnumerable<Approach> Abandonments() =>
        from station in Concerned
        let laws = system.Stations[station].Features.OfType<Patience>()
            .Where(patience => ownClass < 0 || system.ChangesClasses || patience.Class == ownClass)
            .Select(patience => patience.Time)
            .ToArray()
        where laws.Length > 0
        select laws.Any(law => law.IsExponential)
            ? AtStation(station, system.Stations[station].MostServers + 1.0, @class: -1)
            : Delay(laws.Min(law => law.UpperQuantile(1)), station);

    /// <param name="station">Where a count is to reach the goal.</param>
    /// <param name="goal">That number.</param>
    /// <param name="class">The one class that counts; -1 for all.</param>
    private Approach AtStation(int station, double goal, int @class)
    {
        var at = traffic.Stations[station];
        double decay = Decay.OfCount(at, goal);
        double[] upstream = WeightsUpstream(station, decay);
        if (@class >= 0 && at.Classes.Any(k => k != @class))
        {
            double[] byClass = ClassWeights(at, @class);
            double[][] weights = [.. upstream.Select(weight => Array.ConvertAll(byClass, own => weight * own))];
            return new ClassCountApproach(weights)
            {
                Goal = goal,
                DecayPerCustomer = decay / ShareOfDecay(at, @class),
                Closes = closes,
            };
        }

        (int, double)[] counted = [.. upstream.Index().Where(one => one.Item > 0)];
        return new CountApproach(counted, system.HasTransits ? WeightBetweenVisits : 0)
        {
            Goal = goal,
            DecayPerCustomer = decay,
            BuildUp = at.Station.HasInfiniteServers ? null : new(at, goal, Wait: 0),
            Closes = closes,
        };
    }

    /// <summary>
    /// One class's count falls as ρ' / (1 - ρ + ρ') in a first-come queue, where ρ' is its part of the load ρ. This is
    /// the decay of the whole count over that.
    /// </summary>
    private static double ShareOfDecay(StationLoad at, int @class)
    {
        double own = at.Load * at.WorkOf(@class) / at.Work;
        double share = Math.Log(at.Load) / Math.Log(own / (1 - at.Load + own));
        return share > LeastWeight ? Math.Min(1, Digits.Significant(share, 3)) : LeastWeight;
    }

    private static double[] ClassWeights(StationLoad at, int @class)
    {
        var station = at.Station;
        double Weight(int k) =>
            HasPriorities(station) && station.Priority[k] > station.Priority[@class] ? 0 : ShareOfDecay(at, @class);
        return [.. at.Rates.Select((_, k) => k == @class ? 1 : Weight(k))];
    }

    /// <summary>
    /// What a customer at each station counts for, with 1 at the target. One who goes on to it with chance p is worth
    /// ln(1 + p(exp(φ) - 1)), but never more than their own station's φ, since a fast station holds no crowd for long.
    /// </summary>
    private double[] WeightsUpstream(int target, double decay)
    {
        double[] worth = new double[system.Stations.Length];
        worth[target] = decay;
        double WorthOf(Hop hop) => hop.Probability * hop.Targets.Average(next => NearOne.Expm1(worth[next]));
        bool hasChanged = true;
        for (int sweep = 0; sweep < MostSweeps && hasChanged; sweep++)
        {
            hasChanged = false;
            foreach (int station in Visited.Reverse().Where(station => station != target))
            {
                var at = traffic.Stations[station];
                double onward = at.Classes.Sum(k => at.Rates[k] / at.Rate * system.Routes[station][k].Sum(WorthOf));
                double overflow = at.Classes.Max(k => system.Detours[station][k].Sum(WorthOf));
                double found = Math.Min(StationDecays[station], NearOne.Log1p(Math.Max(onward, overflow)));
                hasChanged |= found > worth[station] + LeastWeight * decay;
                worth[station] = found;
            }
        }

        return Array.ConvertAll(
            worth, one => one > LeastWeight * decay ? Math.Min(1, Digits.Significant(one / decay, 3)) : 0);
    }

    /// <param name="limit">The delay that is to be passed.</param>
    /// <param name="station">Where; -1 for over a whole journey.</param>
    private DelayApproach Delay(double limit, int station)
    {
        bool isOfJourneys = station < 0 && (system.Stations.Length > 1 || system.HasRoutes || system.HasTransits);
        int[] stations = isOfJourneys ? [.. Visited] : [Math.Max(station, 0)];
        var queues = stations.Where(one => traffic.Stations[one] is { Work: > 0, Station.HasInfiniteServers: false })
            .Select(one => (Station: one, Decay: Decay.OfWait(traffic.Stations[one], limit, Overtaking(one))))
            .ToArray();
        if (queues.Length == 0)
        {
            return WithoutQueue(limit, stations, isOfJourneys);
        }

        // A journey is taken for a wait at the station with the longest tail.
        var (slowest, decay) = queues.MinBy(queue => queue.Decay.PerTime);
        var at = traffic.Stations[slowest];
        double[] weights = WeightsUpstream(slowest, decay.PerCustomer);
        return new(probe, limit, Places(limit, stations, weights), decay)
        {
            Goal = at.Station.MostServers + Digits.Significant(decay.CustomersPerTime * limit, 6),
            DecayPerCustomer = decay.PerCustomer,
            BuildUp = new(at, Customers: 0, limit),
            Closes = closes,
            IsOfJourneys = isOfJourneys,
            IsUnordered = Overtaking(slowest) == 1,
        };
    }

    /// <summary>Only a customer's own services can make them late.</summary>
    private DelayApproach WithoutQueue(double limit, int[] stations, bool isOfJourneys)
    {
        double tail =
            stations.SelectMany(one => traffic.Stations[one].Services).Max(law => (double?)law.Survival(limit)) ?? 0;
        double goal = 1 + Digits.Significant(tail > 0 ? -Math.Log(tail) : limit / traffic.TimeScale, 4);
        var decay = new Decay(PerCustomer: 1, PerTime: goal / Math.Max(limit, traffic.TimeScale));
        return new(probe, limit, Places(limit, stations, new double[system.Stations.Length]), decay)
        {
            Goal = goal,
            DecayPerCustomer = 1,
            Closes = closes,
            IsOfJourneys = isOfJourneys,
        };
    }

    private DelayPlace[][] Places(double limit, int[] counted, double[] weights)
    {
        DelayPlace PlaceOf(int index, int @class)
        {
            var at = traffic.Stations[index];
            if (!counted.Contains(index) || at.Rates[@class] == 0)
            {
                return new(weights[index] > 0 ? Standing.Upstream : Standing.Elsewhere, weights[index]);
            }

            var station = at.Station;
            bool isObserved = ownClass < 0 || ownClass == @class || system.ChangesClasses;
            bool includesService = isObserved && probe.Observable is Observable.TimeInSystem && limit > 0;
            bool isInterrupted = station.Discipline.Preempts || station.Discipline == Discipline.ProcessorSharing
                || station.Find<Breakdowns>() is not null;
            return new(StandingOf(index, @class), Math.Max(weights[index], LeastWeight))
            {
                IsObserved = isObserved,
                MayWaitAgain = isInterrupted && probe.IsDelay,
                Service = includesService ? new(station.Service[@class]!, limit) : null,
            };
        }

        return
        [
            .. system.Stations.Select((_, station) => system.Classes.Select((_, k) => PlaceOf(station, k)).ToArray()),
        ];
    }

    /// <summary>Of all classes, the lowest has the longest tail.</summary>
    private Standing StandingOf(int index, int @class)
    {
        var at = traffic.Stations[index];
        int[] priority = at.Station.Priority;
        if (!HasPriorities(at.Station))
        {
            return Standing.Alongside;
        }

        int own = ownClass >= 0 && at.Rates[ownClass] > 0 ? priority[ownClass] : at.Classes.Max(k => priority[k]);
        return (priority[@class] - own) switch
        {
            < 0 => Standing.Ahead,
            0 => Standing.Alongside,
            _ => Standing.Behind,
        };
    }

    /// <summary>The share of a station's arrivals who may go ahead of one who waits.</summary>
    private double Overtaking(int index)
    {
        var at = traffic.Stations[index];
        if (HasPriorities(at.Station))
        {
            return at.Classes.Where(k => StandingOf(index, k) is Standing.Ahead).Sum(k => at.Rates[k]) / at.Rate;
        }

        return at.Station.Discipline == Discipline.FirstCome ? 0 : 1;
    }
}
