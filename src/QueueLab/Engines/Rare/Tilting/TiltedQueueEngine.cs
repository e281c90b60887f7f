using MathNet.Numerics;

namespace QueueLab;

/// <summary>What is counted in a spell in which all servers are busy.</summary>
internal enum SpellHit
{
    /// <summary>An arrival who finds no place.</summary>
    Loss,

    /// <summary>The time with more than some number present.</summary>
    Crowd,

    LongWait,
}

/// <summary>
/// Losses, crowds and long waits at a first-come queue. A plain run counts the arrivals and the time. Whenever its last
/// free server is taken, a <see cref="TiltedSpell"/> from that state counts the hits. A step is a plain arrival.
/// </summary>
internal sealed class TiltedQueueEngine : IEngine
{
    // Guesses at the work, in the engines' units.
    private const double CostPerCustomer = 20;
    private const double CostPerHeapLevel = 8;
    private const double CostPerRedraw = 25;
    private const double CostPerInversion = 250;

    // A judgement: more spells from one state than this no longer lessen the variance.
    private const int MostSpells = 16;

    private readonly double plainCost;
    private readonly double tiltedCost;
    private readonly double redrawCost;

    /// <param name="tilt">Of the queue without its room.</param>
    /// <param name="hit">What to count.</param>
    /// <param name="thresholds">For each probe, ascending, the wait or the number present that a hit passes.</param>
    /// <param name="places">The most who can be present.</param>
    /// <param name="warmUp">The arrivals that each run leaves out.</param>
    public TiltedQueueEngine(Tilt tilt, SpellHit hit, double[] thresholds, long places, long warmUp)
    {
        Tilt = tilt;
        Hit = hit;
        Thresholds = thresholds;
        Places = places;
        WarmUp = warmUp;

        var queue = tilt.Queue;
        double withHeap = CostPerCustomer + CostPerHeapLevel * Math.Log2(queue.Servers);
        plainCost = queue.Service.IsExponential ? CostPerCustomer : withHeap;
        tiltedCost = withHeap + (RandomWalkEngine.CostOf(tilt.Gaps) + RandomWalkEngine.CostOf(tilt.Services)) / 2;
        redrawCost = queue.Service.IsExponential ? CostPerRedraw : CostPerInversion;

        // The chance that a spell gets there, and the customers that it then takes, go inversely with each other.
        double height = hit is SpellHit.LongWait ? thresholds[0] * queue.ArrivalRate : thresholds[0] - queue.Servers;
        double spellCost = 2 * Math.Max(1, height) * tiltedCost + queue.Servers * redrawCost;
        double entries = EntriesPerArrival(queue);
        SpellsPerEntry = (int)Math.Clamp(Digits.Significant(plainCost / (2 * entries * spellCost), 3), 1, MostSpells);
        CostPerStep = Digits.Significant(plainCost + entries * SpellsPerEntry * spellCost, 3);
    }

    public Tilt Tilt { get; }

    public SpellHit Hit { get; }

    public double[] Thresholds { get; }

    public long Places { get; }

    public long WarmUp { get; }

    /// <summary>Those that are played each time the last free server is taken.</summary>
    public int SpellsPerEntry { get; }

    public double CostPerStep { get; }

    /// <summary>
    /// A guess at the share of arrivals who take the last free server: the Poisson chance of that many, with the counts
    /// divided by their peakedness (Fredericks 1980).
    /// </summary>
    public static double EntriesPerArrival(PlainQueue queue)
    {
        double peakedness = Math.Max(0.05, 1 + (queue.Arrivals.Scv - 1) / (1 + Math.Min(queue.Service.Scv, 1)));
        double others = (queue.Servers - 1) / peakedness;
        double offered = queue.OfferedLoad / peakedness;
        return queue.Servers == 1
            ? 1
            : Math.Exp(others * Math.Log(offered) - offered - SpecialFunctions.GammaLn(others + 1));
    }

    public IRunBlock Start(StreamKey key, int firstRun, Tally[][] tallies) => new Block(this, key, firstRun, tallies);

    private sealed class Block : IRunBlock
    {
        private readonly TiltedQueueEngine engine;
        private readonly ExcursionLog log;
        private readonly TiltedSpell spell;
        private readonly PlainRun[] all;
        private long target;

        public Block(TiltedQueueEngine engine, StreamKey key, int firstRun, Tally[][] tallies)
        {
            this.engine = engine;
            log = new(engine.Thresholds.Length);
            spell = new(engine, key.Then("spells").Then(firstRun));
            all = [.. tallies.Select((own, run) => new PlainRun(engine, key.Then(firstRun + run), own, spell, log))];
        }

        public long Customers => PlainCustomers + spell.Customers;

        public double Work =>
            PlainCustomers * engine.plainCost + spell.Customers * engine.tiltedCost + spell.Redrawn * engine.redrawCost;

        private long PlainCustomers => all.Sum(run => run.Arrivals);

        public RareReport ReportRare() => log.Report();

        public long Advance(long steps, int runs, CancellationToken token)
        {
            target += steps;
            return all.Take(runs).All(run => run.Continue(target, token)) ? steps : 0;
        }
    }
}
