using System.Runtime.CompilerServices;

namespace QueueLab;

/// <summary>
/// The untilted run of a <see cref="TiltedQueueEngine"/>. Spells come in clusters, so an excursion lasts until no more
/// are present than the offered load. A run starts and stops only there.
/// </summary>
internal sealed class PlainRun
{
    private const int CustomersBetweenChecks = 1 << 12;

    private readonly TiltedQueueEngine engine;
    private readonly Tally[] tallies;
    private readonly TiltedSpell spell;
    private readonly ExcursionLog log;
    private readonly VariateStream gaps;
    private readonly VariateStream sizes;
    private readonly BusyServers busy;
    private readonly int servers;
    private readonly int calm;

    // Exponential services have no ages and need no heap: the next to end is drawn anew whenever their number changes.
    private readonly RunningService[]? ageless;
    private long present;
    private double now;
    private double nextArrival;
    private double nextDeparture = double.PositiveInfinity;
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
        ageless = queue.Service.IsExponential ? new RunningService[servers - 1] : null;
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
        if (firstMeasured is null && !Play(Math.Max(1, engine.WarmUp), token))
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

    /// <summary>
    /// Goes on to the first departure that leaves the queue calm, after a spell or a count of arrivals.
    /// </summary>
    private bool Play(long arrivals, CancellationToken token)
    {
        bool hadSpell = false;
        while (true)
        {
            if (nextDeparture <= nextArrival)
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
        for (int played = 0; played < engine.SpellsPerEntry; played++)
        {
            spell.Play(ageless ?? busy.All, ageless is null ? now : 0, 1.0 / engine.SpellsPerEntry, log, token);
        }
    }

    private void Arrive()
    {
        Arrivals++;
        nextArrival = now + gaps.Next();
        if (present < servers && ageless is null)
        {
            busy.Add(new(now, now + sizes.Next()));
        }

        present += present < engine.Places ? 1 : 0;
        FindNextDeparture();
    }

    private void Depart()
    {
        now = nextDeparture;
        present--;
        if (ageless is null && present >= servers)
        {
            busy.ReplaceFirst(new(now, now + sizes.Next()));
        }
        else if (ageless is null)
        {
            busy.RemoveFirst();
        }

        FindNextDeparture();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindNextDeparture()
    {
        if (present == 0)
        {
            nextDeparture = double.PositiveInfinity;
            return;
        }

        nextDeparture = ageless is null ? busy.First.Due : now + sizes.Next() / Math.Min(present, servers);
    }
}
