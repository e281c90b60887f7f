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

    private const int CustomersBetweenChecks = 1 << 12;

    private readonly long warmUp;
    private readonly int spellsPerEntry;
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
        this.warmUp = warmUp;

        var queue = tilt.Queue;
        plainCost = CostPerCustomer + CostPerHeapLevel * Math.Log2(queue.Servers);
        tiltedCost = plainCost + (RandomWalkEngine.CostOf(tilt.Gaps) + RandomWalkEngine.CostOf(tilt.Services)) / 2;
        redrawCost = queue.Service.IsExponential ? CostPerRedraw : CostPerInversion;

        // The chance that a spell gets there, and the customers that it then takes, go inversely with each other.
        double height = hit is SpellHit.LongWait ? thresholds[0] * queue.ArrivalRate : thresholds[0] - queue.Servers;
        double spellCost = 2 * Math.Max(1, height) * tiltedCost + queue.Servers * redrawCost;
        double entries = EntriesPerArrival(queue);
        spellsPerEntry = (int)Math.Clamp(Digits.Significant(plainCost / (2 * entries * spellCost), 3), 1, MostSpells);
        CostPerStep = Digits.Significant(plainCost + entries * spellsPerEntry * spellCost, 3);
    }

    public Tilt Tilt { get; }

    public SpellHit Hit { get; }

    public double[] Thresholds { get; }

    public long Places { get; }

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
        return queue.Servers == 1 ? 1 : Math.Exp(others * Math.Log(offered) - offered - SpecialFunctions.GammaLn(others + 1));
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

    /// <summary>
    /// Spells come in clusters, so an excursion lasts until no more are present than the offered load. A run starts and
    /// stops only there.
    /// </summary>
    private sealed class PlainRun
    {
        private readonly TiltedQueueEngine engine;
        private readonly Tally[] tallies;
        private readonly TiltedSpell spell;
        private readonly ExcursionLog log;
        private readonly VariateStream gaps;
        private readonly VariateStream sizes;
        private readonly BusyServers busy;
        private readonly int servers;
        private readonly int calm;
        private long present;
        private double now;
        private double nextArrival;
        private long? firstMeasured;

        public PlainRun(TiltedQueueEngine engine, StreamKey key, Tally[] tallies, TiltedSpell spell, ExcursionLog log)
        {
            this.engine = engine;
            this.tallies = tallies;
            this.spell = spell;
            this.log = log;
            var queue = engine.Tilt.Queue;
            servers = queue.Servers;
            calm = Math.Min(servers - 1, (int)Digits.Significant(queue.OfferedLoad, 9));
            busy = new(servers);
            gaps = new(queue.Arrivals.Sampler(), "arrivals");
            sizes = new(queue.Service.Sampler(), "service");
            gaps.Restart(key);
            sizes.Restart(key);
            nextArrival = gaps.Next();
        }

        public long Arrivals { get; private set; }

        /// <summary>Goes on until so many arrivals have been measured. False means cancelled.</summary>
        public bool Continue(long measured, CancellationToken token)
        {
            if (firstMeasured is null && !Play(Math.Max(1, engine.warmUp), token))
            {
                return false;
            }

            firstMeasured ??= Arrivals;
            while (Arrivals < firstMeasured + measured)
            {
                long arrivalsBefore = Arrivals;
                double timeBefore = now;
                if (!Play(firstMeasured.Value + measured, token))
                {
                    log.Discard();
                    return false;
                }

                double exposure = engine.Hit is SpellHit.Crowd ? now - timeBefore : Arrivals - arrivalsBefore;
                for (int probe = 0; probe < tallies.Length; probe++)
                {
                    log.Add(probe, new(0, exposure));
                }

                log.Close(tallies);
            }

            return true;
        }

        /// <summary>Goes on to the first departure that leaves the queue calm, after a spell or a count of arrivals.</summary>
        private bool Play(long arrivals, CancellationToken token)
        {
            bool hadSpell = false;
            while (true)
            {
                if (busy.Count > 0 && busy.First.Due <= nextArrival)
                {
                    Depart();
                    if ((hadSpell || Arrivals >= arrivals) && present <= calm)
                    {
                        return !token.IsCancellationRequested;
                    }

                    continue;
                }

                now = nextArrival;
                if (present == servers - 1 && firstMeasured is not null)
                {
                    PlaySpells(token);
                    hadSpell = true;
                }

                Arrive();
                if (Arrivals % CustomersBetweenChecks == 0 && token.IsCancellationRequested)
                {
                    return false;
                }
            }
        }

        private void PlaySpells(CancellationToken token)
        {
            for (int played = 0; played < engine.spellsPerEntry; played++)
            {
                spell.Play(busy.All, now, 1.0 / engine.spellsPerEntry, log, token);
            }
        }

        private void Arrive()
        {
            Arrivals++;
            nextArrival = now + gaps.Next();
            if (present < servers)
            {
                busy.Add(new(now, now + sizes.Next()));
            }

            present += present < engine.Places ? 1 : 0;
        }

        private void Depart()
        {
            now = busy.First.Due;
            present--;
            if (present >= servers)
            {
                busy.ReplaceFirst(new(now, now + sizes.Next()));
            }
            else
            {
                busy.RemoveFirst();
            }
        }
    }
}
