namespace QueueLab;

/// <summary>Renders a view as aligned text.</summary>
internal static class PlainText
{
    public static string Render(View view)
    {
        List<IEnumerable<string>> paragraphs = [[OneLine(view.Title)], .. view.Tables.Select(Lines)];
        if (view.Facts.Count > 0)
        {
            int width = view.Facts.Max(fact => OneLine(fact.Label).Length);
            paragraphs.Add(view.Facts.Select(fact => $"{OneLine(fact.Label).PadRight(width)}  {OneLine(fact.Text)}"));
        }

        if (view.Warnings.Count > 0)
        {
            paragraphs.Add(view.Warnings.Select(warning => $"Warning: {OneLine(warning)}"));
        }

        return string.Join("\n\n", paragraphs.Select(lines => string.Join('\n', lines)));
    }

    /// <summary>A line break or an escape code in a user's name would tear a table or drive the terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static IEnumerable<string> Lines(Table table)
    {
        string[][] rows = [[.. table.Headers.Select(OneLine)], .. table.Rows.Select(row => row.Select(cell => OneLine(cell.Text)).ToArray())];
        int[] widths = [.. table.Headers.Select((_, i) => rows.Max(row => row[i].Length))];

        string Line(IEnumerable<string> cells) =>
            string.Join("  ", cells.Select((text, i) => table.IsNumeric(i) ? text.PadLeft(widths[i]) : text.PadRight(widths[i]))).TrimEnd();

        string[] caption = table.Caption is null ? [] : [OneLine(table.Caption)];
        return [.. caption, Line(rows[0]), Line(widths.Select(width => new string('-', width))), .. rows.Skip(1).Select(Line)];
    }
}
