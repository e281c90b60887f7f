namespace QueueLab;

/// <summary>One setting, with what is known of it before it is simulated.</summary>
/// <param name="Setting">A value for each parameter.</param>
/// <param name="Load">That of the busiest part that can saturate, or 0. It is below 1.</param>
/// <param name="Inputs">Numbers that the response may follow more simply than it follows the parameters, such as loads.</param>
/// <param name="Shapes">Terms of 0 or more, with the poles in them, of which the response is roughly a sum.</param>
internal sealed record Site(double[] Setting, double Load, double[] Inputs, double[] Shapes)
{
    /// <summary>Where nothing is known but some loads, and the power of 1 / (1 - load) with which the response may grow.</summary>
    public static Site OfLoads(double[] setting, double[] loads, int order) =>
        new(setting, loads.DefaultIfEmpty().Max(), loads, [.. loads.Select(load => load * Math.Pow(1 - load, -order))]);
}

/// <summary>A box of parameters, and the part of it that a surface covers.</summary>
internal abstract class Region(ParameterRange[] ranges, double[] usual)
{
    public const int MostParameters = 6;

    // A draw that is outside is made again up to so many times.
    private const int MostRedraws = 200;

    public ParameterRange[] Ranges => ranges;

    /// <summary>The value of each parameter where none is given.</summary>
    public double[] Usual => usual;

    /// <summary>Settings with a higher load are extrapolated.</summary>
    public abstract double MostLoad { get; }

    /// <summary>What gives a parameter its range.</summary>
    public abstract string Call { get; }

    /// <summary>Null where the setting is not valid, or has no steady state.</summary>
    public abstract Site? SiteAt(double[] setting);

    /// <summary>Why there is no value at a setting; null if there is one.</summary>
    public abstract string? WhyNot(double[] setting);

    public virtual double? Exact(double[] setting) => null;

    /// <summary>The site, if it is in the part that is covered.</summary>
    public Site? Inside(double[] setting) => SiteAt(setting) is { } site && Math.Round(site.Load - MostLoad, 9) <= 0 ? site : null;

    public double[] Draw(Random random) => [.. ranges.Select(range => range.Evenly(random.NextDouble()))];

    /// <summary>Sites spread evenly over the part that is covered. There are fewer if that is a sliver of the box.</summary>
    public IEnumerable<Site> Spread(int count, Random random) =>
        Enumerable.Range(0, MostRedraws * count).Select(_ => Inside(Draw(random))).OfType<Site>().Take(count);

    /// <summary>On the ranges' own scales, on which each is 1 long.</summary>
    public double SquaredDistance(double[] one, double[] other) =>
        ranges.Select((range, axis) => Math.Pow(range.Position(one[axis]) - range.Position(other[axis]), 2)).Sum();
}
