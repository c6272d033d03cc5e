using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Works out which columns of a table hold a series' times and values, and in what unit.</summary>
internal static partial class SeriesColumns
{
    private const int MaxTitleLength = 199;
    private const int MaxColumnsListed = 40;
    private const int MaxFilterColumnsListed = 6;
    private const int MaxFilterValuesListed = 6;

    /// <summary>Null for a table without times.</summary>
    public static int[]? FindTimes(Table table, TableFormat format, Field profile, bool timesMarkEnd)
    {
        var columns = table.TimeColumns();
        if (columns.Count == 0)
            return SplitTimestamps.FindParts(table) ?? FindSerialTimes(table);
        if (columns is [var only])
            return [only];

        var wantedHeader = timesMarkEnd ? EndHeader() : StartHeader();
        var named = columns.FindAll(column => wantedHeader.IsMatch(table.Header[column]));
        if (named is [var onlyNamed])
            return [onlyNamed];

        // If a time is given in two zones, the one in UTC is the safer.
        var candidates = named.Count > 0 ? named : columns;
        var inUtc = candidates.FindAll(column => Zones.InHeader(table.Header[column]) == DateTimeZone.Utc);
        if (inUtc is [var onlyInUtc])
            return [onlyInUtc];
        throw CannotChoose(table, format, profile, columns, content: "times", key: "time_column");
    }

    public static bool NamesAnEnd(string header) => EndHeader().IsMatch(header) && !StartHeader().IsMatch(header);

    /// <summary>Narrows the columns of numbers down by their names and units, until one is left.</summary>
    public static int FindValues(
        Table table,
        TableFormat format,
        TimeColumn? times,
        Field profile,
        IReadOnlyList<PhysicalDimension> wanted
    )
    {
        var market = MarketFormat.Of(table);

        bool HoldsValues(int column) =>
            table.IsNamed(column)
            && times?.Uses(column) != true
            && table.MostCellsMatch(column, NumberColumn.LooksNumeric);

        bool HasWantedUnit(string header) =>
            market?.UnitOf(header) is { } unit
                ? wanted.Any(dimension => dimension.Parse(unit) is not null)
                : wanted.Any(dimension => dimension.InHeader(header) is not null);

        bool HasLikeliestMarketUnit(string header) =>
            market?.UnitOf(header) is { } unit && wanted[0].Parse(unit) is not null;

        var columns = table.Columns(HoldsValues);
        columns = Prefer(table, columns, header => !OtherQuantityHeader().IsMatch(header));
        columns = Prefer(table, columns, HasWantedUnit);
        columns = Prefer(table, columns, HasLikeliestMarketUnit);
        if (columns is [var only])
            return only;
        throw CannotChoose(table, format, profile, columns, content: "numbers", key: "column");
    }

    /// <summary>The unit that the publisher, the header, a column of units or a title gives, in that order.</summary>
    public static Unit? UnitOf(Table table, int column, PhysicalDimension dimension)
    {
        var header = table.Header[column];
        if (MarketFormat.Of(table)?.UnitOf(header) is { } marketUnit)
            return dimension.Parse(marketUnit);
        return dimension.InHeader(header) ?? UnitInOwnColumn(table, dimension) ?? UnitInTitles(table, dimension);
    }

    /// <summary>Tells the user how to pick one series out of a long table, given two rows that share a time.</summary>
    public static string HowToFilter(Table table, TableRow one, TableRow other, TableFormat format)
    {
        static bool IsNumberOrTime(string cell) =>
            NumberColumn.LooksNumeric(cell) || WrittenTimestamp.IsTimestamp(cell);

        // The columns in which the two rows differ come first.
        var hints = table
            .Columns(column => !table.MostCellsMatch(column, IsNumberOrTime))
            .OrderBy(column => one[column] == other[column])
            .Select(column => DescribeValues(table, column))
            .OfType<string>()
            .Take(MaxFilterColumnsListed);
        var advice = $"Remove one of the rows, or select rows with {format.HowToState("where", "{column: value}")}.";
        return string.Join(' ', hints.Prepend(advice));
    }

    /// <summary>Null for a column with a single value, which cannot tell rows apart.</summary>
    private static string? DescribeValues(Table table, int column)
    {
        var values = table.DistinctValues(column, MaxFilterValuesListed + 1);
        if (values.Count <= 1)
            return null;

        var listed = string.Join(", ", values.Take(MaxFilterValuesListed).Select(Spelling.Quote));
        var more = values.Count > MaxFilterValuesListed ? ", …" : "";
        return $"{Spelling.Quote(table.Header[column])} has {listed}{more}.";
    }

    private static int[]? FindSerialTimes(Table table)
    {
        var columns = table.Columns(column =>
            TimeHeader().IsMatch(table.Header[column]) && SerialTime.Fills(table, column)
        );
        return columns is [var only] ? [only] : null;
    }

    /// <summary>The columns whose header matches, or all of them if none does.</summary>
    private static List<int> Prefer(Table table, List<int> columns, Func<string, bool> isPreferred)
    {
        var preferred = columns.FindAll(column => isPreferred(table.Header[column]));
        return preferred.Count > 0 ? preferred : columns;
    }

    private static Unit? UnitInOwnColumn(Table table, PhysicalDimension dimension)
    {
        if (table.Columns(column => UnitHeader().IsMatch(table.Header[column])) is not [var unitColumn])
            return null;
        return table.DistinctValues(unitColumn, maxCount: 2) is [var only] ? dimension.Parse(only) : null;
    }

    private static Unit? UnitInTitles(Table table, PhysicalDimension dimension)
    {
        var cells = table
            .Titles.SelectMany(title => title.Cells)
            .Where(cell => cell.Length is > 0 and <= MaxTitleLength);
        var units = cells.Select(dimension.InHeader).OfType<Unit>().Distinct().ToList();
        return units is [var only] ? only : null;
    }

    private static InputException CannotChoose(
        Table table,
        TableFormat format,
        Field profile,
        List<int> columns,
        string content,
        string key
    )
    {
        var names = columns.Count > 0 ? columns.Select(column => table.Header[column]) : table.Header.Cells;
        var choices = string.Join(", ", names.Take(MaxColumnsListed).Select(Spelling.Quote));
        return new InputException(
            profile.Place,
            $"{table.File.Name} has {Text.Count(columns.Count, "column")} of {content}.",
            $"Add {format.HowToState(key, "NAME")}, with one of: {choices}."
        );
    }

    [GeneratedRegex("start|begin|from|von|anfang", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StartHeader();

    [GeneratedRegex("(?<![a-z])(?i:end|until|bis)|(?<=[a-z])End|ENDTIME|(?i:ending)", RegexOptions.CultureInvariant)]
    private static partial Regex EndHeader();

    [GeneratedRegex("time|date|epoch|zeit|^ts$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeHeader();

    [GeneratedRegex("^(units?|uom|einheit)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitHeader();

    [GeneratedRegex(
        "reactive|blind|kvar|(?<![a-z])(id|index)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherQuantityHeader();
}
