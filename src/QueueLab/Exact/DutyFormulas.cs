namespace QueueLab;

/// <summary>The mean number of servers on duty, where the schedules alone settle it.</summary>
internal static class DutyFormulas
{
    public static double? Value(QueueSystem system, Probe probe)
    {
        Station[] stations = [.. system.StationsOf(probe).Where(station => !station.HasInfiniteServers)];

        // The server of a line that has closed stays on duty until it is empty.
        bool staysOn = stations.Any(at => !at.Servers.IsConstant && at.Find<SeparateLines>() is not null);
        if (staysOn || probe.Statistic != Statistic.Mean)
        {
            return null;
        }

        StepFunction Shifts(Station station) =>
            probe.Pool is null ? station.Servers : station.Pools.Single(pool => pool.Name == probe.Pool).Servers;

        double total = stations.Sum(station => Mean(Shifts(station), system.End, probe));
        return double.IsNaN(total) ? null : total;
    }

    private static double Mean(StepFunction shifts, End end, Probe probe)
    {
        // Such a run ends at a random time, and may never reach a window.
        if (end.IsCounted || end.WithLog)
        {
            return shifts.IsConstant && probe.Window is null ? shifts.Values[0] : double.NaN;
        }

        if (shifts.IsConstant || probe.Window is not var (from, until))
        {
            return shifts.Mean(end.Time);
        }

        double to = Math.Min(until, end.Time);
        return to > from ? (shifts.Area(to) - shifts.Area(from)) / (to - from) : double.NaN;
    }
}
