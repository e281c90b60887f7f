namespace QueueLab;

/// <summary>Each alternative's value, and their differences, whose intervals all hold at once.</summary>
public sealed class ComparisonResult : StudyResult
{
    // Up to the first number are all shown. Of more, the best so many are, and ToTable gives the rest.
    private const int MostShownWhole = 100;
    private const int BestShown = 20;

    private readonly string title;
    private readonly string[] names;
    private readonly Comparison found;

    internal ComparisonResult(string title, string[] names, Comparison found)
        : base(found.Account)
    {
        this.title = title;
        this.names = names;
        this.found = found;
        Contenders = [.. found.Contenders.Select(i => names[i])];
    }

    /// <summary>
    /// The alternative with the smallest value, or null while the data cannot tell it from every other. With a
    /// <c>Margin</c>, it is one that is within that of the smallest.
    /// </summary>
    public string? Best => found.HasBest ? names[Leader] : null;

    /// <summary>
    /// Those that may have the smallest value, with the leader first. The true best is among them, at the study's
    /// confidence.
    /// </summary>
    public IReadOnlyList<string> Contenders { get; }

    private int Leader => found.Leader;

    private Measure Measure => found.Scenarios[0].Measures[0];

    /// <summary>The smallest of such a measure must not be shown as the best.</summary>
    private bool IsMoreBetter => Measure.Probe?.Observable is Observable.ServiceLevel or Observable.Throughput;

    private int[] All => [.. Enumerable.Range(0, names.Length)];

    private int[] Shown => names.Length <= MostShownWhole
        ? All
        : [.. found.Contenders.Union(All.OrderBy(i => found.Values[i].Value)).Take(BestShown)];

    /// <summary>
    /// An alternative's own value. Its interval holds by itself, and after screening at once with the others.
    /// </summary>
    public Estimate this[string name] => found.Values[IndexOf(name, nameof(name))];

    /// <summary>
    /// The first alternative's value less the second's. After screening, it is from the last stage that had both, and
    /// the differences from any one alternative hold at once.
    /// </summary>
    public Estimate Difference(string first, string second) =>
        found.Difference(IndexOf(first, nameof(first)), IndexOf(second, nameof(second))).Warn(CodedWarnings);

    internal override IEnumerable<Finding> Findings() =>
    [
        .. All.Select(i => new Finding(names[i], found.Values[i], () => Exact(i))),
        .. All.Skip(1).Select(i =>
            new Finding($"{names[i]} less {names[0]}", found.Difference(i, 0), () => Exact(i) - Exact(0))),
    ];

    internal override IEnumerable<Table> WholeTables(View view) => Tables(All);

    internal override View Describe() => new(title)
    {
        Tables = Tables(Shown),
        Facts = [new(IsMoreBetter ? "Smallest" : "Best", Verdict()), .. ContenderFacts(), .. found.Facts, Effort],
        Warnings = Warnings,
    };

    internal override Figure Draw()
    {
        int[] shown = Shown;
        Panel Side(string label, Func<int, Estimate> estimate, Func<int, double?> exact, params LineSeries[] guides)
        {
            var solved = shown.Select((i, row) => (Row: (double)row, Value: exact(i) ?? double.NaN))
                .Where(at => double.IsFinite(at.Value))
                .ToArray();
            var marks = new MarkSeries(
                "Exact", SeriesRole.Exact, [.. solved.Select(at => at.Row)], [.. solved.Select(at => at.Value)]);
            var points = PointSeries.Of(
                $"Simulated, with {Digits.Percent(Settings.Confidence)} interval",
                SeriesRole.Estimate,
                shown.Select(estimate).Select((at, row) => ((double)row, at.Value, at.Low, at.High)));
            var scale = Scale.Around([.. marks.Y, .. points.Low, .. points.High]);
            return new(label, 0.5, [.. guides, marks, points]) { YScale = scale };
        }

        var zero = new LineSeries("", SeriesRole.Guide, [-0.6, shown.Length - 0.4], [0, 0]);
        return Figure.ByName(title, [.. shown.Select(i => names[i])],
        [
            Side(Measure.Name, i => found.Values[i], Exact),
            Side($"Difference from {names[Leader]}", FromLeader, i => Exact(i) - Exact(Leader), zero),
        ]);
    }

    private Table[] Tables(int[] rows)
    {
        var ofValues = EstimateColumns<int>(Measure.Name, i => found.Values[i], Exact);
        var ofDifferences = EstimateColumns<int>("Difference", FromLeader, i => Exact(i) - Exact(Leader));
        var values = Table.Of(rows, [("Alternative", i => names[i]), .. ofValues]);
        var differences = Table.Of(rows.Where(i => i != Leader), [("Alternative", i => names[i]), .. ofDifferences]);
        string? part = rows.Length < names.Length ? $"The best {rows.Length} of {Digits.Count(names.Length)}" : null;
        return
        [
            values with { Caption = part },
            differences with { Caption = $"Differences from \"{names[Leader]}\", with intervals that hold at once" },
        ];
    }

    private string Verdict() => (Best, found.Margin) switch
    {
        (null, _) => $"cannot be told yet, among {Listed()}",
        (var best, { } margin) when Contenders.Count > 1 => $"{best}, or another by at most {Digits.Given(margin)}",
        (var best, _) => best,
    };

    private Fact[] ContenderFacts() => Best is not null && Contenders.Count > 1 ? [new("Contenders", Listed())] : [];

    private string Listed() => Contenders.Count <= BestShown
        ? string.Join(", ", Contenders)
        : $"{string.Join(", ", Contenders.Take(BestShown))} and {Digits.Count(Contenders.Count - BestShown)} more";

    private Estimate FromLeader(int i) => found.Difference(i, Leader);

    private double? Exact(int i) => found.Scenarios[i].Model.ExactOrNull(Measure);

    private int IndexOf(string name, string argument) => Array.IndexOf(names, name) is var index and >= 0
        ? index
        : throw Refusal.Argument(
            $"{argument} is \"{name}\", but the alternatives are {Require.Quoted(names)}.", argument);
}
