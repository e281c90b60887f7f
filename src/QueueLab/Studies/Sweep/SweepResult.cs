namespace QueueLab;

/// <summary>The measures in each cell of a table. Each interval holds by itself, not at once with the others.</summary>
public sealed class SweepResult : StudyResult
{
    private const int MostRowsShown = 100;

    private readonly SweepGrid grid;
    private readonly SweepCell[] cells;

    private SweepResult(SweepGrid grid, Trials trials, SweepCell[] cells, Scenario[] scenarios)
        : base(trials.Account(WarningsOf(cells), scenarios))
    {
        this.grid = grid;
        this.cells = cells;
    }

    /// <summary>Every cell. The last factor's level changes fastest.</summary>
    public IReadOnlyList<SweepCell> Cells => cells;

    /// <summary>One cell, as in <c>result[2, "exponential"]</c>.</summary>
    /// <param name="levels">A value or a name for each factor, in the order of the calls to <c>Over</c>.</param>
    public SweepCell this[params object[] levels]
    {
        get
        {
            if (Require.NotNull(levels).Length != grid.Factors.Length)
            {
                throw Refusal.Argument(
                    $"levels has {Digits.Count(levels.Length)} items. Give one for each of {FactorNames}.",
                    nameof(levels));
            }

            int[] numbers = [.. grid.Factors.Zip(levels, (factor, level) => factor.IndexOf(level, nameof(levels)))];
            return cells[grid.IndexOf(numbers)];
        }
    }

    private string FactorNames => Require.Quoted(grid.Factors.Select(factor => factor.Name));

    /// <summary>
    /// One measure with a column for each level of one factor, and a row for each combination of the others. Each
    /// column is followed by the half-widths of its intervals.
    /// </summary>
    /// <param name="measure">One that was given to <c>Sweep</c>.</param>
    /// <param name="columns">The factor's name, or its parameter's.</param>
    public ResultTable Pivot(Measure measure, string columns)
    {
        grid.Asked(measure, nameof(measure));
        int across = Array.FindIndex(grid.Factors, factor => factor.Name == columns);
        if (across < 0)
        {
            throw Refusal.Argument($"columns is \"{columns}\", but the factors are {FactorNames}.", nameof(columns));
        }

        Factor[] others = [.. grid.Factors.Where((_, i) => i != across)];
        SweepCell At(int[] row, int level) => cells[grid.IndexOf([.. row[..across], level, .. row[across..]])];
        var table = Table.Of(
            SweepGrid.Combinations(others),
            [
                .. others.Select((factor, i) => Column(factor.Name, (int[] row) => factor.Cell(row[i]))),
                .. grid.Factors[across].Names.SelectMany((name, level) => new[]
                {
                    Column(name, (int[] row) => At(row, level).ValueCell(measure)),
                    Column($"± {name}", (int[] row) => At(row, level)[measure].HalfWidthCell),
                }),
            ]);
        string confidence = Digits.Percent(Settings.Confidence);
        string title = $"{measure.Name} by {columns}, with the half-widths of {confidence} intervals";
        return new(new(title) { Warnings = Warnings }, table);
    }

    /// <inheritdoc cref="Pivot(Measure, string)"/>
    public ResultTable Pivot(Measure measure, Parameter columns) => Pivot(measure, Require.NotNull(columns).Name);

    /// <summary>
    /// One measure against another, as the first factor moves. There is a line for each level of the later factors.
    /// </summary>
    /// <param name="x">Across.</param>
    /// <param name="y">Up.</param>
    public Displayable Against(Measure x, Measure y)
    {
        Measure[] pair = [grid.Asked(x, nameof(x)), grid.Asked(y, nameof(y))];
        string title = $"{y.Name} against {x.Name}";
        var byLine = cells.OrderBy(cell => grid.IndexOf([0, .. cell.LevelNumbers[1..]]));
        var table = Table.Of(byLine, [.. FactorColumns(), .. pair.Distinct().SelectMany(Brief)]);
        var view = new View(title) { Tables = [table], Warnings = Warnings };
        return new Picture(view, () => new SweepFigure(grid, cells, Settings.IsRare).Against(title, x, y));
    }

    /// <summary>From each cell's result, which is null where it was not simulated.</summary>
    internal static SweepResult Of(SweepGrid grid, GridCell[] planned, SimulationResult?[] results, Trials trials)
    {
        var notSimulated = NotSimulated(trials);
        double confidence = trials.Settings.Confidence;
        var cells = planned.Zip(results, (cell, result) => new SweepCell(grid, cell, result, notSimulated, confidence));
        var listed = results.SelectMany(result => result?.Scenarios ?? []).Take(MostRowsShown);
        return new(grid, trials, [.. cells], [.. listed]);
    }

    internal override IEnumerable<Finding> Findings() =>
        from cell in cells
        from measure in grid.Measures
        where cell.Has(measure)
        select new Finding($"{measure.Name} at {cell.Name}", cell[measure], () => cell.Exact(measure));

    internal override IEnumerable<Table> WholeTables(View view) => [Rows(int.MaxValue)];

    internal override View Describe()
    {
        int rows = cells.Length * grid.Measures.Length;
        string caption = $"The first {MostRowsShown} of {Digits.Count(rows)} rows; ToTable gives all";
        string method =
            Settings.Horizon.IsTerminating ? "independent replications" : "steady state, from independent runs";
        return new(grid.Title)
        {
            Tables = [Rows(MostRowsShown) with { Caption = rows > MostRowsShown ? caption : null }],
            Facts = [Settings.IsRare ? RareMethod() : new("Method", $"common random numbers; {method}"), Effort],
            Warnings = Warnings,
        };
    }

    internal override Figure? Draw() => new SweepFigure(grid, cells, Settings.IsRare).SmallMultiples();

    private static (string Header, Func<TRow, Cell> Cell) Column<TRow>(string header, Func<TRow, Cell> cell) =>
        (header, cell);

    private static IEnumerable<(string Header, Func<SweepCell, Cell> Cell)> Brief(Measure measure) =>
        [(measure.Name, cell => cell.ValueCell(measure)), ($"± {measure.Name}", cell => cell[measure].HalfWidthCell)];

    private static Warning NotSimulated(Trials trials)
    {
        var budget = trials.Settings.Budget;
        string reason = trials.Interrupted
            ? "The cell was not simulated, since the study was interrupted."
            : $"The cell's share of {budget.Name} cannot pay for its shortest runs. {budget.AllowMore}.";
        return new(WarningId.SkippedSettings, reason);
    }

    /// <summary>An interruption is told once, of the whole study.</summary>
    private static IEnumerable<Warning> WarningsOf(SweepCell[] cells)
    {
        (Func<string>, IEnumerable<Warning>) Placed(SweepCell cell) =>
            (() => cell.Name, cell.CodedWarnings.Where(warning => warning.Id is not WarningId.Interrupted));

        return ManyWarnings.Summed(cells.Select(Placed), "cells");
    }

    private Fact RareMethod() => RareSetting.Summed(cells.SelectMany(cell => cell.Method));

    private IEnumerable<(string Header, Func<SweepCell, Cell> Cell)> FactorColumns() =>
        grid.Factors.Select((factor, i) => Column(factor.Name, (SweepCell cell) => factor.Cell(cell.LevelNumbers[i])));

    private Table Rows(int most)
    {
        var rows = grid.Measures.SelectMany(measure => cells.Select(cell => new Row(cell, measure)));
        bool isOne = grid.Measures.Length == 1;
        var ofEstimate = EstimateColumns<Row>(
            isOne ? grid.Measures[0].Name : "Estimate", row => row.Estimate, row => row.Cell.Exact(row.Measure));
        Func<Row, Cell> IfKnown(Func<Row, Cell> cell) => row => row.Estimate.IsKnown ? cell(row) : Cell.Empty;
        (string, Func<Row, Cell>)[] all =
        [
            ("Measure", row => isOne ? "" : row.Measure.Name),
            .. FactorColumns().Select(column => Column(column.Header, (Row row) => column.Cell(row.Cell))),
            (ofEstimate[0].Header, row => row.Cell.ValueCell(row.Measure)),
            .. ofEstimate.Skip(1).Select(column => Column(column.Header, IfKnown(column.Cell))),
        ];
        return Table.Of(rows.Take(most), all);
    }

    private sealed record Row(SweepCell Cell, Measure Measure)
    {
        public Estimate Estimate => Cell[Measure];
    }
}
