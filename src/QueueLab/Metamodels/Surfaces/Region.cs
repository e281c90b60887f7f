namespace QueueLab;

/// <summary>One setting, with what is known of it before it is simulated.</summary>
/// <param name="Setting">A value for each parameter.</param>
/// <param name="Load">That of the busiest part that can saturate, or 0. It is below 1.</param>
/// <param name="Inputs">Numbers that the response may follow more simply than the parameters, such as loads.</param>
/// <param name="Shapes">Terms of 0 or more, with the poles in them. The response is roughly a sum of them.</param>
internal sealed record Site(double[] Setting, double Load, double[] Inputs, double[] Shapes)
{
    /// <summary>Where nothing is known but some loads, and the order of the response's pole in each.</summary>
    public static Site OfLoads(double[] setting, double[] loads, int order)
    {
        double[] shapes = [.. loads.Select(load => load * Math.Pow(1 - load, -order))];
        return new(setting, loads.DefaultIfEmpty().Max(), loads, shapes);
    }
}

/// <summary>A box of parameters, and the part of it that a surface covers.</summary>
internal abstract class Region(ParameterRange[] ranges, double[] usual)
{
    public const int MostParameters = 6;

    // Judgements: so many misses for each hit, and for a few more, show that the part that is covered is a sliver.
    private const int MissesPerHit = 20;
    private const int SpareHits = 10;

    // An interval that is cut so many times is all but a point.
    private const int MostCuts = 100;

    public ParameterRange[] Ranges => ranges;

    /// <summary>The value of each parameter where none is given.</summary>
    public double[] Usual => usual;

    /// <summary>Settings with a higher load are extrapolated.</summary>
    public abstract double MostLoad { get; }

    /// <summary>What gives a parameter its range.</summary>
    public abstract string Call { get; }

    /// <summary>Some setting in the part that is covered.</summary>
    protected abstract double[] Anchor { get; }

    /// <summary>Null where the setting is not valid, or has no steady state.</summary>
    public abstract Site? SiteAt(double[] setting);

    /// <summary>Why there is no value at a setting; null if there is one.</summary>
    public abstract string? WhyNot(double[] setting);

    public virtual double? Exact(double[] setting) => null;

    /// <summary>The site, if it is in the part that is covered.</summary>
    public Site? Inside(double[] setting) => SiteAt(setting) is { } site && !IsTooBusy(site) ? site : null;

    public bool IsTooBusy(Site site) => Math.Round(site.Load - MostLoad, 9) > 0;

    public double[] Draw(Random random) => [.. ranges.Select(range => range.Evenly(random.NextDouble()))];

    /// <summary>
    /// Sites spread evenly over the part that is covered. If that is a sliver of the box, which draws would seldom
    /// hit, each site is a step of a random walk from the one before.
    /// </summary>
    public IEnumerable<Site> Spread(int count, Random random)
    {
        Site? last = null;
        int hits = 0;
        for (int draws = 0; hits < count && draws < MissesPerHit * (hits + SpareHits); draws++)
        {
            if (Inside(Draw(random)) is { } site)
            {
                hits++;
                last = site;
                yield return site;
            }
        }

        last ??= Inside(Anchor);
        for (; hits < count && last is not null; hits++)
        {
            for (int axis = 0; axis < ranges.Length; axis++)
            {
                last = Redrawn(last, axis, random);
            }

            yield return last;
        }
    }

    /// <summary>
    /// A site with one parameter drawn anew, evenly within the part that is covered. Each miss cuts off the values
    /// beyond it (Neal 2003), so few are made even where that part is narrow.
    /// </summary>
    public Site Redrawn(Site site, int axis, Random random)
    {
        double low = 0;
        double high = 1;
        for (int cut = 0; cut < MostCuts; cut++)
        {
            double share = double.Lerp(low, high, random.NextDouble());
            double value = ranges[axis].Evenly(share);
            if (Inside(site.Setting.With(axis, value)) is { } other)
            {
                return other;
            }

            if (value < site.Setting[axis])
            {
                low = share;
            }
            else
            {
                high = share;
            }
        }

        return site;
    }

    /// <summary>On the ranges' own scales, on which each is 1 long.</summary>
    public double SquaredDistance(double[] one, double[] other) =>
        ranges.Select((range, axis) => Math.Pow(range.Position(one[axis]) - range.Position(other[axis]), 2)).Sum();
}
