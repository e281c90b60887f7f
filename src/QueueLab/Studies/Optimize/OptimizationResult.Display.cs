namespace QueueLab;

public sealed partial class OptimizationResult
{
    private const int MostTiesShown = 8;
    private const int MostPanels = 6;

    private int Sign => problem.Maximizes ? -1 : 1;

    private string Noun => problem.Maximizes ? "Value" : "Cost";

    internal override IEnumerable<Table> WholeTables(View view) => [SettingTable(), AchievedTable(), TieTable(found.Ties), PathTable()];

    internal override View Describe() => new($"{title}, {(problem.ModelAt(found.Setting) ?? problem.Box.Model).Summary}")
    {
        Tables = [SettingTable(), AchievedTable(), .. found.Ties is [] ? Array.Empty<Table>() : [TieTable(found.Ties.Take(MostTiesShown))]],
        Facts =
        [
            .. problem.Conditions is [] ? [] : new Fact[] { new("Feasible", Feasible ? "yes, confirmed" : "not confirmed") },
            .. found.Compared == 0 ? [] : new Fact[] { new("Neighbours", Neighbours()) },
            problem.Method with { Text = $"{problem.Method.Text}. It tried {Digits.Count(SettingsTried)} settings" },
            Effort,
        ],
        Warnings = Warnings,
    };

    /// <summary>The cost and each parameter along the search's path, and then at the answer.</summary>
    internal override Figure? Draw()
    {
        if (path is [])
        {
            return null;
        }

        double last = path.Length + 1;
        double[] steps = [.. path.Select((_, i) => i + 1.0)];
        int[] missing = [.. Enumerable.Range(0, path.Length).Where(i => !Meets(path[i]))];
        int count = Math.Min(MostPanels, 1 + problem.Ranges.Length);
        Panel Of(string label, Func<Outlook, double> value, (double Value, double Low, double High) answer)
        {
            double[] values = [.. path.Select(value)];
            var chosen = PointSeries.Of(Feasible ? "Answer" : "Nearest", SeriesRole.Highlight, [(last, answer.Value, answer.Low, answer.High)]);
            Series[] series =
            [
                new LineSeries("Path", SeriesRole.Estimate, [.. steps, .. chosen.X], [.. values, .. chosen.Y]),
                new MarkSeries("Misses a condition", SeriesRole.Lost, [.. missing.Select(i => steps[i])], [.. missing.Select(i => values[i])]),
                chosen,
            ];
            return new(label, 1.0 / count, series) { YScale = Scale.Around([.. values, .. chosen.Low, .. chosen.High]) };
        }

        Panel OfParameter(ParameterRange range, int axis)
        {
            double value = found.Setting[axis];
            var panel = Of(range.Parameter.Name, outlook => outlook.Setting[axis], (value, value, value));
            return range.IsWhole ? panel with { YScale = (panel.YScale ?? new(value - 1, value + 1)).Whole(4) } : panel;
        }

        Panel[] panels = [Of(Noun, outlook => Sign * outlook.Cost, (Value.Value, Value.Low, Value.High)), .. problem.Ranges.Select(OfParameter)];
        return new(title, "Step of the search", panels[..count])
        {
            XScale = new Scale(0.5, last + 0.5).Whole(10),
            Height = Math.Max(460, 80 + 130 * count),
        };
    }

    private bool Meets(Outlook outlook) => problem.FormulaViolation(outlook.Setting) == 0
        && problem.Limits.Zip(outlook.Limited).All(at => at.First.Excess(at.Second) <= Problem.Rounding * Math.Abs(at.First.Limit));

    private Cell SettingCell(int axis, double[] setting) => new(Digits.Of(setting[axis], problem.Ranges[axis].IsWhole ? 15 : 4), setting[axis]);

    private IEnumerable<(string, Func<TRow, Cell>)> SettingColumns<TRow>(Func<TRow, double[]> settingOf) =>
        problem.Ranges.Select((range, axis) => (range.Parameter.Name, (Func<TRow, Cell>)(row => SettingCell(axis, settingOf(row)))));

    private Table SettingTable() => Table.Of(
        problem.Ranges.Index(),
        ("Parameter", row => row.Item.Parameter.Name),
        (Feasible || problem.Conditions is [] ? "Chosen" : "Nearest", row => SettingCell(row.Index, found.Setting)),
        ("From", row => Cell.Of(row.Item.From)),
        ("To", row => Cell.Of(row.Item.To)),
        ("Note", row => found.Setting[row.Index] == row.Item.From || found.Setting[row.Index] == row.Item.To ? "at the end of its range" : ""));

    /// <summary>The first row is the objective, with no number of a condition.</summary>
    private Table AchievedTable()
    {
        Measure MeasureOf(int row) => row < 0 ? problem.Objective : problem.Conditions[row].Measure;
        var model = problem.ModelAt(found.Setting);
        (string, Func<int, Cell>)[] columns =
        [
            ("What", row => row < 0 ? problem.Objective.Name : problem.Conditions[row].Name),
            .. EstimateColumns<int>("Achieved", row => found.Achieved[MeasureOf(row)], row => MeasureOf(row).IsFormula ? null : model?.ExactOrNull(MeasureOf(row)))
                .Select((column, i) => column with { Cell = row => MeasureOf(row).IsFormula ? FormulaCell(MeasureOf(row), i) : column.Cell(row) }),
            ("Certainty", row => row < 0 ? Cell.Empty : CertaintyCell(row)),
        ];
        return Table.Of(Enumerable.Range(-1, problem.Conditions.Length + 1), columns);
    }

    private Cell CertaintyCell(int condition) => found.Margins[condition] switch
    {
        double.PositiveInfinity => new("met", 1),
        double.NegativeInfinity => new("not met", 0),
        _ => Cell.Certainty(found.Certainty(problem, condition)),
    };

    private Cell FormulaCell(Measure formula, int column) => column == 0 ? Cell.Of(found.Achieved[formula].Value) : Cell.Empty;

    private Table TieTable(IEnumerable<Tie> ties)
    {
        (string, Func<Tie, Cell>)[] columns =
        [
            .. SettingColumns<Tie>(tie => tie.Setting),
            ("Worse by", tie => tie.Above.ValueCell),
            ("±", tie => problem.Objective.IsFormula ? Cell.Empty : tie.Above.HalfWidthCell),
            ("Conditions", tie => problem.Limits is [] ? "" : tie.MeetsConditions ? "met" : "cannot be told"),
        ];
        return Table.Of(ties, columns) with { Caption = "Settings that tie with it" };
    }

    private Table PathTable()
    {
        (string, Func<(int Index, Outlook Item), Cell>)[] columns =
        [
            ("Step", row => Cell.Count(row.Index + 1)),
            .. SettingColumns<(int Index, Outlook Item)>(row => row.Item.Setting),
            (Noun, row => new(Digits.Of(Sign * row.Item.Cost, 4), Sign * row.Item.Cost)),
            .. problem.Limits.Select((limit, i) =>
                (limit.Measure.Name, (Func<(int, Outlook Item), Cell>)(row => new(Digits.Of(row.Item.Limited[i], 3), row.Item.Limited[i])))),
        ];
        return Table.Of(path.Index(), columns) with { Caption = "The search's path, from short runs" };
    }

    private string Neighbours()
    {
        string ties = found.Ties.Length switch { 0 => "none ties", 1 => "1 ties", var count => $"{Digits.Count(count)} tie" };
        return $"of {Digits.Count(found.Compared)} compared at the end, {ties} with it. The others are worse, or miss a condition";
    }
}
