using System.Buffers;
using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Writes RFC 4180 rows in which users' text stays text when a spreadsheet opens them.</summary>
internal sealed class CsvFile(TextWriter writer)
{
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
        // A spreadsheet would run these as formulas. A leading apostrophe is doubled so that a reader can always take one off.
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..])
            text = "'" + text;
        return Cell(
            text.AsSpan().ContainsAny(NeedsQuotes)
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text
        );
    }

    public CsvFile Time(Instant time) => Cell(Model.Text.Utc(time));

    public CsvFile Number(double? value)
    {
        if (value is not { } number)
            return Cell("");

        // As a decimal it is never written with an exponent.
        Span<char> digits = stackalloc char[40];
        ((decimal)Math.Round(number, 6)).TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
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
