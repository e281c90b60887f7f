namespace QueueLab;

/// <summary>A birth–death queue in steady state: Erlang's A, B and C, Engset's, rooms, balking and populations.</summary>
internal static class SteadyBirthDeath
{
    public static Formula? For(Traffic traffic)
    {
        if (traffic.IsTerminating || traffic.Lone is not { } at || BirthDeathStation.Of(at) is not { } station)
        {
            return null;
        }

        // Only the mean think time matters (Bunday and Scraton 1980), so long as something keeps customers from moving in step.
        var population = traffic.System.Sources is [{ Arrivals: Population only }] ? only : null;
        bool fits = population is null ? traffic.IsPoisson : population.Think.Mean > 0 && (population.Think.IsExponential || station.IsMemoryless);
        if (!fits || station.Balance(population) is not { } seen)
        {
            return null;
        }

        double served = station.Throughput(seen) / at.Rate;
        var means = station.Rule.NeedsClasses
            ? LittlesLaw.Means(traffic, (_, k) => at.IsLossless ? WaitingByPriority(at, k) : double.NaN, station.Impatience == 0 ? served : double.NaN)
            : LittlesLaw.Means(traffic, [station.Waiting(seen)], served);
        return probe => traffic.System.ClassOf(probe) is var k && (k < 0 || at.Rates[k] == at.Rate || IsAlikeForAll(probe, station))
            ? station.Value(probe, seen, k)
            : station.HasOneSpeed ? means(probe) : double.NaN;
    }

    private static bool IsAlikeForAll(Probe probe, BirthDeathStation station) =>
        probe is { Observable: Observable.Blocked } or { Observable: Observable.Late, Limit: 0 } ||
        (probe.IsIndicator && !station.Rule.NeedsClasses) ||
        (probe.IsDelay && station.Rule.IsImpartial && (station.HasOneSpeed || station.IsMemoryless));

    /// <summary>In M/M/c, by Cobham (1954). With interruptions, a class and those above it are an M/M/c queue of their own.</summary>
    private static double WaitingByPriority(StationLoad at, int @class)
    {
        int servers = at.Station.MostServers;
        double above = at.WorkAbove(@class), own = at.WorkOf(@class);
        return at.Station.Discipline.Preempts
            ? Erlang.Waiting(servers, above + own) - Erlang.Waiting(servers, above)
            : Erlang.C(servers, at.Work) * own * servers / ((servers - above) * (servers - above - own));
    }
}
