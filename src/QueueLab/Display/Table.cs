namespace QueueLab;

internal sealed record Table(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    public string? Caption { get; init; }

    /// <summary>Builds a table column by column. A column with nothing in it is left out.</summary>
    public static Table Of<TRow>(IEnumerable<TRow> rows, params (string Header, Func<TRow, Cell> Cell)[] columns)
    {
        var cells = rows.Select(row => columns.Select(column => column.Cell(row)).ToArray()).ToArray();
        var kept = Enumerable.Range(0, columns.Length).Where(i => cells.Any(row => row[i].Text.Length > 0)).ToArray();
        return new([.. kept.Select(i => columns[i].Header)], [.. cells.Select(row => kept.Select(i => row[i]).ToArray())]);
    }

    /// <summary>The same for a long list, whose cells are made only as they are read.</summary>
    public static Table Over<TRow>(IReadOnlyList<TRow> rows, params (string Header, Func<TRow, Cell> Cell)[] columns)
    {
        var kept = columns.Where(column => rows.Any(row => column.Cell(row).Text.Length > 0)).ToArray();
        var cells = new MappedList<TRow, IReadOnlyList<Cell>>(rows, row => [.. kept.Select(column => column.Cell(row))]);
        return new([.. kept.Select(column => column.Header)], cells);
    }

    /// <summary>Whether a column holds numbers, and so aligns to the right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row[column].Number is not null);
}

/// <summary>The text to show and, for a number, its unrounded value.</summary>
internal readonly record struct Cell(string Text, double? Number = null)
{
    public static Cell Empty => new("");

    public static implicit operator Cell(string text) => new(text);

    public static Cell Of(double? number) => number is { } value ? new(Digits.Of(value), value) : Empty;

    /// <summary>For a column of values that span a range: each to the same place, fine enough to tell them apart.</summary>
    public static Cell Across(double number, double range) => new(Digits.Within(number, range / 100), number);

    public static Cell Count(long count) => new(Digits.Count(count), count);

    /// <summary>A chance, which is never shown as 0 or 100%.</summary>
    public static Cell Certainty(double chance) => chance switch
    {
        > 0.999 => new("over 99.9%", chance),
        < 0.001 => new("under 0.1%", chance),
        _ => Share(chance),
    };

    public static Cell Share(double share) => new(Digits.Fixed(100 * share, 1) + "%", share);
}
