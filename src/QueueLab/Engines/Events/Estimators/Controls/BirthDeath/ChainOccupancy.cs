using Values = System.Runtime.Intrinsics.Vector256<double>;

namespace QueueLab;

/// <summary>Where a <see cref="StationChain"/> spends its time, and what its arrivals meet.</summary>
/// <remarks>The constants set only the gain and the size of the tables.</remarks>
internal sealed class ChainOccupancy
{
    private const int FirstStates = 64;
    private const int MostStates = 8192;

    // In all periods together. Their values then take 16 MB.
    private const int MostCells = 500_000;

    // The chain is cut where it spends less than this share of its time. Where it is exact, the estimate is that of the
    // chain as it was cut, so the cut must not show in the tenth digit.
    private const double Negligible = 1e-18;

    private readonly double[] present;
    private readonly double[] places;
    private double offered;

    private ChainOccupancy(StationChain chain, int initial)
    {
        Chain = chain;
        present = new double[chain.States];
        places = new double[chain.States + 1];
        var calendar = chain.Calendar;
        var chances = new Values[chain.States];
        chances[Math.Min(initial, chain.States - 1)] = Values.One;
        double servers = 0;
        for (int lap = 1; lap <= calendar.Laps; lap++)
        {
            foreach (var period in calendar.Periods.AsSpan(..^(calendar.Closes ? 1 : 0)))
            {
                chain.StepForward(period, period.Length, chances);
                servers += lap == calendar.Laps ? period.Servers * Count(period, chances) : 0;
            }
        }

        Servers = Math.Max(1, servers / Math.Max(places.Sum(), double.Epsilon));
        LostShare = offered > 0 ? 1 - places.Sum() / offered : 0;
        Normalize(present);
        Normalize(places);
    }

    public StationChain Chain { get; }

    /// <summary>Those on duty, on average over the arrivals.</summary>
    public double Servers { get; }

    /// <summary>The share of the arrivals who do not join.</summary>
    public double LostShare { get; }

    /// <summary>The share of those who join who take each place in line. At 0 they are served at once.</summary>
    public ReadOnlySpan<double> Places => places;

    /// <summary>With a chain that has enough states; null if that takes too many.</summary>
    public static ChainOccupancy? Of(Traffic traffic, ChainCalendar calendar)
    {
        int initial = calendar.Closes ? traffic.System.Sources[0].Initial : 0;
        int most = Math.Min(MostStates, MostCells / calendar.Periods.Length);
        long least = FirstStates + initial + (long)Math.Min(traffic.Bottleneck.Work, most);
        for (long states = least; states <= most; states += states / 2)
        {
            var occupancy = new ChainOccupancy(new(traffic, calendar, (int)states), initial);
            if (!occupancy.Chain.IsCut || occupancy.present[^1] < Negligible)
            {
                return occupancy;
            }
        }

        return null;
    }

    /// <summary>The least number present that is exceeded for at most a share of the time.</summary>
    public int PresentBeyond(double tail) => Beyond(present, tail);

    /// <summary>The least place in line that at most a share of those who join must stand behind.</summary>
    public int PlaceBeyond(double tail) => Beyond(places, tail);

    private static int Beyond(double[] shares, double tail)
    {
        int count = shares.Length - 1;
        double above = shares[count];
        while (count > 0 && above <= tail)
        {
            count--;
            above += shares[count];
        }

        return count;
    }

    private static void Normalize(double[] weights)
    {
        double total = Math.Max(weights.Sum(), double.Epsilon);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] /= total;
        }
    }

    /// <summary>Adds one period, and gives the rate at which customers join in it.</summary>
    private double Count(ChainPeriod period, Values[] chances)
    {
        double all = 0;
        for (int n = 0; n < chances.Length; n++)
        {
            double arriving = chances[n][0] * Chain.Offered(period, n);
            double joining = arriving * Chain.Joining(n, period.Servers);
            offered += arriving;
            present[n] += chances[n][0];
            places[Math.Max(0, n + 1 - period.Servers)] += joining;
            all += joining;
        }

        return all;
    }
}
