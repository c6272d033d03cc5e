using System.Buffers;
using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Writes RFC 4180 rows in which users' text stays text when a spreadsheet opens them.</summary>
internal sealed class CsvFile(TextWriter writer)
{
    private const int Places = 6;
    private const int MaxNumberLength = 40;

    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r;\t");
    private bool _rowHasCells;

    public CsvFile Header(IEnumerable<string> names)
    {
        foreach (var name in names)
            Text(name);
        EndRow();
        return this;
    }

    public CsvFile Text(string text)
    {
        // An apostrophe keeps a spreadsheet from running the text as a formula. Text that starts with an apostrophe
        // gets one too, so that a reader can always take one off.
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..])
            text = "'" + text;
        if (text.AsSpan().ContainsAny(NeedsQuotes))
            text = '"' + text.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
        return Cell(text);
    }

    public CsvFile Time(Instant time) => Cell(Model.Text.Utc(time));

    public CsvFile Number(double? value)
    {
        if (value is not { } number)
            return Cell("");

        // A decimal, unlike a double, is never written with an exponent.
        var rounded = (decimal)Math.Round(number, Places);
        Span<char> digits = stackalloc char[MaxNumberLength];
        rounded.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        return Cell(digits[..length]);
    }

    public void EndRow()
    {
        writer.Write('\n');
        _rowHasCells = false;
    }

    private CsvFile Cell(ReadOnlySpan<char> text)
    {
        if (_rowHasCells)
            writer.Write(',');
        writer.Write(text);
        _rowHasCells = true;
        return this;
    }
}
