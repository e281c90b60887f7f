namespace QueueLab;

/// <summary>A lone station's schedules, cut into periods of equal length. Times are in mean service times.</summary>
/// <remarks>The constants set only the gain, which the benchmark's `controls` command measures.</remarks>
internal sealed class ChainCalendar
{
    private const double UsualLength = 0.25;
    private const int FewestPeriods = 64;
    private const int MostPeriods = 1024;

    // Periods longer than this blur the changes too much to be of use.
    private const double LongestLength = 4;

    // A cycle is gone through for at least so long, so that the chain forgets where it began.
    private const double SettlingTime = 50;
    private const int SteadyLaps = 4;
    private const int MostLaps = 16;

    // A shift that changes just as a period starts belongs to it, whatever the rounding.
    private const double Rounding = 1e-6;

    private readonly double perLength;

    private ChainCalendar(ChainPeriod[] periods, int laps)
    {
        Periods = periods;
        Laps = laps;
        perLength = 1 / periods[0].Length;
    }

    /// <summary>With an end, the last is all the time after the doors have closed.</summary>
    public ChainPeriod[] Periods { get; }

    /// <summary>How often to go through the periods. It is 1 just where the doors close.</summary>
    public int Laps { get; }

    public bool Closes => Laps == 1;

    /// <summary>Null for a run that ends with a count, or whose schedules are too long or never repeat.</summary>
    /// <param name="system">One source and one station.</param>
    /// <param name="unit">The mean service time.</param>
    public static ChainCalendar? Of(QueueSystem system, double unit)
    {
        var source = system.Sources[0];
        var servers = system.Stations[0].Servers;
        var rate = source.Schedule ?? StepFunction.Constant(1 / source.Arrivals!.KendallLaw!.Mean);
        if (!system.End.Exists && !system.Schedules.Any())
        {
            return new([ChainPeriod.Lasting(0, rate.Values[0] * unit, (int)servers.Values[0])], SteadyLaps);
        }

        bool repeats = !system.End.Exists && system.Schedules.All(steps => steps.Repeats);
        double span = (repeats ? system.Period ?? double.PositiveInfinity : system.End.Time) / unit;
        if (Digits.Significant(span, 9) > MostPeriods * LongestLength || !double.IsFinite(span))
        {
            return null;
        }

        int count = (int)Math.Clamp(Math.Ceiling(span / UsualLength - Rounding), FewestPeriods, MostPeriods);
        double length = span / count;
        int ServersAt(double time)
        {
            double instant = (time + Rounding * length) * unit;
            return (int)servers.At(servers.Repeats ? instant % servers.Period : instant);
        }

        ChainPeriod Period(int number)
        {
            double start = number * length;
            double arrivals = rate.Area((start + length) * unit) - rate.Area(start * unit);
            return new(start, length, Math.Max(0, arrivals) / length, ServersAt(start + length / 2));
        }

        var periods = Enumerable.Range(0, count).Select(Period);
        if (repeats)
        {
            return new([.. periods], (int)Math.Min(1 + Math.Ceiling(SettlingTime / span - Rounding), MostLaps));
        }

        return new([.. periods, ChainPeriod.Lasting(span, 0, Math.Max(1, ServersAt(span)))], laps: 1);
    }

    /// <summary>The number of the period that holds a time.</summary>
    public int PeriodAt(double time)
    {
        if (Periods.Length == 1)
        {
            return 0;
        }

        long number = (long)(time * perLength + Rounding);
        return (int)(Closes ? Math.Min(number, Periods.Length - 1) : number % Periods.Length);
    }
}
