using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Reads one column's numbers, with the decimal mark that the column as a whole shows.</summary>
internal sealed partial class NumberColumn(Table table, int column, TableFormat format)
{
    private const double MaxMagnitude = 1e12;
    private const char UnicodeMinus = '−';
    private const int MaxPlainLength = 32;

    // A later cell that does not fit the decimal mark is reported when it is read.
    private const int MaxRowsExamined = 10_000;

    private static readonly string[] MissingMarks = ["", "-", "--", "na", "n/a", "#n/a", "n/e", "nan", "null", "none"];

    private readonly char _decimalMark = format.DecimalMark ?? DetectDecimalMark(table, column, format);

    public static IReadOnlyList<char> DecimalMarks { get; } = ['.', ','];

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        if (cell is [.., >= (byte)'0' and <= (byte)'9'])
            return false;
        foreach (var mark in MissingMarks)
        {
            if (Ascii.EqualsIgnoreCase(cell, mark))
                return true;
        }

        return false;
    }

    public static bool LooksNumeric(string cell)
    {
        var text = Normalise(cell);
        return WithDecimalPoint().IsMatch(text) || WithDecimalComma().IsMatch(text);
    }

    /// <summary>The symbol or code of an amount of money, such as <c>€82.16</c>. Null for any other cell.</summary>
    public static string? CurrencyIn(string cell)
    {
        var match = CurrencyAffix().Match(cell);
        return match.Success && Currencies.Find(match.Groups["money"].Value) is { } currency ? currency : null;
    }

    /// <summary>The sum of a column with this decimal mark. NaN if a cell is neither missing nor a number.</summary>
    public static double Sum(IEnumerable<TableRow> rows, int column, char decimalMark) =>
        rows.Sum(row => IsMissing(row.Utf8(column)) ? 0 : Parse(row.Utf8(column), decimalMark) ?? double.NaN);

    /// <summary>Null for a cell marked as missing. NaN, with the problem recorded, for one that is no number.</summary>
    public double? Read(TableRow row, ProblemList problems)
    {
        var cell = row.Utf8(column);
        if (IsMissing(cell))
            return null;
        if (Parse(cell, _decimalMark) is { } value && Math.Abs(value) <= MaxMagnitude)
            return value;

        problems.Error(
            table.At(row),
            $"{Spelling.Quote(row[column])} in column {Spelling.Quote(table.Header[column])} is not a usable number.",
            $"Write a plain number with '{_decimalMark}' as its decimal mark."
        );
        return double.NaN;
    }

    /// <summary>Each row's number, or NaN where <see cref="Read"/> has more to say. Any thread may call this.</summary>
    public double[] ReadUsable()
    {
        var values = new double[table.Rows.Count];
        for (var row = 0; row < values.Length; row++)
        {
            var value = ParsePlain(table.Rows[row].Utf8(column), _decimalMark) ?? double.NaN;
            values[row] = Math.Abs(value) <= MaxMagnitude ? value : double.NaN;
        }

        return values;
    }

    private static double? Parse(ReadOnlySpan<byte> cell, char decimalMark) =>
        ParsePlain(cell, decimalMark) ?? ParseFormatted(Encoding.UTF8.GetString(cell), decimalMark);

    /// <summary>Most cells hold only a sign, digits and the decimal mark, and need no regular expression.</summary>
    private static double? ParsePlain(ReadOnlySpan<byte> cell, char decimalMark)
    {
        if (cell.Length > MaxPlainLength || (decimalMark != '.' && cell.Contains((byte)'.')))
            return null;

        Span<byte> withPoint = stackalloc byte[cell.Length];
        cell.Replace(withPoint, (byte)decimalMark, (byte)'.');
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        var isNumber = double.TryParse(withPoint, Plain, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    private static double? ParseFormatted(string cell, char decimalMark)
    {
        var text = Normalise(cell);
        var pattern = decimalMark == '.' ? WithDecimalPoint() : WithDecimalComma();
        if (!pattern.IsMatch(text))
            return null;

        var thousandsSeparator = decimalMark == '.' ? "," : ".";
        var invariant = text.Replace(thousandsSeparator, "", StringComparison.Ordinal).Replace(',', '.');
        return double.Parse(invariant, CultureInfo.InvariantCulture);
    }

    /// <summary>Removes a currency, the spacing between thousands, and a spreadsheet's leading apostrophe.</summary>
    private static string Normalise(string cell)
    {
        var text = cell.Replace(UnicodeMinus, '-').TrimStart('\'');
        var number = CurrencyIn(text) is null ? text : CurrencyAffix().Replace(text, "", count: 1);
        return ThousandsSpacing().Replace(number, "");
    }

    private static char DetectDecimalMark(Table table, int column, TableFormat format)
    {
        var rowsWithMark = table.Rows.Where(row => row.Utf8(column).ContainsAny(".,"u8));
        if (rowsWithMark.FirstOrDefault(row => LooksNumeric(row[column])) is not { } first)
            return '.';

        // If the column holds only numbers like 1.234, which can be read both ways, the other columns may settle it.
        var ownCells = rowsWithMark.Take(MaxRowsExamined).Select(row => row[column]);
        var otherCells = table.Rows.Take(Table.SampleRows).SelectMany(row => row.Cells);
        foreach (var cell in ownCells.Concat(otherCells))
        {
            if (UnambiguousMark(Normalise(cell)) is { } mark)
                return mark;
        }

        if (table.Separator != ';' && first[column].Contains('.', StringComparison.Ordinal))
            return '.';
        throw new InputException(
            table.At(first),
            $"In {Spelling.Quote(first[column])} "
                + "the point or comma could be a decimal mark or a thousands separator.",
            format.AskToChoose("decimal", "point", "comma")
        );
    }

    private static char? UnambiguousMark(string text)
    {
        var fitsPoint = WithDecimalPoint().IsMatch(text);
        var fitsComma = WithDecimalComma().IsMatch(text);
        if (fitsPoint == fitsComma)
            return null;
        return fitsPoint ? '.' : ',';
    }

    [GeneratedRegex(
        @"^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?$"
    )]
    private static partial Regex WithDecimalPoint();

    [GeneratedRegex(
        @"^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,[0-9]*)?|,[0-9]+)(?:[eE][+-]?[0-9]{1,3})?$"
    )]
    private static partial Regex WithDecimalComma();

    [GeneratedRegex(@"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex ThousandsSpacing();

    [GeneratedRegex(
        @"(?<=^[+-]?\s?)(?:(?<money>[$€£¥])\s?|(?<money>[A-Z]{3})\s)(?=[+-]?[0-9])"
            + @"|(?<=[0-9])(?:\s?(?<money>[$€£¥])|\s(?<money>[A-Z]{3}))$"
    )]
    private static partial Regex CurrencyAffix();
}
