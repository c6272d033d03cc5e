using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Reads one column's numbers, with the decimal mark that the column as a whole shows.</summary>
internal sealed partial class NumberColumn(Table table, int column, TableFormat format)
{
    private const double MaxMagnitude = 1e12;
    private const char UnicodeMinus = '−';

    private static readonly HashSet<string> MissingMarks = new(
        ["", "-", "--", "na", "n/a", "#n/a", "n/e", "nan", "null", "none"],
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly SearchValues<char> DigitsAndPoint = SearchValues.Create("0123456789.");

    private readonly char _decimalMark = format.DecimalMark ?? DetectDecimalMark(table, column, format);

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public static bool LooksNumeric(string cell)
    {
        var text = Normalise(cell);
        return WithDecimalPoint().IsMatch(text) || WithDecimalComma().IsMatch(text);
    }

    /// <summary>Null for a cell marked as missing. NaN, with the problem recorded, for one that is no number.</summary>
    public double? Read(TableRow row, ProblemList problems)
    {
        var cell = row[column];
        if (IsMissing(cell))
            return null;

        var number = ParsePlain(cell) ?? ParseFormatted(cell);
        if (number is { } value && Math.Abs(value) <= MaxMagnitude)
            return value;

        problems.Error(
            table.At(row),
            $"{Spelling.Quote(cell)} in column {Spelling.Quote(table.Header[column])} is not a usable number.",
            $"Write a plain number with '{_decimalMark}' as its decimal mark."
        );
        return double.NaN;
    }

    /// <summary>Most cells hold only digits and a point, and need no regular expression.</summary>
    private double? ParsePlain(string cell)
    {
        var isPlain = _decimalMark == '.' && !cell.AsSpan().ContainsAnyExcept(DigitsAndPoint);
        return isPlain && double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private double? ParseFormatted(string cell)
    {
        var text = Normalise(cell);
        var pattern = _decimalMark == '.' ? WithDecimalPoint() : WithDecimalComma();
        if (!pattern.IsMatch(text))
            return null;

        var thousandsSeparator = _decimalMark == '.' ? "," : ".";
        var invariant = text.Replace(thousandsSeparator, "", StringComparison.Ordinal).Replace(',', '.');
        return double.Parse(invariant, CultureInfo.InvariantCulture);
    }

    /// <summary>Removes spaces and apostrophes between thousands, and a spreadsheet's leading apostrophe.</summary>
    private static string Normalise(string cell) =>
        ThousandsSpacing().Replace(cell, "").Replace(UnicodeMinus, '-').TrimStart('\'');

    private static char DetectDecimalMark(Table table, int column, TableFormat format)
    {
        var rowsWithMark = table.Rows.Where(row =>
            row[column].AsSpan().ContainsAny('.', ',') && LooksNumeric(row[column])
        );
        if (rowsWithMark.FirstOrDefault() is not { } first)
            return '.';

        // If the column holds only numbers like 1.234, which can be read both ways, the other columns may settle it.
        var ownCells = rowsWithMark.Select(row => row[column]);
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
}
