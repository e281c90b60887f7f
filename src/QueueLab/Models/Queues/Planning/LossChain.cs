namespace QueueLab;

/// <summary>
/// How visits to a station end, in a birth-and-death chain of one line with Poisson arrivals. It only plans the effort.
/// </summary>
internal static class LossChain
{
    // The chain is cut off at so many in line, and patience is at least this share of a service.
    private const int LongestLine = 2000;
    private const double LeastPatience = 1e-4;

    // A guess leaves room for every outcome, and keeps the flow finite where stations overflow to each other.
    private const double LeastShare = 1e-4;
    private const double MostUnserved = 0.9;

    /// <summary>The chain knows every way in which these can end a visit.</summary>
    private static readonly FeatureList Understood = new(
        typeof(Shifts), typeof(Pools), typeof(ServiceOrder), typeof(Speed), typeof(SeparateLines), typeof(Breakdowns),
        typeof(Setup), typeof(WrapUp), typeof(Changeover), typeof(Vacations),
        typeof(WaitingRoom), typeof(Capacity), typeof(Balking), typeof(Patience));

    /// <summary>A guess at the share of a class's visits that end unserved in one way.</summary>
    public static double Guess(StationLoad at, int @class, VisitOutcome outcome)
    {
        if (at.Work == 0 || !Understood.Covers(at.Station))
        {
            return StationLoads.Guess;
        }

        var (blocked, abandoned) = Shares(at, @class, attempts: 1);
        double share = outcome is VisitOutcome.Blocked ? blocked : abandoned;
        share *= Math.Min(1, MostUnserved / (blocked + abandoned));
        return double.IsFinite(share) ? Digits.Significant(Math.Max(share, LeastShare), 3) : StationLoads.Guess;
    }

    /// <param name="at">The station, which has some work.</param>
    /// <param name="class">The one whose patience everyone is taken to have.</param>
    /// <param name="attempts">How many times its own rate of visits it gets.</param>
    public static (double Blocked, double Abandoned) Shares(StationLoad at, int @class, double attempts)
    {
        var station = at.Station;
        int servers = Math.Min(station.MostServers / station.Lines, Limits.Servers);
        int most = servers + (int)Math.Min(station.LongestLine / station.Lines ?? LongestLine, LongestLine);
        most = Math.Min(most, station.Capacity ?? most);
        double rate = attempts * at.Rate / station.Lines;
        double impatience = station.Patience(@class) is { Mean: var patience }
            ? 1 / Math.Max(patience, LeastPatience * at.MeanService)
            : 0;
        var speed = station.Find<Speed>();
        var balking = station.Find<Balking>();
        double service = speed is null && at.Load is > 0 and < double.PositiveInfinity
            ? at.Load * station.MostServers / at.Rate
            : at.MeanService;

        // The sums are kept relative to the weight of the present count, which would overflow.
        double total = 0, turnedAway = 0, abandoning = 0, weight = 1;
        for (int present = 0; present <= most && weight > 0; present++)
        {
            double balks = balking?.TryAsk(present) ?? 0;
            double leaves = present < most && balks is >= 0 and <= 1 ? balks : 1;
            total += weight;
            turnedAway += weight * leaves;
            abandoning += weight * Math.Max(0, present - servers) * impatience / rate;

            double pace = present < most && speed?.TryAsk(present + 1) is > 0 and var own ? own : 1;
            double served = Math.Min(present + 1, servers) * pace / service;
            weight *= rate * (1 - leaves) / (served + Math.Max(0, present + 1 - servers) * impatience);
            double scale = Math.Max(1, weight);
            total /= scale;
            turnedAway /= scale;
            abandoning /= scale;
            weight /= scale;
        }

        return (turnedAway / total, abandoning / total);
    }
}
