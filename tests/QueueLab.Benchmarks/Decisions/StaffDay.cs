namespace QueueLab.Benchmarks;

/// <summary>A day of exponential times whose rate follows a wave, with the true lateness of any staffing.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Intervals">How many there are.</param>
/// <param name="Length">Of each, in minutes.</param>
/// <param name="Rate">The mean of the arrival rate, and its swing.</param>
/// <param name="Service">Its mean.</param>
/// <param name="Patience">Its mean.</param>
/// <param name="Least">The sum of the servers, where no interval can spare one.</param>
internal sealed record StaffDay(
    string Name,
    int Intervals,
    double Length,
    (double Mean, double Swing) Rate,
    double Service,
    double Patience,
    int Least)
{
    public const double Limit = 0.2;
    public const double Within = 1 / 3.0;

    // The chain is cut off at so many waiting, and moves in steps of a sixth of the time limit.
    private const int MostWaiting = 60;
    private const int StepsWithin = 6;
    private const double Step = Within / StepsWithin;

    public static StaffDay[] All { get; } =
    [
        new("short", 24, 30, (2, 1.2), 6, 5, 357),
        new("long", 24, 30, (0.4, 0.25), 60, 60, 658),
        new("patient", 48, 15, (1, 0.6), 15, 60, 915),
    ];

    public QueueModel Model => QueueLab.Model.Queue()
        .ArrivalRate(Schedule.Every(Length, Enumerable.Range(0, Intervals).Select(RateIn)))
        .Service(Dist.Exponential(mean: Service))
        .Patience(Dist.Exponential(mean: Patience))
        .Until(time: Intervals * Length);

    public StaffStudy Study => Model.Staff(Measure.Late(Within).AtMost(Limit)).Every(Length);

    /// <summary>
    /// The share who are late in each interval. The chain is on (busy, waiting), since a server who leaves finishes
    /// their work. An arrival is on time if those ahead are gone, and a server free, before the limit or their patience.
    /// </summary>
    public double[] Late(int[] servers)
    {
        var chances = new double[servers.Max() + 1, MostWaiting + 2];
        chances[0, 0] = 1;
        int steps = (int)Math.Round(Length / Step);
        double[] late = new double[Intervals];
        for (int interval = 0; interval < Intervals; interval++)
        {
            int now = servers[interval], next = servers[Math.Min(interval + 1, Intervals - 1)];
            chances = Settled(chances, now);

            // The trapezium rule, on points that are close together near the change of shift.
            int[] points = [.. Enumerable.Range(0, steps + 1)
                .Where(step => step % 18 == 0 || step < 54 || step >= steps - StepsWithin)];
            double before = 0;
            for (int i = 0; i < points.Length; i++)
            {
                double time = i == 0 ? 0 : (points[i] - points[i - 1]) * Step;
                chances = Advanced(chances, now, RateIn(interval), time);
                double share = LateShare(chances, now, next, Math.Min(Within, (steps - points[i]) * Step));
                late[interval] += (before + share) / 2 * time / Length;
                before = share;
            }
        }

        return late;
    }

    private double RateIn(int interval) => Rate.Mean + Rate.Swing * Math.Sin(2 * Math.PI * (interval + 0.5) / 24);

    /// <summary>Those who come later do not matter, so the arrival starts as the line empties.</summary>
    private double LateShare(double[,] chances, int now, int next, double untilChange)
    {
        var joined = new double[chances.GetLength(0), MostWaiting + 2];
        Each(chances, (busy, waiting, chance) => joined[busy, Math.Min(waiting + 1, MostWaiting + 1)] += chance);
        joined = Advanced(Settled(joined, now), now, arrivals: 0, untilChange, followsLast: true);
        if (untilChange < Within * (1 - 1e-9))
        {
            joined = Advanced(Settled(joined, next), next, arrivals: 0, Within - untilChange, followsLast: true);
        }

        double started = 0;
        Each(joined, (_, waiting, chance) => started += waiting == 0 ? chance : 0);
        return 1 - started;
    }

    private static double[,] Settled(double[,] chances, int servers)
    {
        var settled = new double[chances.GetLength(0), chances.GetLength(1)];
        Each(chances, (busy, waiting, chance) =>
        {
            int starting = Math.Clamp(servers - busy, 0, waiting);
            settled[busy + starting, waiting - starting] += chance;
        });
        return settled;
    }

    /// <summary>By uniformization. When the last in line is followed, the chance that they abandon is lost.</summary>
    private double[,] Advanced(double[,] chances, int servers, double arrivals, double time, bool followsLast = false)
    {
        double most = arrivals + chances.GetLength(0) / Service + (MostWaiting + 1) / Patience;
        var sum = new double[chances.GetLength(0), chances.GetLength(1)];
        double weight = Math.Exp(-most * time);
        for (int jumps = 1; jumps < most * time + 2 || weight > 1e-10; jumps++)
        {
            var next = new double[chances.GetLength(0), chances.GetLength(1)];
            Each(chances, (busy, waiting, chance) =>
            {
                sum[busy, waiting] += weight * chance;
                void Move(double rate, int moreBusy, int moreWaiting)
                {
                    if (rate > 0)
                    {
                        next[busy + moreBusy, waiting + moreWaiting] += chance * rate / most;
                    }
                }

                double comes = waiting < MostWaiting ? arrivals : 0;
                bool isReplaced = waiting > 0 && busy <= servers;
                Move(most - comes - busy / Service - waiting / Patience, 0, 0);
                Move(comes, busy < servers ? 1 : 0, busy < servers ? 0 : 1);
                Move(busy / Service, isReplaced ? 0 : -1, isReplaced ? -1 : 0);
                Move((followsLast ? waiting - 1 : waiting) / Patience, 0, -1);
            });
            chances = next;
            weight *= most * time / jumps;
        }

        return sum;
    }

    private static void Each(double[,] chances, Action<int, int, double> action)
    {
        for (int busy = 0; busy < chances.GetLength(0); busy++)
        {
            for (int waiting = 0; waiting < chances.GetLength(1); waiting++)
            {
                if (chances[busy, waiting] > 1e-13)
                {
                    action(busy, waiting, chances[busy, waiting]);
                }
            }
        }
    }
}
