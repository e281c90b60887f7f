namespace QueueLab;

/// <summary>
/// Looks now and then for a deadlock among some customers, at stations where others still come and go, as where
/// classes have their own pools, limits or patience. <see cref="Deadlock"/> finds those of whole stations at once.
/// </summary>
internal sealed class DeadlockSearch(NetworkRun run)
{
    // A search reads all who are present, so the looks thin out as those grow, which bounds their cost.
    private const int ArrivalsBetweenLooks = 256;
    private const int PresentForEachArrival = 4;

    // For each station, the number of the customer who was first to wait for room there at the last look; 0 for none.
    private readonly long[] firsts = new long[run.Stations.Length];

    /// <summary>Searches if someone is still held back since the last look.</summary>
    /// <returns>The arrivals until the next look.</returns>
    public long Look()
    {
        bool hasLingerer = false;
        foreach (var station in run.Stations)
        {
            long first = station.Blocking.Waiting is [var stay, ..] ? run.Customers[stay].Customer.Number : 0;
            hasLingerer |= first > 0 && first == firsts[station.Index];
            firsts[station.Index] = first;
        }

        if (hasLingerer)
        {
            Search();
        }

        return ArrivalsBetweenLooks + run.Present / PresentForEachArrival;
    }

    /// <summary>Takes all who are held back to be stuck, and strikes out any who could still move.</summary>
    private void Search()
    {
        var inLine = run.Customers.Present
            .Where(stay => stay is { Server: Stay.NoServer, Onward.IsPlanned: false })
            .ToLookup(stay => stay.Station);
        List<(Stay Stay, Place To)> stuck =
        [
            .. from station in run.Stations
               from index in station.Blocking.Waiting
               let stay = run.Customers[index]
               select (stay, new Place(station.Index, stay.NextClass)),
        ];

        while (stuck.Count > 0)
        {
            var held = stuck.ToLookup(entry => entry.Stay.Station, entry => entry.Stay);
            var shut = stuck.Select(entry => entry.To)
                .Distinct()
                .Where(to => StaysFull(run.Stations[to.Station], to.Class, [.. held[to.Station]], inLine[to.Station]))
                .ToHashSet();
            if (stuck.RemoveAll(entry => !shut.Contains(entry.To)) == 0)
            {
                throw Deadlock.Among(shut.Select(to => to.Station).Distinct(), run.Stations);
            }
        }
    }

    /// <summary>Whether a class will never find a place, if some who are held back there never leave.</summary>
    private static bool StaysFull(StationRun at, int @class, Stay[] held, IEnumerable<Stay> inLine)
    {
        if (held.Length == 0)
        {
            return false;
        }

        if (held.Length == at.Parts.Sum(part => part.HeldBack) && at.IsStuck && at.StaysFullFor(@class))
        {
            return true;
        }

        var station = at.Station;
        Stay[] stranded = Stranded(at, held, inLine);
        int strandedOfClass = stranded.Count(stay => stay.Class == @class);
        int heldOfClass = held.Count(stay => stay.Class == @class);
        bool isAtCapacity = held.Length + stranded.Length >= station.Capacity
            || heldOfClass + strandedOfClass >= station.Find<ClassCapacity>(@class)?.Places;
        bool isRoomFull = stranded.Length >= station.Room || strandedOfClass >= station.Find<ClassRoom>(@class)?.Places;

        // The room of a separate line holds nobody back.
        return isAtCapacity || (isRoomFull && at is GeneralStation whole && !HasServer(whole, @class, held));
    }

    /// <summary>Those in line who will never leave it.</summary>
    private static Stay[] Stranded(StationRun at, Stay[] held, IEnumerable<Stay> inLine)
    {
        var heldAt = held.ToLookup(at.PartOf);
        bool NeverStart(StationRun part, int @class) =>
            part is GeneralStation general && !HasServer(general, @class, heldAt[part]);

        return
        [
            .. inLine.Where(stay => stay is { Timeout: EventList.None, ClassChange: EventList.None })
                .GroupBy(stay => (Part: at.PartOf(stay), stay.Class))
                .Where(group => NeverStart(group.Key.Part, group.Key.Class))
                .SelectMany(group => group),
        ];
    }

    /// <summary>Whether a class will ever have a server, beside those that some keep for good.</summary>
    private static bool HasServer(GeneralStation at, int @class, IEnumerable<Stay> held)
    {
        if (at is SharingStation)
        {
            return held.Count() < (at.Station.Find<SharingTerms>()?.Limit ?? int.MaxValue);
        }

        // The members of a batch hold one server between them.
        static bool HasOneLeft(ServerPool pool, IEnumerable<Stay> holders) =>
            holders.DistinctBy(stay => stay.Server).Count() < pool.MostOnDuty;

        var named = at.Station.Pools;
        string name = at.Run.System.Classes[@class];
        return named is []
            ? HasOneLeft(at.Pools[0], held)
            : at.Pools.Any(pool =>
                named[pool.Index].SpeedOn(name) > 0 && HasOneLeft(pool, held.Where(stay => stay.Pool == pool.Index)));
    }
}
