namespace QueueLab;

/// <summary>
/// Counts those at each station, and then those in any orbit, every few arrivals. Unlike a time average, that costs an
/// event nothing.
/// </summary>
internal sealed class CensusTaker(StationRun[] stations, Transit? orbit)
{
    // So many arrivals apart, or one for each station. A prime keeps out of step with batches and regular patterns.
    private const int LeastSpacing = 17;

    private readonly Ratio[] present = new Ratio[stations.Length];
    private Ratio inOrbit;

    /// <summary>Gives the arrivals until the next count.</summary>
    public int Take()
    {
        for (int station = 0; station < present.Length; station++)
        {
            present[station] += new Ratio(stations[station].Present, 1);
        }

        inOrbit += new Ratio(orbit?.InOrbit ?? 0, 1);
        return Math.Max(LeastSpacing, present.Length);
    }

    public Census[] Read()
    {
        var atStations = present.Zip(stations, (counts, station) => new Census(counts, station.Clearings));
        return [.. orbit is null ? atStations : atStations.Append(new(inOrbit, Clearings: 0))];
    }
}
