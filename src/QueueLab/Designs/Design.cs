namespace QueueLab;

/// <summary>Where to simulate, and what share of the budget to spend at each place.</summary>
public sealed class Design : Displayable
{
    private readonly string variable;

    internal Design(string variable, IEnumerable<double> points, IEnumerable<double> weights, double efficiency)
    {
        var support = points.Zip(weights).OrderBy(pair => pair.First).ToArray();
        (this.variable, Efficiency) = (variable, efficiency);
        Points = [.. support.Select(pair => pair.First)];
        Weights = [.. support.Select(pair => pair.Second)];
    }

    /// <summary>The places to simulate, ascending. For a curve, they are values of its parameter.</summary>
    public IReadOnlyList<double> Points { get; }

    /// <summary>The share of the budget for each point. They sum to 1.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>
    /// A proven lower bound, from 0 to 1: the best design's variance is at least this share of this design's.
    /// It holds for the variance function that the design assumed.
    /// </summary>
    public double Efficiency { get; }

    internal override View Describe() => new($"Design with {Digits.Count(Points.Count)} points")
    {
        Tables = [Table.Of(Points.Zip(Weights), (variable, row => Cell.Across(row.First, Points[^1] - Points[0])), ("Share of budget", row => Cell.Share(row.Second)))],
        Facts = [new("Efficiency", $"at least {Digits.Percent(Math.Floor(Efficiency * 1e4) / 1e4)} of the best possible, by the equivalence theorem")],
    };
}
