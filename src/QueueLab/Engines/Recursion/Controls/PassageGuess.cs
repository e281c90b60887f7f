using System.Runtime.Intrinsics;
using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

/// <summary>
/// A guess at what the backlogs will cost later customers. In a line of stations a departure is a last-passage time
/// (Glynn and Whitt 1991): the greatest, over the stations, of the backlog there plus the longest path of services from
/// there on. A softmax over the stations stands for the mean of that greatest. There is one for each of eight horizons,
/// and the regression weighs them. Times are in mean gaps between arrivals.
/// </summary>
/// <remarks>
/// Any guess gives valid controls. The constants were fitted for the gain on lines of 2 to 10 stations, and
/// BacklogControlTests holds that gain. All is rounded, so that neither the unit of time nor the platform moves it.
/// </remarks>
internal sealed class PassageGuess
{
    // The shortest horizon is so many times the root of the longest relaxation time.
    private const double ShortestHorizon = 0.3;

    // The longest is so many times that time, for each bottleneck in a line and one more, times the load. A longer one
    // bends only at backlogs that runs seldom reach, and its coefficients then go wild in the run that does.
    private const double LongestHorizon = 0.75;

    // The temperature is so many times the variance in a unit of time, times a power of the horizon in that unit.
    private const double Warmth = 0.73;
    private const double WarmthPower = 0.4;

    // A softmax exceeds the greatest by more where many stations compete, which longer paths make up for.
    private const double PathVarianceFactor = 3;

    // Keeps the formulas finite for constant times.
    private const double LeastScv = 0.01;

    private readonly Traffic traffic;
    private readonly double[] horizons = new double[Horizons.Count];

    public PassageGuess(Traffic traffic, int[][] lines)
    {
        this.traffic = traffic;
        double relaxation = lines.Max(line => line.Max(Relaxation));
        double bottlenecks = lines.Max(line => line.Sum(station => Math.Sqrt(Relaxation(station) / relaxation)));
        double longest = LongestHorizon * relaxation * (1 + bottlenecks) * traffic.Bottleneck.Load;
        double shortest = ShortestHorizon * Math.Sqrt(relaxation);
        double ratio = Math.Pow(longest / shortest, 1.0 / (horizons.Length - 1));
        for (int i = 0; i < horizons.Length; i++)
        {
            horizons[i] = Rounded(shortest * Math.Pow(ratio, i));
        }
    }

    /// <summary>Gives a <see cref="PassageLine"/>'s flow and sharpness, and writes its stations' offsets.</summary>
    public (float Flow, Horizons Sharpness) OfLine(int[] line, Span<Horizons> offsets)
    {
        // The arrivals count as a first station, with a load of 1.
        StationLoad[] stations = Array.ConvertAll(line, station => traffic.Stations[station]);
        var busiest = stations.MaxBy(at => Rounded(at.Load))!;
        double[] loads = [1, .. stations.Select(at => Rounded(at.Load))];
        double[] variances = [ArrivalVariance(busiest), .. stations.Select(ServiceVariance)];

        double variance = (ArrivalVariance(busiest) + ServiceVariance(busiest)) / 2;
        var sharpness = Each(horizon => 1 / Rounded(Warmth * variance * Math.Pow(horizon / variance, WarmthPower)));
        Horizons PathFrom(int first) => Each(horizon => LongestPath(loads[first..], variances[first..], horizon));
        var ofArrivals = PathFrom(0);
        for (int i = 0; i < line.Length; i++)
        {
            offsets[i] = (PathFrom(i + 1) - ofArrivals) * sharpness;
        }

        return ((float)(1 / Gap(busiest)), sharpness);
    }

    private static double Rounded(double value) => Digits.Significant(value, 4);

    /// <summary>
    /// The mean of the longest path through some stations within a time, less that time. For exponential times it tends
    /// to the least over θ of time × (θ - 1) + Σ variance / (θ - load) (Seppäläinen and Krug 1999).
    /// </summary>
    private static double LongestPath(double[] loads, double[] variances, double time)
    {
        double Bound(double theta)
        {
            double sum = 0;
            for (int i = 0; i < loads.Length; i++)
            {
                sum += variances[i] / (theta - loads[i]);
            }

            return time * (theta - 1) + PathVarianceFactor * sum;
        }

        // Beyond this the bound only rises.
        double highest = loads.Max();
        return Grid.Least(Bound, highest, highest + Math.Sqrt(PathVarianceFactor * variances.Sum() / time));
    }

    private static double Scv(StationLoad at) => at.RelativeMoment(2) - 1;

    private Horizons Each(Func<double, double> value)
    {
        var values = Horizons.Zero;
        for (int i = 0; i < horizons.Length; i++)
        {
            values = values.WithElement(i, (float)value(horizons[i]));
        }

        return values;
    }

    /// <summary>The mean time between a station's arrivals.</summary>
    private double Gap(StationLoad at) => Rounded(traffic.ArrivalRate / at.Rate);

    /// <summary>What a station's services add to the variance of its backlog in a unit of time.</summary>
    private double ServiceVariance(StationLoad at) =>
        Rounded(Gap(at) * at.Load * at.Load * Math.Max(Scv(at), LeastScv));

    /// <summary>The same for its arrivals.</summary>
    private double ArrivalVariance(StationLoad at) =>
        Rounded(Gap(at) * Math.Max(2 * Settling.Variability(traffic, at) - Scv(at), LeastScv));

    private double Relaxation(int station)
    {
        var at = traffic.Stations[station];
        return Rounded((ArrivalVariance(at) + ServiceVariance(at)) / ((1 - at.Load) * (1 - at.Load)));
    }
}
