using System.Text;

namespace QueueLab;

/// <summary>A table to query with LINQ, or to write as CSV, Markdown or LaTeX. What it writes is the same in every culture.</summary>
public sealed class ResultTable : Displayable
{
    private const int MostRowsShown = 100;

    private readonly View source;
    private readonly Table table;

    internal ResultTable(View source, Table table)
    {
        // A user's parameter may be named like one of the library's columns.
        var taken = new HashSet<string>();
        string Unique(string name) => Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name} ({Digits.Count(n)})").First(taken.Add);
        (this.source, this.table) = (source, table with { Headers = [.. table.Headers.Select(Unique)] });
        Rows = new MappedList<IReadOnlyList<Cell>, ResultRow>(table.Rows, cells => new(Columns, cells));
    }

    /// <summary>What the table is of.</summary>
    public string Title => table.Caption is null ? source.Title : $"{source.Title.TrimEnd('.')}. {table.Caption}";

    /// <summary>The columns' names, which all differ.</summary>
    public IReadOnlyList<string> Columns => table.Headers;

    /// <summary>The rows, without the header.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>
    /// Gives a header and the rows, with commas between fields and numbers unrounded.
    /// Text that a spreadsheet would run as a formula gets an apostrophe before it.
    /// </summary>
    public string ToCsv() => string.Concat(CsvText.Lines(table));

    /// <summary>Gives the title, the table with its numbers rounded as they are shown, and any warnings.</summary>
    public string ToMarkdown() => MarkdownText.Render(Title, table, source.Warnings);

    /// <summary>
    /// Gives a <c>table</c> environment that needs no package, with numbers rounded as they are shown, and any warnings as comments.
    /// </summary>
    public string ToLatex() => LatexText.Render(Title, table, source.Warnings);

    /// <summary>
    /// Writes <see cref="ToCsv"/> as UTF-8, and makes the folder if need be. An old file is replaced, or left whole if the save fails.
    /// </summary>
    /// <param name="path">The file, such as <c>curve.csv</c>.</param>
    /// <exception cref="ArgumentException">The path is blank or names a folder.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void SaveCsv(string path)
    {
        // Excel garbles other letters without a byte-order mark, but some programs trip over one.
        var lines = CsvText.Lines(table);
        WholeFile.Write(path, lines.All(line => Ascii.IsValid(line)) ? lines : lines.Prepend("\uFEFF"));
    }

    internal override IEnumerable<Table> WholeTables(View view) => [table];

    internal override View Describe() => source with
    {
        Tables = [table with { Rows = [.. table.Rows.Take(MostRowsShown)] }],
        Facts = Rows.Count > MostRowsShown ? [new("Rows", $"{Digits.Count(Rows.Count)}, of which the first {MostRowsShown} are shown")] : [],
    };
}
