namespace QueueLab;

public sealed partial class Metamodel
{
    /// <summary>
    /// Starts a surface over several parameters, for results from another simulator or from load tests. Declare its
    /// poles with <c>WithLoad</c>, and end with <c>Fit</c>.
    /// </summary>
    /// <param name="parameters">From one to six. A point gives their values in this order.</param>
    public static KrigingForm Kriging(params IEnumerable<Parameter> parameters)
    {
        Parameter[] all = [.. Require.NotNull(parameters).Select(one => Require.NotNull(one, nameof(parameters)))];
        Require.Whole(all.Length, 1, Region.MostParameters, "the number of parameters");
        return all.CountBy(one => one).FirstOrDefault(entry => entry.Value > 1).Key is { } twice
            ? throw Refusal.Argument($"parameters has \"{twice.Name}\" twice. Give each once.", nameof(parameters))
            : new(all, []);
    }
}

/// <summary>A surface that is yet to be fitted. Each call gives a new one.</summary>
public sealed class KrigingForm : Displayable
{
    // The work grows as the cube of the points, and takes some ten seconds here.
    private const int MostPoints = 1000;

    private readonly Parameter[] parameters;
    private readonly Quantity[] loads;

    internal KrigingForm(Parameter[] parameters, Quantity[] loads)
    {
        this.parameters = parameters;
        this.loads = loads;
    }

    /// <summary>
    /// Declares a load, as in <c>WithLoad(rate / (servers * speed))</c>. The response may grow as 1 / (1 - load), and
    /// has no value from 1 on. Call it once for each part that can saturate.
    /// </summary>
    public KrigingForm WithLoad(Quantity load)
    {
        if (Require.NotNull(load).Parameters.Except(parameters).FirstOrDefault() is { } stray)
        {
            throw Refusal.Argument(
                $"load uses \"{stray.Name}\", which is not among the surface's parameters. " +
                "Name it in Kriging, or put its value in its place.",
                nameof(load));
        }

        return new(parameters, [.. loads, load]);
    }

    /// <summary>Fits the surface to independent results. A point may come more than once.</summary>
    /// <param name="points">Up to 1,000, each with a value for every parameter.</param>
    /// <param name="results">One for each point.</param>
    /// <param name="standardErrors">
    /// One for each point, 0 or more. Without them the noise is estimated, as one share of every result.
    /// </param>
    /// <param name="confidence">The level of the band.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a number is not finite, a load is not from 0 to below 1, or there are too few points.
    /// </exception>
    public SurfaceFit Fit(
        IEnumerable<IReadOnlyList<double>> points,
        IEnumerable<double> results,
        IEnumerable<double>? standardErrors = null,
        double confidence = 0.95)
    {
        Require.Confidence(confidence);
        double[][] settings = [.. Require.NotNull(points).Take(MostPoints + 1).Select(Checked)];
        RequireCount(settings.Length);
        double[] each = new double[settings.Length];
        double[] values = Require.OneForEach(each, results);
        double[]? errors = standardErrors is null ? null : Require.OneForEach(each, standardErrors);
        Require.Each(errors ?? [], error => error >= 0, nameof(standardErrors), "Give errors of 0 or more.");

        ParameterRange[] ranges = [.. parameters.Select((parameter, axis) => RangeOf(parameter, settings, axis))];
        var region = new FormulaRegion(ranges, loads, settings);
        SiteMean Mean(double[] setting, int i) => region.SiteAt(setting) is { } site
            ? new(site, values[i], errors?[i])
            : throw Refusal.OutOfRange(nameof(points), $"At points[{i}], {region.WhyNot(setting)}");

        var surface = new FittedSurface(region, new("Result", confidence), [.. settings.Select(Mean)]).Fitted();
        return new(surface with { Warnings = [.. surface.Misfits()] });
    }

    internal override View Describe() => new($"Kriging over {string.Join(", ", parameters.Select(one => one.Name))}")
    {
        Facts = [.. loads.Select(load => new Fact("Load", load.Formula()))],
    };

    private static ParameterRange RangeOf(Parameter parameter, double[][] points, int axis)
    {
        double least = points.Min(point => point[axis]);
        double most = points.Max(point => point[axis]);
        if (least == most)
        {
            throw Refusal.Argument(
                $"\"{parameter.Name}\" is {Digits.Given(least)} at every point. Vary it, or leave it out.",
                nameof(points));
        }

        return double.IsFinite(most - least) ? new(parameter, least, most) : throw Refusal.OutOfRange(
            nameof(points),
            $"\"{parameter.Name}\" runs from {Digits.Given(least)} to {Digits.Given(most)}. Give it in a larger unit.");
    }

    private void RequireCount(int points)
    {
        int fewest = FittedSurface.FewestMeans(parameters.Length);
        if (points < fewest)
        {
            throw Refusal.OutOfRange(
                nameof(points), $"The number of points is {points}. Give at least {fewest}, or fewer parameters.");
        }

        if (points > MostPoints)
        {
            throw Refusal.OutOfRange(
                nameof(points),
                $"There are over {Digits.Count(MostPoints)} points. Give the mean and standard error of those at " +
                "each setting, or a sample of them.");
        }
    }

    private double[] Checked(IReadOnlyList<double> point, int index)
    {
        string name = $"points[{index}]";
        double[] values = Require.AllFinite(point, name);
        return values.Length == parameters.Length ? values : throw Refusal.Argument(
            $"{name} has {Digits.Count(values.Length)} numbers. " +
            $"Give one for each of {Require.Quoted(parameters.Select(parameter => parameter.Name))}.");
    }

    private sealed class FormulaRegion(ParameterRange[] ranges, Quantity[] loads, double[][] points)
        : Region(ranges, [.. ranges.Select(range => range.Parameter.DefaultValue)])
    {
        private double? mostLoad;

        public override double MostLoad => mostLoad ??= points.Max(point => SiteAt(point)?.Load ?? 0);

        public override string Call => "Kriging";

        protected override double[] Anchor => points[0];

        public override Site? SiteAt(double[] setting)
        {
            double[] values = LoadsAt(setting);
            return values.All(IsStable) ? Site.OfLoads(setting, values, order: 1) : null;
        }

        public override string? WhyNot(double[] setting) => loads.Zip(LoadsAt(setting))
            .Where(load => !IsStable(load.Second))
            .Select(load => $"the load {load.First.Formula()} is {Digits.Of(load.Second)}. Keep it from 0 to below 1.")
            .FirstOrDefault();

        private static bool IsStable(double load) => load is >= 0 and < 1;

        private double[] LoadsAt(double[] setting)
        {
            var values = Ranges.Values(setting, ParameterValues.Defaults);
            return [.. loads.Select(load => load.Evaluate(values))];
        }
    }
}
