using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Reads one column's numbers, with the decimal mark that the column as a whole shows.</summary>
internal sealed partial class NumberColumn(Table table, int column, TableFormat format)
{
    private static readonly HashSet<string> MissingMarks = new(
        ["", "-", "--", "na", "n/a", "#n/a", "n/e", "nan", "null", "none"],
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly System.Buffers.SearchValues<char> Plain = System.Buffers.SearchValues.Create("0123456789.");
    private readonly char _mark = format.DecimalMark ?? DetectMark(table, column, format);

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public static bool LooksNumeric(string cell) => WithPoint().IsMatch(Tidy(cell)) || WithComma().IsMatch(Tidy(cell));

    /// <summary>Null for a cell marked as missing. NaN, with the problem recorded, for one that is not a number.</summary>
    public double? Read(TableRow row, ProblemList problems)
    {
        if (IsMissing(row[column]))
            return null;

        if (
            _mark == '.'
            && !row[column].AsSpan().ContainsAnyExcept(Plain)
            && double.TryParse(row[column], CultureInfo.InvariantCulture, out var plain)
            && plain <= 1e12
        )
        {
            return plain;
        }

        var text = Tidy(row[column]);
        if ((_mark == '.' ? WithPoint() : WithComma()).IsMatch(text))
        {
            var value = double.Parse(
                text.Replace(_mark == '.' ? "," : ".", "", StringComparison.Ordinal).Replace(',', '.'),
                CultureInfo.InvariantCulture
            );
            if (Math.Abs(value) <= 1e12)
                return value;
        }

        problems.Error(
            table.At(row),
            $"{Spelling.Quote(row[column])} in column {Spelling.Quote(table.Header[column])} is not a usable number.",
            $"Write a plain number with '{_mark}' as its decimal mark."
        );
        return double.NaN;
    }

    private static string Tidy(string cell) => Grouping().Replace(cell, "").Replace('−', '-').TrimStart('\'');

    private static char DetectMark(Table table, int column, TableFormat format)
    {
        static char? Shown(string cell) =>
            (WithPoint().IsMatch(cell), WithComma().IsMatch(cell)) switch
            {
                (true, false) => '.',
                (false, true) => ',',
                _ => null,
            };

        var marked = table.Rows.Where(row => row[column].AsSpan().ContainsAny('.', ',') && LooksNumeric(row[column]));
        if (marked.FirstOrDefault() is not { } first)
            return '.';

        // Where the column holds only the likes of 1.234, its neighbours may tell.
        var cells = marked.Select(row => row[column]).Concat(table.Rows.Take(200).SelectMany(row => row.Cells));
        if (cells.Select(cell => Shown(Tidy(cell))).FirstOrDefault(mark => mark is not null) is { } shown)
            return shown;
        if (table.Separator != ';' && first[column].Contains('.', StringComparison.Ordinal))
            return '.';
        throw new InputException(
            table.At(first),
            $"In {Spelling.Quote(first[column])} the mark could be a decimal mark or group thousands.",
            format.Choose("decimal", "point", "comma")
        );
    }

    [GeneratedRegex(
        @"^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?$"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,[0-9]*)?|,[0-9]+)(?:[eE][+-]?[0-9]{1,3})?$"
    )]
    private static partial Regex WithComma();

    [GeneratedRegex(@"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex Grouping();
}
