namespace QueueLab;

/// <summary>Finds customers who each hold what another awaits, while the rest of the system may go on.</summary>
internal sealed class Deadlocks(StoryRun run)
{
    private const int MostNamed = 6;

    private (int Strand, int Version)[] lastSeen = [];

    /// <summary>The error for customers who can never go on. It names those who hold something first.</summary>
    public static InvalidOperationException Report(StoryRun run)
    {
        var knot = Knot(run);
        var waiting = run.Strands.Where(strand => strand is { IsLive: true, Journey.IsCustomer: true, Awaited: not (null or Fork or Timers) });
        Strand[] stuck = [.. (knot.Count > 0 ? waiting.Where(knot.Contains) : waiting)
            .OrderByDescending(strand => HeldBy(run, strand).Any())
            .ThenBy(strand => strand.Journey.Customer.Number)];

        string Line(Strand strand)
        {
            string[] held = [.. HeldBy(run, strand).Distinct()];
            string holds = held.Length > 0 ? $" holds {Require.Quoted(held)} and" : "";
            return $"{StoryRun.Name(strand)}{holds} waits for {strand.Awaited!.Describe(strand)}";
        }

        string[] lines = [.. stuck.DistinctBy(strand => Line(strand).Split(')')[^1]).Take(MostNamed).Select(Line)];
        string more = stuck.Length > lines.Length ? $"; and {Digits.Count(stuck.Length - lines.Length)} more wait" : "";
        return Refusal.Operation(
            $"The model is deadlocked at time {Digits.Of(run.Now)}: {string.Join("; ", lines)}{more}. "
            + "Take stations in one order or together, see that something brings what is awaited, or limit the wait with Within.");
    }

    public void Restart() => lastSeen = [];

    /// <summary>
    /// Whether the same calls have been in a knot at two checks running. One check is not enough, since a controller may add
    /// a server, or other code dispose a hold.
    /// </summary>
    public bool HasLasted()
    {
        var before = lastSeen;
        bool mayHaveKnot = run.Desks.Any(desk => desk.Station.Waiting > 0) && run.Strands.Any(strand => strand is { IsLive: true, Holds: not null });
        lastSeen = mayHaveKnot ? [.. Knot(run).Where(strand => strand.Holds is not null).Select(strand => (strand.Index, strand.Version))] : [];
        return before.Length > 0 && !before.Except(lastSeen).Any();
    }

    /// <summary>The stations of which a strand, or one whose branch it is, holds a server.</summary>
    private static IEnumerable<string> HeldBy(StoryRun run, Strand strand)
    {
        for (var own = strand; own is not null; own = own.Fork is { IsAwaited: true } fork ? fork.Parent : null)
        {
            foreach (var stay in Held(own))
            {
                yield return run.Desks[stay.Station].Name;
            }
        }
    }

    private static IEnumerable<Stay> Held(Strand strand)
    {
        for (var hold = strand.Holds; hold is not null; hold = hold.Next)
        {
            foreach (var stay in hold.Stays)
            {
                yield return stay;
            }
        }
    }

    /// <summary>The greatest set of strands that wait only at stations whose every server one of them holds.</summary>
    private static HashSet<Strand> Knot(StoryRun run)
    {
        Strand[] live = [.. run.Strands.Where(strand => strand.IsLive)];
        HashSet<Strand> knot = [.. live.Where(strand => strand.Awaited is Visits or JointVisits.Request or Fork && !MayBeCancelled(strand))];
        int removed;
        do
        {
            var held = knot.SelectMany(Held).CountBy(stay => stay.Station).ToDictionary();
            bool IsJammed(Stay stay) => stay is { IsStillWaiting: true, Timeout: EventList.None }
                && held.GetValueOrDefault(stay.Station) >= Math.Max(run.Desks[stay.Station].Station.OnDuty, run.Desks[stay.Station].Station.Station.MostServers);

            removed = knot.RemoveWhere(strand => !(strand.Awaited switch
            {
                JointVisits.Request request => request.Stays.Any(IsJammed),
                Fork fork => fork.Live.Count(knot.Contains) > fork.Spare && !fork.MayEndEarly,
                _ => IsJammed(run.Network.Customers[strand.Token]),
            }));
        }
        while (removed > 0);

        return knot;
    }

    private static bool MayBeCancelled(Strand strand) => strand.Fork is { IsAwaited: true } fork
        && ((fork.CancelsRest && (fork.MayEndEarly || fork.Spare > 0)) || MayBeCancelled(fork.Parent));
}
