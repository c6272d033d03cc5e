using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace GridTwin.Files;

/// <summary>Converts one sheet of an XLS or XLSX workbook to CSV, with a line for each of its rows.</summary>
internal static class WorkbookReader
{
    // A time without a date comes with the workbook's epoch as its date, which is 1904 at the latest.
    private const int FirstRealYear = 1905;

    // A workbook stores a time as a fraction of a day, which is rarely a whole second. Adding this rounds it.
    private static readonly TimeSpan HalfSecond = TimeSpan.FromMilliseconds(500);

    /// <summary>The sheet may be left unnamed if only one has data.</summary>
    public static byte[] ToCsv(byte[] bytes, string path, SourceLocation namedAt, string? sheet)
    {
        // The library asks for a legacy code page whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration = new ExcelReaderConfiguration { FallbackEncoding = TextSurvey.Windows1252 };
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes), configuration);

        var chosenSheet = ChooseSheet(SheetsWithData(reader), sheet, path, namedAt);
        reader.Reset();
        while (reader.Name != chosenSheet)
            reader.NextResult();

        var cellCount = (long)reader.RowCount * reader.FieldCount;
        if (cellCount > Table.MaxCells)
            throw ArchiveExtractor.TooLarge(path, namedAt);

        var csv = new StringBuilder();
        while (reader.Read())
        {
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => FormatCell(reader.GetValue(column)));
            csv.AppendJoin(',', cells).Append('\n');
            if (csv.Length > InputLimits.MaxBytes)
                throw ArchiveExtractor.TooLarge(path, namedAt);
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private static List<string> SheetsWithData(IExcelDataReader reader)
    {
        var names = new List<string>();
        do
        {
            if (reader.RowCount > 0)
                names.Add(reader.Name);
        } while (reader.NextResult());

        return names;
    }

    private static string ChooseSheet(List<string> sheets, string? wanted, string path, SourceLocation namedAt)
    {
        if (wanted is null && sheets is [{ } only])
            return only;
        if (sheets.Find(name => string.Equals(name, wanted, StringComparison.OrdinalIgnoreCase)) is { } match)
            return match;

        var cause = wanted is null
            ? $"{path} has {Text.Count(sheets.Count, "sheet")} with data."
            : $"{path} has no sheet {Spelling.Quote(wanted)} with data.";
        var names = string.Join(", ", sheets.Select(Spelling.Quote));
        var fix =
            sheets.Count == 0
                ? "Check that this is the right file."
                : $"Add 'sheet:' beside 'file' (or --sheet), with one of: {names}.";
        throw new InputException(namedAt, cause, fix);
    }

    private static string FormatCell(object? value) =>
        value switch
        {
            null => "",
            DateTime time => FormatTime(time),
            TimeSpan span => FormatSpan(span),
            string text => Quote(text),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string FormatTime(DateTime time)
    {
        var format = time.Year < FirstRealYear ? "HH:mm:ss" : "yyyy-MM-dd HH:mm:ss";
        return (time + HalfSecond).ToString(format, CultureInfo.InvariantCulture);
    }

    private static string FormatSpan(TimeSpan span)
    {
        var rounded = span + HalfSecond;
        return FormattableString.Invariant($"{(int)rounded.TotalHours:00}:{rounded.Minutes:00}:{rounded.Seconds:00}");
    }

    private static string Quote(string text)
    {
        var escaped = text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}
