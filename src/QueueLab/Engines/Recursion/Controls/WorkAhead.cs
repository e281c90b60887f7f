namespace QueueLab;

/// <summary>
/// The mean work that a customer who joins a leg has yet to bring to each of some stations, over its servers. A last
/// column has their service at all stations. Times are in mean gaps between arrivals.
/// </summary>
internal sealed class WorkAhead
{
    // Enough for a loop that 98% take again.
    private const int MostSweeps = 2000;

    private readonly Leg[] legs;
    private readonly double[][] own;
    private readonly double[][] ahead;
    private readonly double[] none;

    private WorkAhead(FirstComeNetwork network, int[] stations)
    {
        legs = [.. network.Legs];
        none = new double[stations.Length + 1];
        ahead = Array.ConvertAll(legs, _ => new double[none.Length]);
        own = Array.ConvertAll(legs, leg =>
        {
            double[] work = new double[none.Length];
            work[^1] = leg.Service.Mean * network.Traffic.ArrivalRate;
            if (Array.IndexOf(stations, leg.At.Station) is >= 0 and var column)
            {
                work[column] = work[^1] / leg.Station.MostServers;
            }

            return work;
        });
    }

    /// <summary>
    /// By Gauss–Seidel sweeps against the flow. Null unless they come to rest, since an error makes backlogs drift.
    /// </summary>
    public static WorkAhead? Solve(FirstComeNetwork network, int[] stations)
    {
        var work = new WorkAhead(network, stations);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            if (!work.Sweep())
            {
                return work;
            }
        }

        return null;
    }

    /// <summary>The work of a leg's own visit.</summary>
    public double[] At(int leg) => own[leg];

    /// <summary>That and the work of all later visits; none for <see cref="Leg.Exit"/>.</summary>
    public double[] From(int leg) => leg == Leg.Exit ? none : ahead[leg];

    private bool Sweep()
    {
        bool moved = false;
        double[] work = new double[none.Length];
        for (int number = legs.Length - 1; number >= 0; number--)
        {
            var leg = legs[number];
            own[number].CopyTo(work, 0);
            for (int way = 0; way < leg.Hops.Length; way++)
            {
                BatchProducts.AddScaled(work, leg.Hops[way].Probability, From(leg.Targets[way]));
            }

            moved |= !work.AsSpan().SequenceEqual(ahead[number]);
            work.CopyTo(ahead[number], 0);
        }

        return moved;
    }
}
