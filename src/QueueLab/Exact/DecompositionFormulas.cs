namespace QueueLab;

/// <summary>
/// M/G/1 whose server may be away when work comes, and then works until the system is empty. The wait is that of plain
/// M/G/1 plus an independent time, which depends only on how the server is away (Fuhrmann and Cooper 1985).
/// </summary>
internal static class DecompositionFormulas
{
    /// <summary>Welch (1964). Between two busy periods lie one gap between arrivals and one set-up.</summary>
    public static Formula? WithSetup(Traffic traffic)
    {
        if (Queue(traffic) is not { } at || at.Station.Find<Setup>() is not { } setup)
        {
            return null;
        }

        var time = Delay.Of(setup.Time);
        double arrivals = at.Rate * time.Moment(1);
        double addedWait = (time.Moment(1) + at.Rate * time.Moment(2) / 2) / (1 + arrivals);
        return Means(traffic, at, addedWait, (Setup.TimeShare, arrivals / (1 + arrivals)));
    }

    private static StationLoad? Queue(Traffic traffic) => traffic.IsTerminating || !traffic.IsPoisson
        ? null
        : traffic.Lone is { Station: { MostServers: 1, Discipline.IsImpartial: true } } at ? at : null;

    /// <param name="traffic">The system.</param>
    /// <param name="at">Its station.</param>
    /// <param name="addedWait">The mean of the independent time.</param>
    /// <param name="away">What observes the server away, and its share of the time that is not spent serving.</param>
    private static Formula Means(
        Traffic traffic, StationLoad at, double addedWait, (Observable Observable, double Share) away)
    {
        double plainWait = at.Rate * Delay.Service(at, -1).Moment(2) / (2 * (1 - at.Work));
        var means = LittlesLaw.Means(traffic, (_, k) => at.Rates[k] * (plainWait + addedWait));
        return probe => probe.Observable == away.Observable && probe.Statistic == Statistic.Mean
            ? (1 - at.Work) * away.Share
            : means(probe);
    }
}
