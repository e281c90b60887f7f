namespace QueueLab;

/// <summary>Tells the evidence what is left of the clocks that are still running when an episode closes.</summary>
internal static class Remainders
{
    /// <summary>Takes out what a replication drew and never saw: the rest of each gap and service, and the services not begun.</summary>
    public static void LeaveOut(EventRun run)
    {
        var end = run.System.End;
        bool timed = double.IsFinite(end.Time);
        if (timed && end.Customers < long.MaxValue)
        {
            return;
        }

        // A run that ends because no more will ever arrive has seen its last gaps beyond now.
        foreach (var entrance in timed || run.Arrivals >= end.Customers ? run.Entrances : [])
        {
            entrance.AddRemainder(timed ? end.Time : run.Calendar.Now, -1);
        }

        // Those of a population who are away cannot be told from those who wait.
        if (run.Present == 0 || Array.Exists(run.System.Sources, source => source.Arrivals is Population))
        {
            return;
        }

        double now = timed ? Math.Max(end.Time, run.Calendar.Now) : run.Calendar.Now;
        foreach (var customer in run.Customers.Where(customer => customer.Node.Station.Discipline.IsBlindToSize))
        {
            var evidence = customer.Node.ServiceEvidence(customer.Class);
            if (customer is { IsSet: true, Kind: EventKind.Completion })
            {
                evidence?.AddRemainder(customer.Time - now, -1);
            }
            else if (double.IsNaN(customer.Started))
            {
                evidence?.Forget(customer.Size);
            }
        }
    }

    /// <summary>Moves the clocks that outlast a cycle out of it (-1), or into the next (1). A lone source's cycle ends as an arrival rings.</summary>
    public static void Carry(EventRun run, int sign)
    {
        var (now, due) = (run.Calendar.Now, run.Calendar.Next);
        foreach (var entrance in run.Entrances.Length > 1 ? run.Entrances : [])
        {
            entrance.AddRemainder(now, sign);
        }

        foreach (var node in run.Nodes)
        {
            node.Workshop?.AddRemainders(sign);
        }

        if (run.Entrances[0].Thinking is { } thinking)
        {
            foreach (var away in run.Customers.Where(customer => customer != due))
            {
                thinking.AddRemainder(away.Time - now, sign);
            }
        }
    }
}
