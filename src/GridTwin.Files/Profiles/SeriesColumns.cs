using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Tells which columns of a table hold a series, and in what unit.</summary>
internal static partial class SeriesColumns
{
    /// <summary>Null for a table without times.</summary>
    public static int[]? FindTimes(Table table, TableFormat format, Field profile, bool stampsEnd)
    {
        var columns = table.TimeColumns();
        if (columns.Count == 0)
        {
            return TimeColumn.PartsIn(table)
                ?? (
                    table.Columns(column =>
                        SaysTime().IsMatch(table.Header[column]) && TimeColumn.IsCounted(table, column)
                    )
                        is [var counted]
                        ? [counted]
                        : null
                );
        }

        if (columns.Count == 1)
            return [columns[0]];

        // Of a start that is given in two zones, the one that names its zone is the safer.
        var named = columns.FindAll(column => (stampsEnd ? SaysEnd() : SaysStart()).IsMatch(table.Header[column]));
        var zoned = (named.Count > 0 ? named : columns).FindAll(column =>
            Zones.InHeader(table.Header[column]) == DateTimeZone.Utc
        );
        return named.Count == 1 ? [named[0]]
            : zoned.Count == 1 ? [zoned[0]]
            : throw Undecided(table, format, profile, columns, "times", "time_column");
    }

    public static bool NamesAnEnd(string header) => SaysEnd().IsMatch(header) && !SaysStart().IsMatch(header);

    /// <summary>Among several columns of numbers, the only one in a unit of the wanted quantity is it.</summary>
    public static int FindValues(
        Table table,
        TableFormat format,
        TimeColumn? times,
        Field profile,
        IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var columns = table.Columns(column =>
            table.Header[column].Length > 0
            && times?.Uses(column) != true
            && table.Mostly(column, NumberColumn.LooksNumeric)
        );
        var publisher = MarketFormat.Of(table);
        Func<int, bool>[] narrowings =
        [
            column => !SaysOtherQuantity().IsMatch(table.Header[column]),
            column =>
                wanted.Any(dimension =>
                    (
                        publisher?.UnitOf(table.Header[column]) is { } unit
                            ? dimension.Parse(unit)
                            : dimension.InHeader(table.Header[column])
                    )
                        is not null
                ),
            column => publisher?.UnitOf(table.Header[column]) is { } unit && wanted[0].Parse(unit) is not null,
        ];
        var left = narrowings.Aggregate(columns, (kept, narrowing) =>
            kept.FindAll(column => narrowing(column)) is [_, ..] fewer ? fewer : kept
        );
        return left.Count == 1 ? left[0] : throw Undecided(table, format, profile, left, "numbers", "column");
    }

    /// <summary>By the publisher, the header, a column of units, or a title.</summary>
    public static Unit? UnitOf(Table table, int column, PhysicalDimension dimension)
    {
        if (MarketFormat.Of(table)?.UnitOf(table.Header[column]) is { } known)
            return dimension.Parse(known);
        var inCells =
            table.Columns(other => SaysUnit().IsMatch(table.Header[other])) is [var units]
            && table.Rows.Select(row => row[units]).Distinct().Take(2).ToList() is [var only]
                ? dimension.Parse(only)
                : null;
        return dimension.InHeader(table.Header[column])
            ?? inCells
            ?? (
                table
                    .Titles.SelectMany(title => title.Cells)
                    .Where(cell => cell.Length is > 0 and < 200)
                    .Select(dimension.InHeader)
                    .OfType<Unit>()
                    .Distinct()
                    .ToList()
                    is [var inTitle]
                    ? inTitle
                    : null
            );
    }

    /// <summary>How to pick one series out of a long table, given two rows that share a time.</summary>
    public static string HowToFilter(Table table, TableRow one, TableRow other, TableFormat format)
    {
        var differing = table
            .Columns(column =>
                !table.Mostly(column, cell =>
                    NumberColumn.LooksNumeric(cell) || WrittenTimestamp.Parse(cell) is not null
                )
            )
            .Select(column =>
                (
                    Name: table.Header[column],
                    Column: column,
                    Values: table.Rows.Select(row => row[column]).Distinct().Take(7).ToList()
                )
            )
            .Where(column => column.Values.Count > 1)
            .OrderBy(column => one[column.Column] == other[column.Column])
            .Take(6)
            .ToList();
        return $"Remove one, or choose rows with {format.HowToState("where", "{column: value}")}."
            + string.Concat(
                differing.Select(column =>
                    $" {Spelling.Quote(column.Name)} has {string.Join(", ", column.Values.Take(6).Select(Spelling.Quote))}{(column.Values.Count > 6 ? ", …" : "")}."
                )
            );
    }

    private static InputException Undecided(
        Table table,
        TableFormat format,
        Field profile,
        List<int> columns,
        string what,
        string key
    ) =>
        new(
            profile.Place,
            $"{table.File.Name} has {Text.Count(columns.Count, "column")} of {what}.",
            $"Add {format.HowToState(key, "NAME")}, with one of: {string.Join(", ", (columns.Count > 0 ? columns.Select(column => table.Header[column]) : table.Header.Cells).Take(40).Select(Spelling.Quote))}."
        );

    [GeneratedRegex("start|begin|from|von|anfang", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysStart();

    [GeneratedRegex("(?<![a-z])(?i:end|until|bis)|(?<=[a-z])End|ENDTIME|(?i:ending)", RegexOptions.CultureInvariant)]
    private static partial Regex SaysEnd();

    [GeneratedRegex("time|date|epoch|zeit|^ts$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysTime();

    [GeneratedRegex("^(units?|uom|einheit)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SaysUnit();

    [GeneratedRegex(
        "reactive|blind|kvar|(?<![a-z])(id|index)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SaysOtherQuantity();
}
