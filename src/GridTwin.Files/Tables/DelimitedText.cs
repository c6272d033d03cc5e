using CsvHelper;

namespace GridTwin.Files;

/// <summary>Splits text into rows and cells, at the separator that its first lines show.</summary>
internal static class DelimitedText
{
    // The comma is tried last, since it is also a decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>Every row that is neither blank nor a comment, with its cells trimmed.</summary>
    public static (char Separator, List<TableRow> Rows) Split(TextFile file)
    {
        if (file.Content.AsSpan().Count('\n') > InputLimits.MaxRows)
        {
            throw new InputException(
                file.At(InputLimits.MaxRows),
                $"The file has more than {InputLimits.MaxRows:N0} rows.",
                "Cut it down to the period that you need."
            );
        }

        var separator = DetectSeparator(file.Content);
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = separator != '\t',
        };
        using var reader = CsvReader.FromText(file.Content, options);
        var rows = new List<TableRow>();
        while (reader.Read())
        {
            var row = ReadRow(reader, file);
            if (HasContent(row))
                rows.Add(row);
        }

        return (separator, rows);
    }

    private static TableRow ReadRow(CsvReader reader, TextFile file)
    {
        var line = (int)reader.LineNumber;
        if (reader.FieldCount > InputLimits.MaxColumns)
        {
            throw new InputException(
                file.At(line),
                $"The row has more than {InputLimits.MaxColumns:N0} cells.",
                "Check the line breaks, or leave out the columns that you do not need."
            );
        }

        var cells = new string[reader.FieldCount];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = reader.GetString(column).Trim();

        var hasOpenQuote = reader.RawRecord.Contains((byte)'\n') && reader.RawRecord.Count((byte)'"') % 2 == 1;
        if (hasOpenQuote)
        {
            throw new InputException(
                file.At(line),
                "A quote opens here and is never closed.",
                "Close or remove the quote."
            );
        }

        return new TableRow(line, cells);
    }

    private static bool HasContent(TableRow row)
    {
        var isComment = row[0].StartsWith('#') && row.FilledCells == 1;
        var isSeparatorHint = row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        return row.FilledCells > 0 && !isComment && !isSeparatorHint;
    }

    private static char DetectSeparator(string content)
    {
        var lines = content
            .Split('\n', Table.SampleRows + 1)
            .Take(Table.SampleRows)
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(WithoutQuotedText)
            .ToList();
        foreach (var separator in Separators)
        {
            if (UsualCount(lines, separator) > 0 && !IsTextInCommaFile(lines, separator))
                return separator;
        }

        return ',';
    }

    private static string WithoutQuotedText(string line) =>
        string.Concat(line.Split('"').Where((_, index) => index % 2 == 0));

    private static int UsualCount(List<string> lines, char separator) =>
        TableLayout.MostCommon(lines.Select(line => line.AsSpan().Count(separator)));

    /// <summary>
    /// Every data row of a comma-separated file may have, say, a semicolon in its text. The header above the first
    /// such row then has as many commas as the row, and no semicolon.
    /// </summary>
    private static bool IsTextInCommaFile(List<string> lines, char separator)
    {
        var first = lines.FindIndex(line => line.Contains(separator, StringComparison.Ordinal));
        var usualCommas = UsualCount(lines, ',');
        if (first <= 0 || usualCommas == 0)
            return false;

        var header = lines[first - 1];
        var row = lines[first];
        var commasAgree = header.AsSpan().Count(',') == usualCommas && row.AsSpan().Count(',') == usualCommas;
        return commasAgree && row.Split(',').Any(cell => WrittenTimestamp.IsTimestamp(cell.Trim()));
    }
}
