namespace QueueLab;

/// <summary>A design as a table and a figure, beside an even design: equal shares at evenly spaced points.</summary>
internal static class DesignView
{
    private const double HighestRatioShown = 4;

    public static View Describe(Design design)
    {
        var even = Even(design.Problem);
        double range = Math.Abs(design.ValueAt(design.Problem.To) - design.ValueAt(design.Problem.From));
        double[] runs = [.. design.Support.Pairs().OrderBy(at => design.ValueAt(at.Point)).Select(at => at.Share / design.Problem.Cost(at.Point))];
        return new(Title(design))
        {
            Tables =
            [
                Table.Of(
                    Enumerable.Range(0, design.Points.Count),
                    (design.Variable, i => Cell.Across(design.Points[i], range)),
                    ("Share of budget", i => Share(design.Weights[i])),
                    ("Share of runs", i => design.Problem.HasCosts ? Share(runs[i] / runs.Sum()) : Cell.Empty)),
            ],
            Facts =
            [
                new("Criterion", design.IsInOwnCoordinate
                    ? $"{design.Problem.Criterion}: {Digits.Of(design.Value, 5)} for a budget of 1"
                    : design.Problem.Criterion.ToString()),
                new(
                    "Efficiency",
                    $"at least {Digits.Percent(Math.Min(Math.Floor(design.Efficiency * 1e4), 9999) / 1e4)} of the best possible, by the equivalence theorem"),
                new(
                    "Even design",
                    $"{Digits.Count(even.Count)} evenly spaced points need {Digits.Of(design.Problem.Assess(even).Value / design.Value, 3)} times the budget"),
            ],
        };
    }

    public static Figure Draw(Design design)
    {
        var problem = design.Problem;
        double[] grid = [.. Grid.Chebyshev(problem.From, problem.To, 161).Union(design.Support.Points).OrderBy(design.ValueAt)];
        LineSeries Curve(string name, SeriesRole role, Func<double, double> height)
        {
            var finite = grid.Select(x => (X: design.ValueAt(x), Y: height(x))).Where(at => double.IsFinite(at.Y)).ToArray();
            return new(name, role, [.. finite.Select(at => at.X)], [.. finite.Select(at => at.Y)]);
        }

        var (own, even) = (problem.VarianceCurve(design.Support), problem.VarianceCurve(Even(problem)));
        var one = new LineSeries("", SeriesRole.Guide, [design.ValueAt(grid[0]), design.ValueAt(grid[^1])], [1, 1]);
        var sensitivity = Curve("Sensitivity (at most 1 if optimal)", SeriesRole.Estimate, problem.Assess(design.Support).Sensitivity);
        var ratio = Curve("Variance over an even design's", SeriesRole.Highlight, x => own(x) / even(x));
        return new(Title(design), design.Variable,
        [
            new("Share (%)", 0.3, [new StemSeries("Share of budget", SeriesRole.Effort, [.. design.Points], [.. design.Weights.Select(share => 100 * share)])]),
            new("Sensitivity", 0.35, [one, sensitivity]) { YScale = Scale.Holding(sensitivity.Y.Append(1)) },
            new("Variance ratio", 0.35, [one, ratio]) { YScale = Scale.Holding(ratio.Y.Append(1).Select(y => Math.Min(y, HighestRatioShown))) },
        ])
        {
            Height = 560,
        };
    }

    private static string Title(Design design) => $"Design with {Digits.Count(design.Points.Count)} point{(design.Points.Count == 1 ? "" : "s")}";

    private static Cell Share(double share) => share is > 0 and < 0.0005 ? new("<0.1%", share) : Cell.Share(share);

    private static Support Even(DesignProblem problem) =>
        Support.Of(Grid.Even(problem.From, problem.To, Math.Max(10, problem.Terms + problem.Form.KnownCount + 2)).Select(x => (x, 1.0)));
}
