using Values = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>
/// The birth-and-death chain with a lone station's mean rates. Its state is the number present, and its unit of time
/// the mean service time. It need only be near the truth, since controls have a mean of zero whatever weights them.
/// </summary>
internal sealed class StationChain
{
    // A patience that has run out for certain counts as one that is left with a chance of e^-30.
    private const double MostHazard = 30;

    private readonly Law? patience;
    private readonly int? population;
    private readonly long room;
    private readonly int capacity;
    private readonly double[] balking;
    private readonly double[] reneging;

    /// <param name="traffic">One source and one station.</param>
    /// <param name="calendar">Its rates over time.</param>
    /// <param name="states">The most to have. It has fewer if a limit allows no more.</param>
    public StationChain(Traffic traffic, ChainCalendar calendar, int states)
    {
        var station = traffic.System.Stations[0];
        Calendar = calendar;
        Unit = traffic.TimeScale;
        patience = station.Patience(0);
        population = traffic.System.Find<Population>()?.Size;
        room = station.Room ?? int.MaxValue;
        capacity = Math.Min(station.Capacity ?? int.MaxValue, population ?? int.MaxValue);
        long most = Math.Min(capacity, station.MostServers + room);
        IsCut = states <= most;
        States = (int)Math.Min(states, most + 1);

        var balks = station.Find<Balking>();
        double arrivalRate = traffic.ArrivalRate * Unit;
        balking = new double[States];
        reneging = new double[States];
        for (int count = 0; count < States; count++)
        {
            // A function may well fail at a count that no run reaches.
            double chance = balks?.TryAsk(count) ?? 0;
            balking[count] = chance is >= 0 and <= 1 ? chance : 1;

            // The one who is so many places from the tail has waited for about so many gaps (Whitt 2005).
            reneging[count] = arrivalRate * PatienceHazard(0, count / arrivalRate);
        }
    }

    public ChainCalendar Calendar { get; }

    /// <summary>The mean service time.</summary>
    public double Unit { get; }

    public int States { get; }

    /// <summary>Whether the station can hold more than the states allow.</summary>
    public bool IsCut { get; }

    public double Balking(int present) => balking[present];

    /// <summary>The rate at which so many who wait abandon.</summary>
    public double Reneging(int waiting) => reneging[waiting];

    /// <summary>The integral of one customer's rate of abandoning, between two lengths of their wait.</summary>
    public double PatienceHazard(double from, double to)
    {
        if (patience is null || patience.IsExponential)
        {
            return (to - from) * Unit / patience?.Mean ?? 0;
        }

        double staying = patience.Survival(to * Unit) / (from > 0 ? patience.Survival(from * Unit) : 1);
        return staying > 0 ? Math.Min(-Math.Log(staying), MostHazard) : MostHazard;
    }

    /// <summary>The rate of arrivals, whether they join or not.</summary>
    public double Offered(ChainPeriod period, int present) => period.ArrivalRate * (population - present ?? 1);

    /// <summary>The chance that an arrival joins.</summary>
    public double Joining(int present, int servers) =>
        present >= capacity || present >= servers + room ? 0 : 1 - balking[present];

    /// <summary>Takes values, one for each state, so far back in time by the backward equation.</summary>
    public void StepBack(ChainPeriod period, double time, Span<Values> values) =>
        Step(period, time, values, isForward: false);

    /// <summary>Takes the states' probabilities so far on by the forward equation.</summary>
    public void StepForward(ChainPeriod period, double time, Span<Values> chances) =>
        Step(period, time, chances, isForward: true);

    private double Birth(ChainPeriod period, int present) =>
        present >= 0 && present < States - 1 ? Offered(period, present) * Joining(present, period.Servers) : 0;

    private double Death(ChainPeriod period, int present)
    {
        int busy = Math.Min(present, period.Servers);
        return present < States ? busy + reneging[present - busy] : 0;
    }

    /// <summary>An implicit Euler step, which is stable at any length. The system is tridiagonal (Thomas 1949).</summary>
    private void Step(ChainPeriod period, double time, Span<Values> values, bool isForward)
    {
        Span<double> above = stackalloc double[States];
        double birthBefore = 0;
        double death = 0;
        for (int n = 0; n < States; n++)
        {
            double birth = time * Birth(period, n);
            double deathAfter = time * Death(period, n + 1);
            double below = isForward ? birthBefore : death;
            double perPivot = 1 / (1 + birth + death - (n > 0 ? below * above[n - 1] : 0));
            above[n] = (isForward ? deathAfter : birth) * perPivot;
            values[n] = (n > 0 ? values[n] + below * values[n - 1] : values[n]) * perPivot;
            birthBefore = birth;
            death = deathAfter;
        }

        for (int n = States - 2; n >= 0; n--)
        {
            values[n] += above[n] * values[n + 1];
        }
    }
}
