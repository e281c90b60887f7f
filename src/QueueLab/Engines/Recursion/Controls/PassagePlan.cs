using System.Runtime.Intrinsics;
using Horizons = System.Runtime.Intrinsics.Vector256<float>;

namespace QueueLab;

internal static class Tune
{
    public static double[] P = [5, 30, 0.44, 2.5, 0, 2.5, 1.4, -0.1, 0.3, 1, 0.55, 0];
}

/// <summary>
/// A guess at what the backlogs will cost later customers. In a line of stations a departure is a last-passage time (Glynn
/// and Whitt 1991): the greatest, over the stations, of the backlog there plus the longest path of services from there
/// on. With a guess at each path's mean, a softmax over the stations stands for the mean of that greatest. There is one
/// for each of eight horizons, and the regression weighs them. A network counts as several lines side by side.
/// </summary>
/// <remarks>Any guess gives valid controls. The constants only set the gain, to which NetworkControlTests holds them.</remarks>
internal sealed class PassagePlan
{
    private readonly Traffic traffic;

    public PassagePlan(FirstComeNetwork network, BacklogPlan plan)
    {
        traffic = network.Traffic;
        int[][] lines = StationLines.Of(network, plan.Stations);
        int[] stations = [.. lines.SelectMany(line => line)];
        int[] columns = Array.ConvertAll(stations, station => Array.IndexOf(plan.Stations, station));
        Start = Array.ConvertAll(columns, column => plan.Start[column]);
        Moves = [.. plan.Draws.Select(draw => Array.ConvertAll(columns, column => (draw.Jump[column], draw.Drift[column])))];
        Lines = new PassageLine[lines.Length];
        Offsets = new Horizons[stations.Length];
        double[] horizons = SpreadHorizons(stations);
        int first = 0;
        for (int i = 0; i < lines.Length; i++)
        {
            Lines[i] = Guess(lines[i], first, horizons);
            first += lines[i].Length;
        }

        Services = new PassageService[network.Legs.Count];
        foreach (var segment in network.Segments)
        {
            var legs = Enumerable.Range(segment.First, segment.End - segment.First);
            int[] positions = [.. legs.Select(leg => Array.IndexOf(stations, network.Legs[leg].At.Station))];
            int last = positions.Max();
            int line = last < 0 ? -1 : Array.FindIndex(Lines, one => last < one.End);
            for (int leg = segment.First; leg < segment.End; leg++)
            {
                Services[leg] = ServiceAt(positions[leg - segment.First], line, plan.Services[leg]);
            }
        }
    }

    /// <summary>The stations' backlogs at first. Here stations go by their position: line by line, along the flow.</summary>
    public double[] Start { get; }

    /// <summary>As in <see cref="BacklogDraw"/>: by draw, and then by position.</summary>
    public (double Jump, double Drift)[][] Moves { get; }

    public PassageLine[] Lines { get; }

    /// <summary>By position: the logarithm of a station's weight at a backlog of 0. The arrivals' weight is 1.</summary>
    public Horizons[] Offsets { get; }

    /// <summary>By leg.</summary>
    public PassageService[] Services { get; }

    private static double Rounded(double value) => Digits.Significant(value, 4);

    private static Horizons Each(double[] horizons, Func<double, double> value) =>
        Vector256.Create(Array.ConvertAll(horizons, horizon => (float)value(horizon)));

    /// <summary>
    /// The mean of the longest path through some stations within a time, less that time: the least over θ of
    /// time × (θ - 1) + Σ variance / (θ - load), as for exponential times (Seppäläinen and Krug 1999).
    /// </summary>
    private static double LongestPath(double[] loads, double[] variances, int from, double time)
    {
        double highest = loads[from..].Max();
        double Bound(double theta)
        {
            double sum = time * (theta - 1);
            for (int i = from; i < loads.Length; i++)
            {
                sum += variances[i] / (theta - loads[i]);
            }

            return sum;
        }

        return Grid.Least(Bound, highest, highest + Math.Sqrt(variances[from..].Sum() / time));
    }

    /// <summary>The mean gap at a station, in the system's mean gaps.</summary>
    private double Gap(StationLoad at) => Rounded(traffic.ArrivalRate / at.Rate);

    /// <summary>What a station's services add to the variance of its backlog in a unit of time.</summary>
    private double ServiceVariance(StationLoad at) =>
        Rounded(Gap(at) * at.Load * at.Load * Math.Max(at.RelativeMoment(2) - 1, 0.01));

    /// <summary>The same for its arrivals.</summary>
    private double ArrivalVariance(StationLoad at) =>
        Rounded(Gap(at) * Math.Max(2 * Settling.Variability(traffic, at) - (at.RelativeMoment(2) - 1), 0.01));

    /// <summary>In equal ratios, from a few customers to many times the longest that a queue takes to relax.</summary>
    private double[] SpreadHorizons(int[] stations)
    {
        double Relaxation(int station)
        {
            var at = traffic.Stations[station];
            return (ArrivalVariance(at) + ServiceVariance(at)) / ((1 - at.Load) * (1 - at.Load));
        }

        double relaxation = stations.Max(Relaxation);
        double longest = Tune.P[1] * relaxation;
        double shortest = Tune.P[0] * Math.Pow(relaxation / 40, Tune.P[11]);
        double Horizon(int i) => Rounded(shortest * Math.Pow(longest / shortest, i / (Horizons.Count - 1.0)));
        return [.. Enumerable.Range(0, Horizons.Count).Select(Horizon)];
    }

    /// <summary>Describes a line, and fills in its stations' offsets. Its arrivals count as a station with a load of 1.</summary>
    private PassageLine Guess(int[] line, int first, double[] horizons)
    {
        StationLoad[] stations = Array.ConvertAll(line, station => traffic.Stations[station]);
        var busiest = stations.MaxBy(at => Rounded(at.Load))!;
        double[] loads = [1, .. stations.Select(at => Rounded(at.Load))];
        double[] variances = [Tune.P[5] * ArrivalVariance(busiest), .. stations.Select(at => Tune.P[3] * ServiceVariance(at))];
        double variance = (ArrivalVariance(busiest) + ServiceVariance(busiest)) / 2;
        double Temperature(double horizon) => Rounded(Tune.P[2] * Math.Sqrt(horizon * variance) * Math.Pow(horizon / 30 / variance, Tune.P[7]));

        var sharpness = Each(horizons, horizon => 1 / Temperature(horizon));
        var ofArrivals = Each(horizons, horizon => LongestPath(loads, variances, 0, horizon));
        for (int i = 0; i < line.Length; i++)
        {
            var own = Each(horizons, horizon => LongestPath(loads, variances, i + 1, horizon));
            Offsets[first + i] = (own - ofArrivals) * sharpness + Vector256.Create((float)(Tune.P[4] + (i == line.Length - 1 ? Tune.P[8] : 0)));
        }

        return new(first, first + line.Length, (float)(1 / Gap(busiest)), sharpness);
    }

    private PassageService ServiceAt(int position, int line, BacklogDraw draw)
    {
        var (mean, perTime) = position < 0 ? default : Moves[draw.Number][position];
        double variance = mean * mean * draw.Centring.Scv;
        return new(position, line, perTime, mean, variance, Tune.P[6] * Math.Sqrt(variance));
    }
}

/// <param name="First">The position of its first station.</param>
/// <param name="End">One past that of its last.</param>
/// <param name="Flow">Its customers for each arrival to the system.</param>
/// <param name="Sharpness">1 over the softmax's temperature.</param>
internal readonly record struct PassageLine(int First, int End, float Flow, Horizons Sharpness);

/// <summary>How a leg's services move their station's backlog.</summary>
/// <param name="Position">That of the station; negative if it has no backlog.</param>
/// <param name="Line">The number of the segment's line; negative if none of its stations has a backlog.</param>
/// <param name="PerTime">The backlog that a unit of a server's time makes.</param>
/// <param name="Mean">The mean of what a service adds.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Lead">The jump at which the softmax is expanded. Long services matter most, so it is above 0.</param>
internal readonly record struct PassageService(int Position, int Line, double PerTime, double Mean, double Variance, double Lead);
