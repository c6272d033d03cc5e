using System.Text;
using CsvHelper;

namespace GridTwin.Files;

/// <summary>Splits text into rows and cells, at the separator that its first lines show.</summary>
internal static class DelimitedText
{
    private const int SampleCharacters = 1 << 20;
    private const int MaxAscii = 0x7F;
    private const char ByteOrderMark = '\uFEFF';

    // The comma is tried last, since it is also a decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>Every row that is neither blank nor a comment, with its cells trimmed.</summary>
    public static (char Separator, TableRows Rows) Split(TextFile file)
    {
        if (file.LineCount > InputLimits.MaxRows + 1)
            throw RowStore.TooManyRows(file.At(InputLimits.MaxRows));

        var separator = DetectSeparator(file.ReadStart(SampleCharacters));
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = separator != '\t',
            MaxRecordSize = (int)InputLimits.MaxBytes,
        };
        using var reader = CsvReader.Create(file.OpenText(), options);
        var store = new RowStore(file, expectedRows: file.LineCount);
        while (reader.Read())
            ReadRow(reader, file, store);
        return (separator, new TableRows(store));
    }

    private static void ReadRow(CsvReader reader, TextFile file, RowStore store)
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

        var hasOpenQuote = reader.RawRecord.ContainsAny("\r\n"u8) && reader.RawRecord.Count((byte)'"') % 2 == 1;
        if (hasOpenQuote)
        {
            throw new InputException(
                file.At(line),
                "A quote opens here and is never closed.",
                "Close or remove the quote."
            );
        }

        var filledCells = 0;
        for (var column = 0; column < reader.FieldCount; column++)
        {
            var cell = Trim(reader.GetSpan(column));
            store.AddCell(cell);
            filledCells += cell.IsEmpty ? 0 : 1;
        }

        if (filledCells == 0 || IsRemark(Trim(reader.GetSpan(0)), filledCells))
            store.DropRow();
        else
            store.EndRow(line);
    }

    private static bool IsRemark(ReadOnlySpan<byte> firstCell, int filledCells)
    {
        var isComment = firstCell.StartsWith((byte)'#') && filledCells == 1;
        var isSeparatorHint = firstCell is [_, _, _, (byte)'=', ..] && Ascii.EqualsIgnoreCase(firstCell[..3], "sep"u8);
        return isComment || isSeparatorHint;
    }

    /// <summary>Removes white space and control characters, and the byte order mark of a file joined on.</summary>
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        var start = cell.IndexOfAnyExceptInRange((byte)0, (byte)' ');
        if (start < 0)
            return [];
        var trimmed = cell[start..(cell.LastIndexOfAnyExceptInRange((byte)0, (byte)' ') + 1)];
        if (trimmed[0] <= MaxAscii && trimmed[^1] <= MaxAscii)
            return trimmed;

        var text = Encoding.UTF8.GetString(trimmed);
        if (text.StartsWith(ByteOrderMark))
            text = text.Trim(ByteOrderMark, '"');
        return Encoding.UTF8.GetBytes(text.Trim());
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
