namespace QueueLab;

/// <summary>Steady-state means of a stable first-come queue with unlimited room.</summary>
internal static class FirstComeFormulas
{
    /// <summary>All follow from the mean wait and Little's law.</summary>
    public static double? Value(PlainQueue station, Subject subject) => subject switch
    {
        Subject.Wait => Wait(station),
        Subject.TimeInSystem => Wait(station) + station.Service.Mean,
        Subject.QueueLength => Wait(station) * station.ArrivalRate,
        Subject.InSystem => Wait(station) * station.ArrivalRate + station.OfferedLoad,
        Subject.Utilization => station.Load,
        Subject.Throughput => station.ArrivalRate,
        _ => null,
    };

    /// <summary>The chance of waiting in M/M/c, from Erlang's B recurrence, which cannot overflow as factorials do.</summary>
    public static double ErlangC(int servers, double offeredLoad)
    {
        double blocked = 1;
        for (int n = 1; n <= servers; n++)
        {
            blocked = offeredLoad * blocked / (n + offeredLoad * blocked);
        }

        return blocked / (1 - offeredLoad / servers * (1 - blocked));
    }

    private static double? Wait(PlainQueue station)
    {
        var (arrivals, service, servers) = station;
        double load = station.Load;
        return service.Mean * (arrivals.IsExponential, service.IsExponential, servers) switch
        {
            (true, true, _) => ErlangC(servers, station.OfferedLoad) / (servers * (1 - load)),
            (true, _, 1) => load * (1 + service.Scv) / (2 * (1 - load)), // Pollaczek–Khinchine
            (_, true, 1) => CustomersFound(arrivals, 1 / service.Mean),
            _ when arrivals.Scv == 0 && service.Scv == 0 => 0,
            _ => (double?)null,
        };
    }

    /// <summary>An arrival at GI/M/1 finds σ/(1 - σ) customers, where σ = A*(μ(1 - σ)) and A* is the gaps' Laplace transform.</summary>
    private static double CustomersFound(Law arrivals, double serviceRate)
    {
        // Solving for ln(1 - σ) removes the false root σ = 1, and keeps the digits near saturation.
        double Excess(double logIdle) => -NearOne.Expm1(arrivals.LogLaplace(serviceRate * Math.Exp(logIdle))) / Math.Exp(logIdle) - 1;
        double lowest = -1;
        while (Excess(lowest) <= 0 && lowest > -500)
        {
            lowest *= 2;
        }

        double idle = Math.Exp(Roots.Between(Excess, lowest, 0));
        return Math.Exp(arrivals.LogLaplace(serviceRate * idle)) / idle;
    }
}
