namespace QueueLab;

/// <summary>What a surface is of.</summary>
/// <param name="Name">The response's.</param>
/// <param name="Confidence">The level of the band.</param>
internal sealed record SurfaceSubject(string Name, double Confidence)
{
    /// <summary>The value under which differences matter little, if the response has a unit that tells.</summary>
    public double? Floor { get; init; }

    public (double Least, double Most) Bounds { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>A response over a region, with its band.</summary>
internal sealed record FittedSurface(Region Region, SurfaceSubject Subject, SiteMean[] Means)
{
    // A judgement: a mean that the others miss by so many deviations shows a shape that the fit cannot follow.
    private const double GrossMiss = 5;

    private Response? response;
    private Kriging? kriging;

    /// <summary>Settings in the region at which no mean could be had.</summary>
    public IReadOnlyList<double[]> Gaps { get; init; } = [];

    /// <summary>Reasons to doubt all of it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Whether there were enough means to fit.</summary>
    public bool IsKnown => kriging is not null;

    public Kernel? Kernel => kriging?.Kernel;

    public ParameterRange[] Ranges => Region.Ranges;

    /// <summary>A plane needs one more point than there are parameters, and its error needs two more.</summary>
    public static int FewestMeans(int parameters) => parameters + 3;

    /// <summary>The same, with its fit made.</summary>
    /// <inheritdoc cref="Kriging.Fit"/>
    public FittedSurface Fitted(Kernel? start = null, CancellationToken token = default)
    {
        if (Means.Length < FewestMeans(Ranges.Length))
        {
            return this;
        }

        var scale = new Response(Ranges, Means, Subject.Floor);
        double[]? noises = Means[0].StandardError is null ? null : [.. Means.Select(mean => scale.Noise(mean)!.Value)];
        KrigingPoint[] points = [.. Means.Select(mean => scale.Point(mean.Site))];
        return this with { response = scale, kriging = Kriging.Fit(points, [.. Means.Select(scale.Remainder)], noises, start, token) };
    }

    public KrigingPoint Point(Site site) => response!.Point(site);

    public Prediction Predict(Site site) => kriging!.Predict(Point(site));

    /// <summary>The band's half-width, relative to the value and its floor.</summary>
    public double Precision(Prediction prediction) => Quantiles.NormalUpper((1 - Subject.Confidence) / 2) * prediction.Error;

    public double Value(Site site) =>
        Math.Clamp(response!.Value(site, kriging!.Mean(Point(site))), Subject.Bounds.Least, Subject.Bounds.Most);

    /// <inheritdoc cref="Response.Level"/>
    public double Level(Site site) => response!.Level(site, kriging!.Mean(Point(site)));

    /// <summary>With no warnings of its own.</summary>
    public Estimate Band(Site site)
    {
        if (response is null)
        {
            return Estimate.Unknown(Subject.Confidence);
        }

        var prediction = Predict(site);
        double half = Precision(prediction);
        double value = response.Value(site, prediction.Mean);
        double low = response.Value(site, prediction.Mean - half);
        double high = response.Value(site, prediction.Mean + half);
        double error = prediction.Error * response.Scale(site, value);
        return new Estimate(value, error, low, high, Subject.Confidence).Clamp(Subject.Bounds);
    }

    /// <summary>Whether the nearest setting that was tried gave no mean.</summary>
    public bool IsInGap(double[] setting)
    {
        double toGap = Gaps.Select(gap => Region.SquaredDistance(gap, setting)).DefaultIfEmpty(double.PositiveInfinity).Min();
        return double.IsFinite(toGap) && Means.All(mean => Region.SquaredDistance(mean.Site.Setting, setting) > toGap);
    }

    /// <summary>The usual setting, with the values that a user gave.</summary>
    public double[] SettingOf(IEnumerable<(Parameter Parameter, double Value)> values)
    {
        double[] setting = [.. Region.Usual];
        HashSet<int> given = [];
        foreach (var (parameter, value) in Require.NotNull(values))
        {
            int axis = Ranges.IndexOf(parameter, Region.Call, nameof(values));
            if (!given.Add(axis))
            {
                throw Refusal.Argument($"values has \"{parameter.Name}\" twice. Give each parameter once.", nameof(values));
            }

            setting[axis] = Require.Finite(value, parameter.Name);
            Require.That(!Ranges[axis].IsWhole || double.IsInteger(value), value, parameter.Name, "Give a whole number.");
        }

        return setting;
    }

    /// <summary>Refuses a setting that has no value.</summary>
    public Estimate At(double[] setting)
    {
        string? reason = Region.WhyNot(setting);
        return reason is null && Region.SiteAt(setting) is { } site
            ? Band(site).Warn([.. Warnings, .. Doubts(site)])
            : throw Refusal.OutOfRange("values", $"At {Ranges.Show(setting)}: {reason ?? "the load is 1 or more. Stay below it."}");
    }

    /// <summary>Says so if the means do not bear out the fit.</summary>
    public IEnumerable<Warning> Misfits()
    {
        if (kriging?.Residuals.Select(Math.Abs).Index().MaxBy(at => at.Item) is (int worst, > GrossMiss and var miss))
        {
            yield return new(
                WarningId.SharpBend,
                $"At {Ranges.Show(Means[worst].Site.Setting, 3)} the result is {Digits.Of(miss, 2)} standard deviations from " +
                "what the other points predict. The surface may jump or bend sharply there, and its band may be too " +
                "narrow nearby. Fit a smaller box on each side.");
        }
    }

    public IEnumerable<Warning> Doubts(Site site)
    {
        foreach (var (range, value) in Ranges.Zip(site.Setting).Where(at => at.First.Clamp(at.Second) != at.Second))
        {
            yield return new(
                WarningId.Extrapolated,
                $"{Digits.Given(value)} is outside the fitted range of {range}, so this is an extrapolation.");
        }

        if (Math.Round(site.Load - Region.MostLoad, 9) > 0)
        {
            yield return new(
                WarningId.Extrapolated,
                $"The load is {Digits.Load(site.Load)}, and the surface was fitted up to {Digits.Load(Region.MostLoad)}, " +
                "so this is an extrapolation.");
        }

        if (IsInGap(site.Setting))
        {
            yield return new(
                WarningId.SkippedSettings,
                "The nearest setting that was tried gave no result, so there may be no steady state here. Simulate it.");
        }
    }
}
