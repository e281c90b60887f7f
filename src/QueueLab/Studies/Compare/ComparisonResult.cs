namespace QueueLab;

/// <summary>Each alternative's value, and their differences, whose intervals all hold at once.</summary>
public sealed class ComparisonResult : StudyResult
{
    private readonly string title;
    private readonly string[] names;
    private readonly Scenario[] scenarios;
    private readonly Estimate[] values;
    private readonly Estimate[][] differences;
    private readonly double gain;

    internal ComparisonResult(string title, string[] names, ComparisonExperiment experiment)
        : base(experiment.Account)
    {
        (this.title, this.names, scenarios) = (title, names, [.. experiment.Sets.Select(set => set.Scenario)]);
        (values, differences) = experiment.Estimates();
        gain = experiment.Gain();
        Best = Others.All(i => differences[i][Leader].Low > 0) ? names[Leader] : null;
    }

    /// <summary>The alternative with the smallest value, or null while the data cannot tell it from every other.</summary>
    public string? Best { get; }

    /// <summary>The one with the smallest estimate.</summary>
    private int Leader => Enumerable.Range(0, names.Length).MinBy(i => values[i].IsKnown ? values[i].Value : double.MaxValue);

    /// <summary>The smallest of such a measure must not be shown as the best.</summary>
    private bool IsMoreBetter =>
        scenarios[0].Measures[0].Probe?.Observable is Observable.ServiceLevel or Observable.Throughput;

    private IEnumerable<int> Others => Enumerable.Range(0, names.Length).Where(i => i != Leader);

    /// <summary>An alternative's own value. Its interval holds by itself, not at once with the others.</summary>
    public Estimate this[string name] => values[IndexOf(name, nameof(name))];

    /// <summary>The first alternative's value less the second's.</summary>
    public Estimate Difference(string first, string second) =>
        differences[IndexOf(first, nameof(first))][IndexOf(second, nameof(second))].Warn(CodedWarnings);

    internal override IEnumerable<Finding> Findings() => names.Select((name, i) => new Finding(name, values[i], () => Exact(i)))
        .Concat(names.Select((name, i) => new Finding($"{name} less {names[0]}", differences[i][0], () => Exact(i) - Exact(0))).Skip(1));

    internal override View Describe() => new(title)
    {
        Tables =
        [
            Table.Of(
                Enumerable.Range(0, names.Length),
                [("Alternative", i => names[i]), .. EstimateColumns<int>(scenarios[0].Measures[0].Name, i => values[i], Exact)]),
            Table.Of(Others,
                [("Alternative", i => names[i]), .. EstimateColumns<int>("Difference", i => differences[i][Leader], i => Exact(i) - Exact(Leader))]) with
            {
                Caption = $"Differences from \"{names[Leader]}\", with intervals that hold at once",
            },
        ],
        Facts =
        [
            new(IsMoreBetter ? "Smallest" : "Best", Best ??
                $"cannot be told yet, among {string.Join(", ", Others.Where(i => !(differences[i][Leader].Low > 0)).Prepend(Leader).Select(i => names[i]))}"),
            scenarios[0].Method() with { Text = $"common random numbers; {scenarios[0].Method().Text}" },
            .. Gains.Facts([("the differences", gain)]),
            Effort,
        ],
        Warnings = Warnings,
    };

    internal override Figure Draw()
    {
        Panel Side(string label, Func<int, Estimate> estimate, Func<int, double?> exact, params LineSeries[] guides)
        {
            int[] all = [.. Enumerable.Range(0, names.Length)], solved = [.. all.Where(i => exact(i) is { } value && double.IsFinite(value))];
            var marks = new MarkSeries("Exact", SeriesRole.Exact, [.. solved.Select(i => (double)i)], [.. solved.Select(i => exact(i)!.Value)]);
            var points = PointSeries.Of(
                $"Simulated, with {Digits.Percent(Settings.Confidence)} interval", SeriesRole.Estimate,
                all.Select(i => ((double)i, estimate(i).Value, estimate(i).Low, estimate(i).High)));
            return new(label, 0.5, [.. guides, marks, points]) { YScale = Scale.Around([.. marks.Y, .. points.Low, .. points.High]) };
        }

        var zero = new LineSeries("", SeriesRole.Guide, [-0.6, names.Length - 0.4], [0, 0]);
        return Figure.ByName(title, names,
        [
            Side(scenarios[0].Measures[0].Name, i => values[i], Exact),
            Side($"Difference from {names[Leader]}", i => differences[i][Leader], i => Exact(i) - Exact(Leader), zero),
        ]);
    }

    private double? Exact(int i) => scenarios[i].Model.ExactOrNull(scenarios[i].Measures[0]);

    private int IndexOf(string name, string argument) => Array.IndexOf(names, name) is var index and >= 0
        ? index
        : throw Refusal.Argument($"{argument} is \"{name}\", but the alternatives are {Require.Quoted(names)}.", argument);
}
