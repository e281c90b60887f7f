using System.Runtime.Intrinsics;
using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

/// <summary>
/// A guess at what a line's backlogs will cost later customers. In a line a departure is a last-passage time (Glynn and
/// Whitt 1991): the greatest, over the stations, of the backlog there plus the longest path of services from there on.
/// A softmax over the stations stands for the mean of that greatest. There is one for each of eight horizons, and the
/// regression weighs them. Times are in mean gaps between arrivals to the system.
/// </summary>
/// <remarks>
/// Any guess gives valid controls. The constants were fitted for the gain on lines of 2 to 10 stations, and
/// BacklogControlTests holds that gain. All is rounded, so that neither the unit of time nor the platform moves it.
/// </remarks>
internal sealed class LineGuess
{
    // The shortest horizon is so many times the root of the longest relaxation time.
    private const double ShortestHorizon = 0.3;

    // The longest still bends at backlogs that are so many standard deviations above their mean. One that bends only
    // where runs seldom go gets wild coefficients, as in the coverage case of constant services.
    private const double HighBacklog = 2;

    // It is sought in steps of this ratio, from a relaxation time up or down.
    private const double HorizonStep = 1.25;
    private const int MostSteps = 24;

    // The temperature is so many times the variance in a unit of time, times a power of the horizon in that unit.
    private const double Warmth = 0.73;
    private const double WarmthPower = 0.4;

    // A softmax exceeds the greatest by more where many stations compete, which longer paths make up for.
    private const double PathVarianceFactor = 2.5;

    // Keeps the formulas finite for constant times.
    private const double LeastScv = 0.01;

    // The same for a load that has been rounded to 0.
    private const double LeastLoad = 1e-12;

    // The arrivals count as a first station, with a load of 1. A variance is what a backlog gains in a unit of time.
    private readonly double[] loads;
    private readonly double[] variances;
    private readonly int slowest;

    public LineGuess(Traffic traffic, int[] line)
    {
        StationLoad[] stations = Array.ConvertAll(line, station => traffic.Stations[station]);
        loads = new double[1 + line.Length];
        variances = new double[1 + line.Length];
        for (int i = 1; i <= line.Length; i++)
        {
            var at = stations[i - 1];
            double load = Math.Max(at.Load, LeastLoad);
            loads[i] = load < 0.5 ? Rounded(load) : 1 - Rounded(1 - load);
            variances[i] = Rounded(traffic.ArrivalRate / at.Rate * load * load * Math.Max(Scv(at), LeastScv));
        }

        slowest = Array.IndexOf(loads, loads.Max());
        var busiest = stations[slowest - 1];
        Flow = Rounded(busiest.Rate / traffic.ArrivalRate);
        loads[0] = 1;
        variances[0] = Rounded(Math.Max(2 * Settling.Variability(traffic, busiest) - Scv(busiest), LeastScv) / Flow);
    }

    /// <inheritdoc cref="PassageLine.Flow"/>
    public double Flow { get; }

    private double Variance => (variances[0] + variances[slowest]) / 2;

    private double Relaxation => 2 * Variance / ((1 - loads[slowest]) * (1 - loads[slowest]));

    /// <summary>The horizons that some lines share, in equal ratios.</summary>
    public static double[] HorizonsOf(LineGuess[] lines)
    {
        var ruling = lines.MaxBy(line => line.Relaxation)!;
        double shortest = ShortestHorizon * Math.Sqrt(ruling.Relaxation);
        double ratio = Math.Pow(ruling.LongestHorizon() / shortest, 1.0 / (Horizons.Count - 1));
        double[] horizons = new double[Horizons.Count];
        for (int i = 0; i < horizons.Length; i++)
        {
            horizons[i] = Rounded(shortest * Math.Pow(ratio, i));
        }

        return horizons;
    }

    /// <summary>Gives 1 over each horizon's temperature, and writes the stations' offsets.</summary>
    public Horizons Softmax(double[] horizons, Span<Horizons> offsets)
    {
        var sharpness = Horizons.Zero;
        for (int lane = 0; lane < horizons.Length; lane++)
        {
            double temperature = Rounded(Warmth * Variance * Math.Pow(horizons[lane] / Variance, WarmthPower));
            double[] bends = Bends(horizons[lane]);
            sharpness = sharpness.WithElement(lane, (float)(1 / temperature));
            for (int i = 0; i < bends.Length; i++)
            {
                offsets[i] = offsets[i].WithElement(lane, (float)(-bends[i] / temperature));
            }
        }

        return sharpness;
    }

    private static double Rounded(double value) => Digits.Significant(value, 4);

    private static double Scv(StationLoad at) => at.RelativeMoment(2) - 1;

    private double LongestHorizon()
    {
        double[] high = HighBacklogs();
        bool IsReached(double horizon) => Bends(horizon).Where((bend, i) => bend < high[i]).Any();
        double longest = Relaxation;
        bool rises = IsReached(longest);
        for (int step = 0; step < MostSteps && IsReached(longest) == rises; step++)
        {
            longest *= rises ? HorizonStep : 1 / HorizonStep;
        }

        return rises ? longest / HorizonStep : longest;
    }

    /// <summary>
    /// For each station, a high sum of the times at it and those before. Waits are Kingman's (1961), with the arrivals'
    /// variance at the slowest station alone, and are taken to be independent and exponential where there are any.
    /// </summary>
    private double[] HighBacklogs()
    {
        double[] high = new double[loads.Length - 1];
        double mean = 0;
        double variance = 0;
        for (int i = 1; i < loads.Length; i++)
        {
            double own = i == slowest ? (variances[0] * loads[i] * loads[i] + variances[i]) / 2 : variances[i];
            double wait = own / (1 - loads[i]);
            mean += loads[i] / Flow + wait;
            variance += wait / loads[i] * (wait / loads[i]);
            high[i - 1] = mean + HighBacklog * Math.Sqrt(variance);
        }

        return high;
    }

    /// <summary>For each station, the backlog from which it outweighs the arrivals.</summary>
    private double[] Bends(double horizon)
    {
        double ofArrivals = LongestPath(0, horizon);
        double[] bends = new double[loads.Length - 1];
        for (int i = 0; i < bends.Length; i++)
        {
            bends[i] = ofArrivals - LongestPath(i + 1, horizon);
        }

        return bends;
    }

    /// <summary>
    /// The mean of the longest path from a station on, within a time and less that time. For exponential times it tends
    /// to the least over θ of time × (θ - 1) + Σ variance / (θ - load) (Seppäläinen and Krug 1999).
    /// </summary>
    private double LongestPath(int first, double time)
    {
        double Bound(double theta)
        {
            double sum = 0;
            for (int i = first; i < loads.Length; i++)
            {
                sum += variances[i] / (theta - loads[i]);
            }

            return time * (theta - 1) + PathVarianceFactor * sum;
        }

        // Beyond its reach the bound only rises.
        double highest = loads[first..].Max();
        double reach = Math.Sqrt(PathVarianceFactor * variances[first..].Sum() / time);
        double least = Grid.Least(Bound, highest, highest + reach);

        // That limit gives a lone station twice this, though a path through one has no choice. Half is taken back.
        return least - Math.Sqrt(PathVarianceFactor * variances[Array.IndexOf(loads, highest, first)] * time);
    }
}
