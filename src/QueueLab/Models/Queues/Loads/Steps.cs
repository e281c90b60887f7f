namespace QueueLab;

/// <summary>A share of those at one place who go to another next.</summary>
internal readonly record struct Step(Place To, double Share, bool KeepsSize = false);

/// <summary>Where customers go from each place, as the traffic equations need it.</summary>
/// <param name="System">The stations and routes.</param>
/// <param name="Guess">
/// Stands for each share that only a run can tell: those who take a detour, or change class while waiting.
/// </param>
internal sealed record Steps(QueueSystem System, double Guess)
{
    // These stand in for the speed of a station whose service takes no time, and of one that is never on duty.
    private const double Instant = 1e200;
    private const double Stopped = 1e-200;

    /// <summary>Whether a place's output counts. For a lower bound, that of one which loses customers does not.</summary>
    public Func<Place, bool> Counts { get; init; } = _ => true;

    /// <summary>Whether to leave out the customers who choose among stations by their state.</summary>
    public bool OnlyDedicated { get; init; }

    /// <summary>Loads that were worked out before, which give a better guess at those who take a detour.</summary>
    public StationLoad[]? Earlier { get; init; }

    /// <summary>The share of those who come as a class that are still of it when their visit ends.</summary>
    public double Staying(Place at) => System.AfterWaiting(at) is null ? 1 : 1 - Guess;

    public IEnumerable<Step> From(Place at)
    {
        if (!Counts(at))
        {
            return [];
        }

        var detours = System.Detours[at.Station][at.Class].Where(hop => System.Stations[at.Station].MayEnd(hop.Outcome));
        var unserved = detours.Select(hop => hop.Outcome).Distinct().ToDictionary(
            outcome => outcome,
            outcome => Earlier is null ? Guess : LossChain.Guess(Earlier[at.Station], at.Class, outcome));
        double served = 1 - unserved.Values.Sum();
        double staying = Staying(at);
        IEnumerable<Step> steps =
        [
            .. System.Routes[at.Station][at.Class].SelectMany(hop => Along(hop, at.Class, staying * served)),
            .. detours.SelectMany(hop => Along(hop, at.Class, staying * unserved[hop.Outcome])),
            .. System.AfterWaiting(at) is { } changed ? [new Step(changed, Guess)] : Array.Empty<Step>(),
        ];
        return steps.Where(step => step.Share > 0);
    }

    /// <summary>A choice by state pools the targets, so they share a route by what they can serve.</summary>
    private IEnumerable<Step> Along(Hop hop, int @class, double share)
    {
        if (OnlyDedicated && hop.GoesByState)
        {
            return [];
        }

        Place[] places = [.. hop.Places(@class)];
        double[] weights = Array.ConvertAll(places, place => hop.GoesByState ? Speed(place) : 1);
        double total = weights.Sum();
        return places.Zip(weights, (place, weight) => new Step(place, share * hop.Probability * (weight / total), hop.KeepsSize));
    }

    private double Speed(Place place)
    {
        var station = System.Stations[place.Station];
        double servers = station.HasInfiniteServers ? Limits.Servers : StationLoads.Capacity(System, station);
        double mean = station.Service[place.Class]?.Mean ?? 1;
        return mean > 0 ? servers / mean + Stopped : Instant;
    }
}
