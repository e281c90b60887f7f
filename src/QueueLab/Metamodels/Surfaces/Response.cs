namespace QueueLab;

/// <summary>A mean at one site.</summary>
/// <param name="Site">Where.</param>
/// <param name="Value">The mean.</param>
/// <param name="StandardError">Null if it is not known.</param>
internal sealed record SiteMean(Site Site, double Value, double? StandardError);

/// <summary>
/// Takes the poles out of a response, so that kriging has only a gentle remainder to follow. With a floor f and a rough
/// size g = f + Σ θ × shape, the remainder is ln((y + f) / g), or y / g for a response that may be negative.
/// </summary>
/// <remarks>The constants are judgements.</remarks>
internal sealed class Response
{
    // A response with no unit of its own has a floor of this share of its median; or of its mean size, if it changes sign.
    private const double FloorOfMedian = 0.01;
    private const double FloorOfSigned = 0.5;

    private const int Iterations = 300;

    private readonly ParameterRange[] ranges;
    private readonly bool isSigned;
    private readonly double floor;
    private readonly double[] weights;
    private readonly (double Middle, double Width)[] spans;
    private readonly double usualSize;

    /// <param name="ranges">The box.</param>
    /// <param name="means">At least one.</param>
    /// <param name="ownFloor">The value under which differences matter little, if the response has a unit that tells.</param>
    public Response(ParameterRange[] ranges, IReadOnlyList<SiteMean> means, double? ownFloor)
    {
        this.ranges = ranges;
        double[] sizes = [.. means.Select(mean => Math.Abs(mean.Value)).Order()];
        isSigned = ownFloor is null && means.Any(mean => mean.Value <= 2 * (mean.StandardError ?? 0));
        floor = ownFloor ?? (isSigned ? FloorOfSigned * sizes.Average() : FloorOfMedian * sizes[sizes.Length / 2]);
        floor = floor > 0 ? floor : 1;
        weights = Weights(means, floor);
        usualSize = means.Average(mean => Size(mean.Site));
        spans = [.. means[0].Site.Inputs.Select((_, i) => Span([.. means.Select(mean => mean.Site.Inputs[i])]))];
    }

    public double Remainder(SiteMean mean) =>
        isSigned ? mean.Value / Size(mean.Site) : Math.Log((mean.Value + floor) / Size(mean.Site));

    /// <summary>The variance of the remainder.</summary>
    public double? Noise(SiteMean mean) => mean.StandardError is { } error ? Math.Pow(error / Scale(mean.Site, mean.Value), 2) : null;

    public double Value(Site site, double remainder) => isSigned ? remainder * Size(site) : Math.Exp(remainder) * Size(site) - floor;

    /// <summary>What a change in the remainder is a share of, at a value.</summary>
    public double Scale(Site site, double value) => isSigned ? Size(site) : value + floor;

    /// <summary>The response on the scale on which its variation is shared out among the parameters.</summary>
    public double Level(Site site, double remainder) => isSigned ? Value(site, remainder) : remainder + Math.Log(Size(site));

    /// <summary>Each shape's share of the size is a term of the trend, so the band allows for the error in its weight.</summary>
    public KrigingPoint Point(Site site)
    {
        double size = Size(site);
        double[] inputs =
        [
            .. ranges.Zip(site.Setting, (range, value) => range.Position(value) - 0.5),
            .. spans.Zip(site.Inputs, (span, value) => span.Width > 0 ? (value - span.Middle) / span.Width : 0),
        ];
        var shares = weights.Zip(site.Shapes, (weight, shape) => weight * shape / size).Append(floor / size);
        var linear = isSigned
            ? ranges.Zip(site.Setting, (range, value) => ((value - range.From) / range.Width - 0.5) * usualSize / size)
            : [];
        return new(inputs, [.. inputs, .. shares, .. linear]);
    }

    private static (double Middle, double Width) Span(double[] values)
    {
        double width = values.Max() - values.Min();
        return (values.Min() + width / 2, width > 1e-9 * values.Max(Math.Abs) ? width : 0);
    }

    /// <summary>
    /// The weights, 0 or more, with the least relative error: the multiplicative updates of Févotte, Bertin and Durrieu
    /// (2009) for the Itakura–Saito divergence. The last is the constant's.
    /// </summary>
    private static double[] Weights(IReadOnlyList<SiteMean> means, double floor)
    {
        double[][] shapes = [.. means.Select(mean => (double[])[.. mean.Site.Shapes, 1])];
        double[] targets = [.. means.Select(mean => Math.Abs(mean.Value) + floor)];
        double[] totals = [.. shapes[0].Select((_, k) => shapes.Sum(row => row[k]))];
        double[] weights = [.. totals.Select(total => total > 0 ? targets.Sum() / (total * totals.Length) : 0)];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] wanted = new double[weights.Length];
            double[] given = new double[weights.Length];
            for (int i = 0; i < targets.Length; i++)
            {
                double size = floor + Cholesky.Dot(weights, shapes[i]);
                for (int k = 0; k < weights.Length; k++)
                {
                    wanted[k] += shapes[i][k] / size * (targets[i] / size);
                    given[k] += shapes[i][k] / size;
                }
            }

            weights = [.. weights.Select((weight, k) => given[k] > 0 ? weight * wanted[k] / given[k] : 0)];
        }

        return weights;
    }

    private double Size(Site site) => floor + Cholesky.Dot(site.Shapes, weights) + weights[^1];
}
