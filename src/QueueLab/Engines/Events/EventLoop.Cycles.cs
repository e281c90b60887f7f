namespace QueueLab;

// Regenerative cycles, one at a time, for a ledger.
internal sealed partial class EventLoop
{
    /// <summary>Goes on past a count of arrivals, and enters each cycle in the ledger but the first, which begins with a gap.</summary>
    public bool ContinueCycles(long arrivals, Ledger ledger, Tally[] tallies, CancellationToken token)
    {
        // The tallies may have been cleared since the open cycle began, with nothing measured in it yet.
        ledger.Rebase(tallies);
        while (run.Arrivals < arrivals)
        {
            bool isFirst = run.Arrivals == 0;
            if (!(run.Entrances.Length > 1 ? ContinueToEmpty(token) : Continue(run.Arrivals + 1, wholeCycles: true, period: 0, token)))
            {
                return false;
            }

            if (!isFirst)
            {
                Remainders.Carry(run, -1);
                ledger.Close(tallies);
            }

            ledger.Open(tallies);
            Remainders.Carry(run, 1);
        }

        return true;
    }

    /// <summary>Which of several sources comes first is part of a cycle's likelihood, so then a cycle starts as the system falls empty.</summary>
    private bool ContinueToEmpty(CancellationToken token)
    {
        bool goingOn = Resume(token);
        for (long before = run.Arrivals; goingOn && (run.Arrivals == before || !run.IsFresh);)
        {
            Ring(calendar.Next ?? throw Stranded());
            goingOn = !run.IsStopped && (Events % EventsBetweenChecks != 0 || Check(token));
        }

        run.Recorder.CatchUp(calendar.Now, close: false);
        return goingOn;
    }
}
