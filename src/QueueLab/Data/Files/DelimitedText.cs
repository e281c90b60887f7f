using CsvHelper;

namespace QueueLab;

/// <summary>Reads CSV, TSV and blank-separated text.</summary>
internal static class DelimitedText
{
    private const int SampleLetters = 1 << 20;
    private const int RowBytes = 64 * DataLimits.CellBytes;

    public static Sheet Read(Stream stream, DataOptions options)
    {
        var encoding = TextEncoding.Detect(stream, options.Encoding);
        using var start = TextEncoding.FromStart(stream, encoding);
        char[] letters = new char[Math.Min(stream.Length, SampleLetters)];
        string sample = new(letters, 0, start.ReadBlock(letters));
        if (sample.Count(letter => letter < ' ' && !char.IsWhiteSpace(letter)) > 2 + sample.Length / 20)
        {
            throw new InvalidDataException("It is neither text nor an xlsx workbook. Unpack it, or save it as CSV or xlsx.");
        }

        char separator = options.Separator ?? Separators.Declared(sample) ?? Separators.Detect(candidate => Sample(sample, candidate), options);
        using var text = TextEncoding.FromStart(stream, encoding);
        using var reader = CsvReader.Create(text, Dialect(separator) with { OnMalformedRecord = RefuseRunaway, MaxRecordSize = RowBytes });
        try
        {
            return Fill(new(), reader, separator, int.MaxValue).Finish($"{Separators.Name(separator)}, {TextEncoding.Name(encoding)}", separator);
        }
        catch (CsvFormatException error)
        {
            throw new InvalidDataException("A row runs past 64 MB, and the limit for a cell is 1 MB. Look for a quotation mark left open.", error);
        }
    }

    private static Sheet Sample(string sample, char separator)
    {
        using var reader = CsvReader.FromText(sample, Dialect(separator));
        return Fill(new(isSample: true), reader, separator, Heading.SampleRows).Finish(separator: separator);
    }

    private static CsvReaderOptions Dialect(char separator) =>
        new() { Separator = separator, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = separator != ' ' };

    private static Sheet.Builder Fill(Sheet.Builder sheet, CsvReader reader, char separator, int mostRows)
    {
        while (sheet.Count < mostRows && reader.Read())
        {
            var row = reader.Current;
            if (row.RawRecord.StartsWith("```"u8) || (reader.LineNumber == 1 && row.RawRecord.StartsWith("sep="u8)))
            {
                continue;
            }

            sheet.StartRow(reader.LineNumber);
            bool hasQuotes = separator == ' ' && row.RawRecord.Contains((byte)'"');
            for (int i = 0; i < row.FieldCount; i++)
            {
                if (separator != ' ' || (hasQuotes && row.GetSpan(i).Contains((byte)'\t')))
                {
                    sheet.Add(row.GetSpan(i));
                }
                else if (i > 0 || !row.GetSpan(i).SequenceEqual("#"u8))
                {
                    AddWords(sheet, row.GetSpan(i));
                }
            }

            sheet.EndRow();
        }

        return sheet;
    }

    private static void AddWords(Sheet.Builder sheet, ReadOnlySpan<byte> field)
    {
        foreach (var word in field.Split((byte)'\t'))
        {
            if (!field[word].IsEmpty)
            {
                sheet.Add(field[word]);
            }
        }
    }

    // A stray quotation mark is only text, unless it swallows the rows after it.
    private static void RefuseRunaway(CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.AsSpan().ContainsAny('\r', '\n'))
        {
            throw new InvalidDataException($"Row {record.LineNumber} opens a quotation mark and does not close it. Close it or remove it.");
        }
    }
}
