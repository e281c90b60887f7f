namespace QueueLab;

/// <summary>
/// A guess at what restarts cost. Interrupted at the rate β, a service of size s holds its server for (e^(βs) - 1) / β
/// in all (Gaver 1962). It only plans the effort and raises doubts.
/// </summary>
internal static class Restarts
{
    // No run could finish a service that needs e to this power of tries.
    private const double MostGrowth = 30;

    // Sizes that are rarer than this play no part in how fast a line builds up.
    private const double RarestSize = 1e-4;

    /// <summary>
    /// The arrivals who may outrank a class, in a unit of time for each server; 0 if nothing restarts.
    /// </summary>
    public static double Interruptions(StationLoad at, int @class)
    {
        var station = at.Station;
        bool Outranks(int other) =>
            !station.Discipline.NeedsClasses || station.Pools is not []
                || station.Priority[other] < station.Priority[@class];

        return station.Find<Displacement>() is { Fate: Preemption.Restart } && station.Discipline.Rank is not null
            ? at.Classes.Where(Outranks).Sum(other => at.Rates[other]) / station.MostServers
            : 0;
    }

    /// <summary>The server's time for a service of a size, with all its tries.</summary>
    public static double Time(double size, double interruptions) =>
        interruptions > 0
            ? Math.Max(size, double.ExpM1(Math.Min(interruptions * size, MostGrowth)) / interruptions) : size;

    /// <summary>
    /// The factor on a station's work, and what is added to its services' squared coefficient of variation.
    /// </summary>
    public static (double Work, double Scv) Cost(StationLoad at)
    {
        if (at.Work == 0 || at.Classes.All(k => Interruptions(at, k) == 0))
        {
            return (1, 0);
        }

        double Moment(int order, bool restarts) => at.Classes.Sum(k =>
        {
            double rate = restarts ? Interruptions(at, k) : 0;

            // The number of tries is geometric, so the part that they add is about exponential.
            double Power(double size) =>
                Math.Pow(Time(size, rate), order) + (order - 1) * Math.Pow(Time(size, rate) - size, 2);
            return at.Rates[k] / at.Rate * SlicedLaw.Of(at.Station.Service[k]!).ExpectWithout(Power, RarestSize);
        });

        double Spread(bool restarts) => Moment(2, restarts) / Math.Pow(Moment(1, restarts), 2);
        double plain = Moment(1, restarts: false);
        if (plain == 0)
        {
            return (1, 0);
        }

        double added = Math.Max(0, Spread(restarts: true) - Spread(restarts: false));
        return (Digits.Significant(Moment(1, restarts: true) / plain, 3), Digits.Significant(added, 3));
    }
}
