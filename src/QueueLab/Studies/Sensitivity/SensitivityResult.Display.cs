namespace QueueLab;

public sealed partial class SensitivityResult
{
    // Beyond these, the table has each parameter's curvature but no mixed derivative.
    private const int MostWithMixed = 4;

    private const int ChartPoints = 21;

    private IEnumerable<(string Label, Estimate Estimate, Slope? Slope)> Rows => slopes
        .Where(slope => Parameters.Count <= MostWithMixed || slope.By[0].Equals(slope.By[^1]))
        .Select(slope => (Label(slope.By), Interval(slope), (Slope?)slope))
        .Prepend((measure.Name, Value, null));

    internal override IEnumerable<Finding> Findings() => Rows.Select(row => new Finding(row.Label, row.Estimate, () => Exact(row.Slope)));

    internal override View Describe()
    {
        var table = Table.Of(
            Rows,
            [
                ("Quantity", row => row.Label),
                .. EstimateColumns<(string Label, Estimate Estimate, Slope? Slope)>("Estimate", row => row.Estimate, row => Exact(row.Slope)),
                ("Elasticity", row => row.Slope?.By is [var by] && Elasticity(by) is { IsKnown: true, Low: > double.NegativeInfinity } ratio
                    ? new Cell(Digits.Within(ratio.Value, Math.Max(ratio.HalfWidth, 0.01 * Math.Abs(ratio.Value))), ratio.Value)
                    : Cell.Empty),
                ("Method", row => row.Slope is null ? "" : MethodChoice.Name(row.Slope.Method)),
            ]);
        var reasons = choice.Options.Where(option => choice.Methods[option.Parameter] is not GradientMethod.Pathwise && option.AgainstPaths is not null)
            .Select(option =>
            new Fact($"Choice for {option.Parameter.Name}", option.AgainstScore is not { } against ? $"not pathwise, since {option.AgainstPaths}"
                : against == option.AgainstPaths ? $"neither pathwise nor a score, since {against}"
                : $"not pathwise, since {option.AgainstPaths}; no score, since {against}"));
        var at = new Fact("At", string.Join(", ", choice.Options.Select(option => $"{option.Parameter.Name} = {Digits.Of(option.Around.Value)}")));
        var gains = Gains.Facts(slopes.Take(Parameters.Count).Select(slope => ($"the derivative in {slope.By[0].Name}", slope.Reading.Gain)));
        return new(title) { Tables = [table], Facts = [at, .. reasons, method, .. gains, Effort], Warnings = Warnings };
    }

    /// <summary>For one parameter, the Taylor polynomial. For several, their elasticities.</summary>
    internal override Figure? Draw()
    {
        if (choice.Options is [{ Around: { Obstacle: null } around }] && Value.IsKnown)
        {
            double[] x = [.. Enumerable.Range(0, ChartPoints).Select(i => around.Value + around.Reach * 0.6 * (i / (ChartPoints - 1.0) - 0.5))];
            double? ExactAt(double at) => choice.Model.WithValues(choice.Model.Values.With(around.Parameter, at)).ExactOrNull(measure);
            Series[] series =
            [
                .. Band(x, "Taylor polynomial", [.. x.Select(at => Taylor(around.Parameter, at))], [.. x.Select(ExactAt)]),
                PointSeries.Of("Simulated", SeriesRole.Observed, [(around.Value, Value.Value, Value.Low, Value.High)]),
            ];
            return new(title, around.Parameter.Name, [new(measure.Name, 1, series)]) { Height = 380 };
        }

        var points = PointSeries.Of("Simulated", SeriesRole.Estimate, Parameters.Select(Elasticity).Select((at, i) => ((double)i, at.Value, at.Low, at.High)));
        var zero = new LineSeries("", SeriesRole.Guide, [-0.6, Parameters.Count - 0.4], [0, 0]);
        return points.X.Length == 0 ? null : Figure.ByName(title, [.. Parameters.Select(parameter => parameter.Name)], [new("Elasticity", 1, [zero, points])]);
    }

    private string Label(Parameter[] by) => by switch
    {
        [var only] => choice.Around(only) is { IsWhole: true } whole
            ? $"Change as {only.Name} goes from {Digits.Of(whole.Value - (whole.Side < 0 ? 1 : 0))} to {Digits.Of(whole.Value + (whole.Side < 0 ? 0 : 1))}"
            : $"Derivative in {only.Name}",
        _ => $"Second derivative in {string.Join(" and ", by.Distinct().Select(parameter => parameter.Name))}",
    };

    private double? Exact(Slope? slope) => slope is null ? choice.Model.ExactOrNull(measure) : choice.Model.ExactDerivativeOrNull(measure, slope.By);
}
