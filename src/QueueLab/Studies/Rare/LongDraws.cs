using MathNet.Numerics;

namespace QueueLab;

/// <summary>
/// The share of an event that one very long draw brings by itself. It is about J = λ E[(X - x)⁺], for draws X that come at
/// a rate λ and need a length x (Pakes 1975). A branch of a law that no path meets defeats splitting, and this shows it.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal static class LongDraws
{
    // Draws are hidden if the main paths should meet fewer than so many of this share of the length that is needed.
    private const double FewestMet = 10;
    private const double NotableLength = 0.25;

    /// <summary>Under these, a line that is held up grows as a fluid does.</summary>
    private static readonly FeatureList KeepEveryone = new(
        typeof(Renewals), typeof(BatchArrivals), typeof(WaitingRoom), typeof(Capacity), typeof(Breakdowns), typeof(Setup),
        typeof(Vacations), typeof(WrapUp));

    /// <summary>Under these, nobody is lost or late before a score has reached its goal.</summary>
    private static readonly FeatureList LoseOnlyAtGoal = KeepEveryone.And(
        typeof(ScheduledRenewals), typeof(SwitchedRenewals), typeof(Population), typeof(InitialCustomers),
        typeof(ServiceOrder), typeof(InfiniteServers), typeof(JoinShortest), typeof(Choice));

    /// <summary>Whether a share's event cannot happen before its score is at the goal.</summary>
    public static bool NeedsGoal(Traffic traffic, Probe share) => share.IsCount || LoseOnlyAtGoal.Covers(traffic.System);

    public static double Share(Traffic traffic, Score score) => All(traffic, score).Select(draw => draw.Share).DefaultIfEmpty().Max();

    /// <param name="traffic">The model.</param>
    /// <param name="probe">The share.</param>
    /// <param name="score">Its score.</param>
    /// <param name="found">Its estimate.</param>
    /// <param name="time">That of the main paths.</param>
    public static Warning? Check(Traffic traffic, Probe probe, Score score, SampleMean found, double time)
    {
        bool isFluid = KeepEveryone.Covers(traffic.System) && probe is { Class: null, Origin: null, Window: null };
        bool IsMissed(LongDraw draw)
        {
            bool isHidden = draw.Rate * time * draw.Law.Survival(NotableLength * draw.Length) < FewestMet;
            if (draw.Share > found.Value)
            {
                return isHidden || (isFluid && draw.Kind == InputKind.Service && draw.AtOnce == 1);
            }

            return isHidden && !draw.IsScored && draw.Share > found.StandardError;
        }

        return All(traffic, score).Where(IsMissed).MaxBy(draw => draw.Share) is not { } missed ? null : new(
            WarningId.MissedLongDraw,
            $"One very long draw of the {missed.Kind.Name} law would by itself give \"{probe.Name}\" about " +
            $"{Digits.Of(missed.Share, 2)}, and the runs may have missed those, so the interval is unreliable. " +
            "Study that branch by itself: make it likelier, and scale the result back.");
    }

    private static IEnumerable<LongDraw> All(Traffic traffic, Score score) =>
        from approach in score.Approaches
        where approach.Backlog is { At.Work: > 0 }
        from draw in HoldUps(approach).Concat(Surges(traffic, approach.Backlog!))
        where double.IsFinite(draw.Length)
        select draw with { Share = draw.Within(traffic.System.End.Time) };

    /// <summary>Services and times out of service. Several servers must be held up at once, each by a draw of its own.</summary>
    private static IEnumerable<LongDraw> HoldUps(Approach approach)
    {
        var backlog = approach.Backlog!;
        var at = backlog.At;
        int heldUp = Math.Min(backlog.FewestHeldUp, at.Station.MostServers);
        double length = backlog.TimeToBuild(at.Rate, heldUp);

        // One exponential law hides nothing, but a rare class may.
        var classes = at.Classes.Where(k => at.Rates[k] < at.Rate || !at.Station.Service[k]!.IsExponential);
        var services = classes.Select(k => new LongDraw(InputKind.Service, at.Station.Service[k]!, at.Rates[k], length)
        {
            IsScored = approach is LongServiceApproach,
        });
        var downtimes =
            from feature in at.FeaturesInUse
            from input in feature.RandomInputs
            where input.Kind.Role is InputRole.Downtime
            select new LongDraw(input.Kind, input.Law, feature.DrawRate(at), length);
        return services.Concat(downtimes).Select(draw => draw with { AtOnce = heldUp });
    }

    /// <summary>Batches, and phases that overload the station.</summary>
    private static IEnumerable<LongDraw> Surges(Traffic traffic, Backlog backlog)
    {
        foreach (var (source, rate) in traffic.System.Sources.Zip(traffic.SourceRates))
        {
            if (traffic.Stations[source.Station] != backlog.At)
            {
                continue;
            }

            if (source.Batch is { } sizes)
            {
                double customers = Math.Max(backlog.Customers, backlog.Wait * backlog.ServiceRate(heldUp: 0));
                yield return new(BatchArrivals.Input, sizes, rate / sizes.Mean, customers) { PerLength = 1 / backlog.At.Rate };
            }

            var switched = source.Arrivals as SwitchedRenewals;
            foreach (var (number, phase) in (switched?.Phases ?? []).Index())
            {
                double arrivalRate = backlog.At.Rate - rate + phase.Rate * (source.Batch?.Mean ?? 1);
                yield return new(switched!.DurationOf(number).Kind, phase.Duration, 1 / switched.Cycle, backlog.TimeToBuild(arrivalRate, 0));
            }
        }
    }

    /// <param name="Kind">What is drawn.</param>
    /// <param name="Law">Its law.</param>
    /// <param name="Rate">Its draws in a unit of time.</param>
    /// <param name="Length">What one needs to bring the event about.</param>
    private sealed record LongDraw(InputKind Kind, Law Law, double Rate, double Length)
    {
        /// <summary>Whether the score follows its age.</summary>
        public bool IsScored { get; init; }

        public int AtOnce { get; init; } = 1;

        /// <summary>The time's worth of hits that each further unit of its length brings.</summary>
        public double PerLength { get; init; } = 1;

        /// <summary>J.</summary>
        public double Share { get; init; }

        /// <summary>Those under way are Poisson in number. In a run with an end, only part of one can fall.</summary>
        public double Within(double end)
        {
            double beyond = TailTable.Integral(Law, Length);
            if (double.IsFinite(end) && Kind.Role is not InputRole.BatchSize)
            {
                beyond = Math.Max(0, beyond - TailTable.Integral(Law, end)) * Math.Max(0, 1 - Length / end) / 2;
            }

            double mean = Rate * PerLength * beyond;
            return mean > 0 ? Math.Exp(AtOnce * Math.Log(mean) - Math.Min(mean, AtOnce) - SpecialFunctions.FactorialLn(AtOnce)) : 0;
        }
    }
}
