namespace QueueLab;

/// <summary>Finds the separator by trying each. Counting them would not do, since commas and blanks also stand inside numbers and dates.</summary>
internal static class Separators
{
    /// <summary>Stands for a file of one column.</summary>
    private const char None = '\u001f';

    public static string Name(char separator) => separator switch
    {
        None => "one column",
        ' ' => "separated by blanks",
        '\t' => "separated by tabs",
        ',' => "separated by commas",
        ';' => "separated by semicolons",
        _ => $"separated by {separator}",
    };

    /// <summary>Excel's convention: a first line such as <c>sep=;</c>.</summary>
    public static char? Declared(string text) =>
        text is ['s', 'e', 'p', '=', (> ' ' and <= '~' and not '"') or '\t', '\r' or '\n', ..] ? text[4] : null;

    public static char Detect(Func<char, Sheet> cut, DataOptions options)
    {
        char[] preferred = options.DecimalMark == ',' ? ['\t', ';', '|', None, ',', ' '] : ['\t', ';', '|', ',', None, ' '];
        var trials = preferred.Select(separator => Trial.Of(cut(separator), options))
            .Where(trial => trial.Separator == None || trial.Splits)
            .OrderByDescending(trial => trial.Score)
            .ToArray();
        var (best, whole) = (trials[0], trials.First(trial => trial.Separator == None));
        var rival = trials.FirstOrDefault(trial => trial.Separator is ',' or ' ' && trial.Score == best.Score);
        if (rival is { HasHeader: false } && whole.Score == best.Score && options.DecimalMark is null
            && whole.Sheet.Rows.Where(row => row.Text(0).Contains(rival.Separator) && NumberText.IsNumber(row[0])).ToArray() is [var row, ..])
        {
            throw new InvalidDataException(
                $"Row {row.Number}, {row.Quote()}, could be one number or several. Set DataOptions.Separator to '{rival.Separator}' for several, " +
                "or DataOptions.DecimalMark for one.");
        }

        return best.Separator;
    }

    /// <summary>The right separator leaves the most digits in cells that read as numbers or times, and that have a name above them.</summary>
    private sealed record Trial(Sheet Sheet, bool HasHeader, bool Splits, (int NamedDigits, int Digits, int SplitRows) Score)
    {
        public char Separator => Sheet.Separator!.Value;

        public static Trial Of(Sheet sheet, DataOptions options)
        {
            static int Digits(Sheet.Row row, int width) =>
                Enumerable.Range(0, Math.Min(row.Width, width)).Where(i => CellText.IsValue(row[i])).Sum(i => row.Text(i).Count(char.IsDigit));

            var heading = Heading.Find(sheet, options.HeaderRow);
            var body = sheet.Rows.Skip(heading.Body).SkipWhile(row => Digits(row, row.Width) == 0).ToArray();
            int above = sheet.Count - body.Length - 1, split = sheet.Rows.Count(row => row.Width > 1);
            int named = above >= 0 && sheet[above].Number + 1 == body.Select(row => row.Number).FirstOrDefault() ? sheet[above].Width : int.MaxValue;

            // With words alone, the most rows cut decide; but blanks would cut any prose.
            int cut = body.Length > 0 || sheet.Separator == ' ' ? 0 : split;
            var score = (body.Sum(row => Digits(row, named)), body.Sum(row => Digits(row, row.Width)), cut);
            return new(sheet, heading.Names is not null, split > 1 || (split == 1 && sheet[Math.Max(above, 0)].Width > 1), score);
        }
    }
}
