namespace QueueLab;

/// <summary>
/// Bounds on loads that hold however customers choose among stations, and whether or not they change class while waiting.
/// The traffic equations can only guess at those.
/// </summary>
/// <param name="system">The stations and routes.</param>
/// <param name="entering">The sources that count, with their rates.</param>
/// <param name="counts">Whether the visits to a place count, and what follows them.</param>
/// <param name="time">What a visit takes of its station's servers.</param>
internal sealed class ChoiceBounds(
    QueueSystem system, (Source Source, double Rate)[] entering, Func<Place, bool> counts, Func<Place, double> time)
{
    // Sweeps rise towards the answer, so the least is still a bound if they stop early. Without circles they end exactly.
    private const int MostSweepsInCircles = 200;

    private readonly (Place At, double Time, Place? Changed)[] counted =
    [
        .. from k in Enumerable.Range(0, system.Classes.Length)
           from station in Enumerable.Range(0, system.Stations.Length).Reverse()
           let place = new Place(station, k)
           where counts(place)
           select (place, time(place), system.AfterWaiting(place)),
    ];

    /// <summary>Each group that a route chooses from by their state, and each union of groups that overlap.</summary>
    public static int[][] Groups(QueueSystem system)
    {
        int[][] groups = [.. system.Hops.Where(hop => hop.GoesByState).Select(hop => hop.Targets)];
        List<int[]> unions = [];
        foreach (int[] group in groups)
        {
            int[] union = [.. unions.Where(other => other.Intersect(group).Any()).SelectMany(other => other).Union(group)];
            unions.RemoveAll(other => other.Intersect(group).Any());
            unions.Add(union);
        }

        return [.. groups.Concat(unions).DistinctBy(group => string.Join(' ', group.Order()))];
    }

    /// <summary>The work in a unit of time, weighted by station, if each customer chooses so as to bring the least.</summary>
    public double Least(Func<int, double> weight) => Work(weight, Math.Min);

    /// <summary>The same if each brings the most.</summary>
    public double Most(Func<int, double> weight) => Work(weight, Math.Max);

    private double Work(Func<int, double> weight, Func<double, double, double> choose)
    {
        double[,] ahead = WorkAhead(weight, choose);
        return entering.Sum(entry => entry.Rate * ahead[entry.Source.Station, entry.Source.Class]);
    }

    /// <summary>Value iteration, for what a customer brings from each place on.</summary>
    private double[,] WorkAhead(Func<int, double> weight, Func<double, double, double> choose)
    {
        double[,] ahead = new double[system.Stations.Length, system.Classes.Length];
        int longestWay = system.ChangesClasses ? Math.Min(counted.Length, Limits.LinkedPlaces) : system.Stations.Length;
        bool moved = true;
        for (int sweep = 0; moved && sweep < longestWay + MostSweepsInCircles; sweep++)
        {
            moved = false;
            foreach (var ((station, k), own, changed) in counted)
            {
                double work = weight(station) * own;
                foreach (var hop in system.Routes[station][k])
                {
                    var beyond = hop.Places(k).Select(place => ahead[place.Station, place.Class]);
                    work += hop.Probability * (hop.GoesByState ? beyond.Aggregate(choose) : beyond.Average());
                }

                work = changed is { Class: var other } ? choose(work, ahead[station, other]) : work;
                moved |= work > ahead[station, k];
                ahead[station, k] = work;
            }
        }

        return ahead;
    }
}
