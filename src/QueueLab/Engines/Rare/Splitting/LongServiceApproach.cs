namespace QueueLab;

/// <summary>
/// Under a heavy tail, an event comes by one long service. One of age a, with a time d still needed to build the
/// backlog, is expected to bring λ E[(S - a - d)⁺] / P(S > a) hits. The height is the greater of what that is worth and
/// the usual one.
/// </summary>
internal sealed class LongServiceApproach : Approach
{
    // Judgements. It is used where one long service is guessed to bring this share of the hits. Ages are tabulated up
    // to so many times the service that would do it alone, and read every so many mean services.
    private const double LeastShare = 1e-3;
    private const double AgesTabulated = 2;
    private const double ServicesPerTick = 0.5;

    private readonly Approach usual;
    private readonly int station;
    private readonly TailTable?[] tails;
    private readonly double logRate;
    private readonly double timePerCustomer;

    private LongServiceApproach(Approach usual, int station, double longest)
    {
        this.usual = usual;
        this.station = station;
        var at = usual.BuildUp!.At;
        tails =
        [
            .. at.Station.Service.Select(
                (law, k) => at.Rates[k] > 0 ? new TailTable(law!, AgesTabulated * longest) : null),
        ];
        logRate = Math.Log(at.Rate);
        timePerCustomer = longest / usual.Goal;
        Tick = Math.Min(usual.Tick, ServicesPerTick * at.MeanService);
    }

    public override double Tick { get; }

    public override (double Fixed, double PerCustomer) Cost => (usual.Cost.Fixed + 20, usual.Cost.PerCustomer + 1);

    /// <summary>The same approach, with long services in it where they matter and one is enough.</summary>
    public static Approach Around(Approach usual, Traffic traffic)
    {
        if (usual.BuildUp is not { FewestHeldUp: 1, At: var at } buildUp
            || !Redrawing.AreSizesUnseen(traffic.System, at.Station)
            || at.Services.All(law => law.IsExponential))
        {
            return usual;
        }

        double longest = buildUp.TimeToBuild(at.Rate, heldUp: 1);
        if (longest is not (> 0 and < double.PositiveInfinity))
        {
            return usual;
        }

        double share = at.Classes.Sum(k => at.Rates[k] * TailTable.Integral(at.Station.Service[k]!, longest));
        if (!(share > LeastShare * Math.Exp(-usual.DecayPerCustomer * usual.Goal)))
        {
            return usual;
        }

        return new LongServiceApproach(usual, traffic.Stations.Index().First(one => one.Item == at).Index, longest)
        {
            Goal = usual.Goal,
            DecayPerCustomer = usual.DecayPerCustomer,
            BuildUp = buildUp,
            Closes = usual.Closes,
        };
    }

    public override double Height(NetworkRun run)
    {
        double height = usual.Height(run);
        double now = run.Events.Now;
        double needed = Math.Max(0, Goal - height) * timePerCustomer;
        int unfound = now > Closes ? 0 : run.Stations[station].Present - run.Stations[station].Waiting;
        foreach (var stay in run.Customers.Taken)
        {
            if (unfound == 0)
            {
                break;
            }

            if (stay.IsInService && stay.Station == station && tails[stay.Class] is { } tail)
            {
                double age = now - stay.Started;
                double beyond = tail.LogIntegral(age + needed);
                double logHits = beyond > TailTable.Never ? logRate + beyond - tail.LogSurvival(age) : beyond;
                height = Math.Max(height, Goal + logHits / DecayPerCustomer);
                unfound--;
            }
        }

        return height;
    }
}
