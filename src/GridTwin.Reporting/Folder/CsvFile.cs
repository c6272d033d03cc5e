using System.Buffers;
using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Writes RFC 4180 rows in which users' text stays text when a spreadsheet opens them.</summary>
internal sealed class CsvFile(TextWriter writer)
{
    private const int Places = 6;
    private const long UnitsInOne = 1_000_000;

    // Below this, a double holds all six places.
    private const double LargeNumber = 1e9;
    private const int MaxNumberLength = 40;

    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r;\t");

    // The row so far, with a comma after each cell. A year has millions of cells, too many to write one by one.
    private char[] _row = new char[256];
    private int _length;

    // Rows come in order of time, so most repeat the time before them.
    private (Instant Time, string Text)? _lastTime;
    private (Instant Time, string Text)? _lastExactTime;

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

    /// <inheritdoc cref="Model.Text.Utc"/>
    public CsvFile Time(Instant time)
    {
        if (_lastTime is not { } last || last.Time != time)
            _lastTime = last = (time, Model.Text.Utc(time));
        return Cell(last.Text);
    }

    /// <inheritdoc cref="Model.Text.UtcExact"/>
    public CsvFile ExactTime(Instant time)
    {
        if (_lastExactTime is not { } last || last.Time != time)
            _lastExactTime = last = (time, Model.Text.UtcExact(time));
        return Cell(last.Text);
    }

    /// <summary>Up to six decimals, and never an exponent.</summary>
    public CsvFile Number(double? value)
    {
        if (value is not { } number)
            return Empty(cells: 1);

        Reserve(MaxNumberLength);
        if (Math.Abs(number) < LargeNumber)
            AppendUnits((long)Math.Round(number * UnitsInOne));
        else
            AppendText(((decimal)Math.Round(number, Places)).ToString(CultureInfo.InvariantCulture));
        _row[_length++] = ',';
        return this;
    }

    public CsvFile Empty(int cells)
    {
        Reserve(cells);
        while (cells-- > 0)
            _row[_length++] = ',';
        return this;
    }

    public void EndRow()
    {
        _length = Math.Max(1, _length);
        _row[_length - 1] = '\n';
        writer.Write(_row, 0, _length);
        _length = 0;
    }

    private CsvFile Cell(string text)
    {
        Reserve(text.Length + 1);
        AppendText(text);
        _row[_length++] = ',';
        return this;
    }

    private void AppendText(string text)
    {
        text.CopyTo(0, _row, _length, text.Length);
        _length += text.Length;
    }

    /// <summary>Writes a number from its millionths, without trailing zeros.</summary>
    private void AppendUnits(long units)
    {
        if (units < 0)
            _row[_length++] = '-';

        var whole = Math.Abs(units) / UnitsInOne;
        var fraction = Math.Abs(units) % UnitsInOne;
        var firstDigit = _length++;
        for (var rest = whole / 10; rest > 0; rest /= 10)
            _length++;
        for (var digit = _length - 1; digit >= firstDigit; digit--, whole /= 10)
            _row[digit] = (char)('0' + (whole % 10));

        if (fraction > 0)
            _row[_length++] = '.';
        while (fraction > 0)
        {
            fraction *= 10;
            _row[_length++] = (char)('0' + (fraction / UnitsInOne));
            fraction %= UnitsInOne;
        }
    }

    private void Reserve(int characters)
    {
        if (_length + characters > _row.Length)
            Array.Resize(ref _row, 2 * (_length + characters));
    }
}
