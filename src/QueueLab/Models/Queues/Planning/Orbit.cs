namespace QueueLab;

/// <summary>
/// A station's retries, as if they came in a Poisson stream whose rate makes up its own failures: Cohen's (1957) fixed
/// point. It only plans the effort and raises doubts.
/// </summary>
/// <remarks>The constants are judgements, which RetryTests holds to the models that need them.</remarks>
internal sealed class Orbit
{
    // The attempts for each customer are tried from 1 up to the most, in so many steps of one ratio.
    private const double MostAttempts = 1e4;
    private const int GridSteps = 200;

    // The chain is cut off at so many in line.
    private const int LongestLine = 2000;

    // A retry that is rarer than this plays no part in how long the start is remembered.
    private const double RarestRetry = 1e-4;

    private readonly StationLoad at;
    private readonly Retries? blocked;
    private readonly Retries? abandoned;
    private readonly Retries retries;
    private readonly int @class;
    private readonly double repeating;

    private Orbit(StationLoad at, int @class)
    {
        this.at = at;
        this.@class = @class;
        blocked = at.Station.MayEnd(VisitOutcome.Blocked) ? at.Station.Retries(@class, VisitOutcome.Blocked) : null;
        abandoned = at.Station.MayEnd(VisitOutcome.Abandoned) ? at.Station.Retries(@class, VisitOutcome.Abandoned) : null;
        retries = (blocked ?? abandoned)!;

        // The rate of attempts tends to rise wherever it makes more than it is.
        double[] grid = [.. Enumerable.Range(0, GridSteps + 1).Select(step => Math.Pow(MostAttempts, step / (double)GridSteps))];
        bool[] rises = [true, .. grid[1..].Select(attempts => AttemptsAt(Repeating(attempts)) > attempts)];
        int calm = Array.IndexOf(rises, false);
        int storm = Array.LastIndexOf(rises, true);
        IsBistable = calm >= 0 && storm > calm;
        repeating = Repeating(grid[IsBistable && storm == GridSteps ? calm : storm]);
    }

    /// <summary>Whether a storm of retries can keep itself going, though a calm can too.</summary>
    public bool IsBistable { get; }

    /// <summary>For each customer, in the worst regime that does not grow without end.</summary>
    public double Attempts
    {
        get
        {
            // Those who retry quickly also make an attempt in each delay of the time that they would have waited.
            double wait = retries.IsEndless && at.SureLoad < 1
                ? at.MeanService / at.Station.MostServers * repeating * at.SureLoad / (1 - at.SureLoad)
                : 0;
            double quick = wait > 0 ? wait / retries.Delays[^1].Mean : 0;
            return Digits.Significant(Math.Min(AttemptsAt(repeating) + quick, MostAttempts), 3);
        }
    }

    /// <summary>The number in the orbit.</summary>
    public double Size => Digits.Significant(Delays.Where(IsCommon).Sum(delay => delay.Rate * delay.Law.Mean), 3);

    /// <summary>The mean length of the delay that a random member of the orbit is in.</summary>
    public double CoveringDelay => Size > 0
        ? Delays.Where(IsCommon).Sum(delay => delay.Rate * delay.Law.Mean * delay.Law.Mean) / Size
        : 0;

    /// <summary>Each law of a delay, with its draws in a unit of time.</summary>
    public IEnumerable<(Law Law, double Rate)> Delays => retries.Delays.Select((law, place) =>
    {
        double reaching = Math.Pow(repeating, place + 1);
        double later = place + 1 < retries.Delays.Length ? 1 : Geometric(repeating, retries.Most - place);
        return (law, at.Rate * reaching * later);
    });

    /// <summary>That of the commonest class which tries again; null if none can.</summary>
    public static Orbit? Of(StationLoad at) => at.FeaturesInUse.OfType<Retries>()
        .Where(retries => at.Work > 0 && retries is { Most: not 0, Probability: > 0 } && at.Station.MayEnd(retries.After))
        .MaxBy(retries => at.Rates[retries.Class!.Value]) is { Class: { } commonest }
            ? new(at, commonest)
            : null;

    /// <summary>1 + q + q² + ..., to so many terms or for ever.</summary>
    private static double Geometric(double ratio, int? terms) =>
        Math.Min(MostAttempts, ratio < 1 ? (1 - Math.Pow(ratio, terms ?? double.PositiveInfinity)) / (1 - ratio) : terms ?? MostAttempts);

    private bool IsCommon((Law Law, double Rate) delay) => delay.Rate > RarestRetry * at.Rate;

    private double AttemptsAt(double repeating) => Geometric(repeating, retries.Most + 1) * (repeating < 1 ? 1 : 1 + 1e-9);

    /// <summary>The chance that an attempt fails and is repeated, in a birth-and-death chain of one line.</summary>
    private double Repeating(double attempts)
    {
        var station = at.Station;
        int servers = Math.Min(station.MostServers / station.Lines, Limits.Servers);
        int most = servers + (int)Math.Min(station.LongestLine / station.Lines ?? LongestLine, LongestLine);
        most = Math.Min(most, station.Capacity ?? most);
        double rate = attempts * at.Rate / station.Lines;
        double impatience = station.Patience(@class) is { Mean: var patience } ? 1 / Math.Max(patience, at.MeanService / MostAttempts) : 0;
        var speed = station.Find<Speed>();
        var balking = station.Find<Balking>();
        double service = speed is null && at.Load is > 0 and < double.PositiveInfinity ? at.Load * station.MostServers / at.Rate : at.MeanService;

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
            double departures = Math.Min(present + 1, servers) * pace / service + Math.Max(0, present + 1 - servers) * impatience;
            weight *= rate * (1 - leaves) / departures;
            double scale = Math.Max(1, weight);
            (total, turnedAway, abandoning, weight) = (total / scale, turnedAway / scale, abandoning / scale, weight / scale);
        }

        return (turnedAway * (blocked?.Probability ?? 0) + abandoning * (abandoned?.Probability ?? 0)) / total;
    }
}
