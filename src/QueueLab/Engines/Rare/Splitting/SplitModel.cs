using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>What the pilot and the runs of splitting share: a model, what to observe, and the score.</summary>
/// <remarks>The costs are guesses at the work, in the engines' units.</remarks>
internal sealed class SplitModel
{
    private const double CostPerEvent = 55;
    private const double CostPerWalk = 50;
    private const double CostPerCopy = 100;
    private const double CostPerStationCopied = 50;
    private const double CostPerCustomerCopied = 18;

    private readonly StrongBox<int> allocated = new();
    private readonly double foreseenRetries;

    /// <param name="traffic">The model.</param>
    /// <param name="probes">Shares. The score is for the first.</param>
    /// <param name="warmUp">The arrivals that a run in steady state leaves out.</param>
    public SplitModel(Traffic traffic, IReadOnlyList<Probe> probes, long warmUp)
    {
        Traffic = traffic;
        Probes = probes;
        WarmUp = warmUp;
        Score = new(traffic, probes[0]);
        Period = traffic.IsTerminating ? 0 : traffic.System.Period ?? 0;
        var cost = new EventCost(traffic, probes.Count, script: null);
        foreseenRetries = cost.Retries;
        PlainCostPerStep = cost.PerStep;
    }

    public Traffic Traffic { get; }

    public IReadOnlyList<Probe> Probes { get; }

    public long WarmUp { get; }

    public Score Score { get; }

    /// <summary>The time after which its schedules start again, in steady state; otherwise 0.</summary>
    public double Period { get; }

    public double PlainCostPerStep { get; }

    public static double CostOfPlain(long events) => CostPerEvent * events;

    public static double CostOfCopy(NetworkRun run) =>
        CostPerCopy + CostPerStationCopied * run.Stations.Length + CostPerCustomerCopied * run.Customers.Taken.Length;

    public double CostOfWalk(NetworkRun run, long events, long readings)
    {
        double perReading = Score.Cost.Fixed + Score.Cost.PerCustomer * run.Customers.Taken.Length;
        return CostPerWalk + events * CostPerEvent + readings * perReading;
    }

    public NetworkRun NewRun() =>
        new(Traffic.System, Probes, new() { Allocated = allocated, ForeseenRetries = foreseenRetries });
}
