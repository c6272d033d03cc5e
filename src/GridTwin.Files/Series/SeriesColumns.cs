using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Works out which columns of a table hold a series' times and values.</summary>
internal static partial class SeriesColumns
{
    private const int MaxColumnsListed = 40;
    private const int MinIdentifierDigits = 9;
    private const int MinColumnsOfDay = 23;

    /// <summary>Null for a table without times.</summary>
    public static int[]? FindTimes(Table table, TableFormat format, Field profile, bool timesMarkEnd)
    {
        var columns = table.TimeColumns();
        if (columns.Count == 0)
            return SplitTimestamps.FindParts(table) ?? FindSerialTimes(table);
        if (columns is [var only])
            return [only];

        // A column of dates beside the timestamps says nothing that they do not.
        columns = Prefer(columns, column => !SplitTimestamps.HoldsOnlyDates(table, column));
        var wantedHeader = timesMarkEnd ? EndHeader() : StartHeader();
        var candidates = Prefer(columns, column => wantedHeader.IsMatch(table.Header[column]));
        if (candidates is [var onlyNamed])
            return [onlyNamed];

        // If a time is given in two zones, the one in UTC is the safer.
        var inUtc = candidates.FindAll(column => Zones.InHeader(table.Header[column]) == DateTimeZone.Utc);
        if (inUtc is [var onlyInUtc])
            return [onlyInUtc];
        throw CannotChoose(
            table,
            profile,
            columns,
            content: "times",
            $"Add {format.HowToState("time_column", "NAME")}"
        );
    }

    public static bool NamesAStart(string header) => StartHeader().IsMatch(header);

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
        if (table.ValueColumn is { } known)
            return known;

        bool HoldsValues(int column) =>
            table.IsNamed(column)
            && times?.Uses(column) != true
            && table.MostCellsMatch(column, NumberColumn.LooksNumeric);

        bool HasWantedUnit(int column) =>
            table.Market?.UnitOf(table, column) is { } unit
                ? wanted.Any(dimension => dimension.Parse(unit) is not null)
                : wanted.Any(dimension => dimension.InHeader(table.Header[column]) is not null);

        bool HasLikeliestMarketUnit(int column) =>
            table.Market?.UnitOf(table, column) is { } unit && wanted[0].Parse(unit) is not null;

        var wantsPrices = wanted is [var onlyWanted] && onlyWanted == PhysicalDimension.Price;
        var columns = table.Columns(HoldsValues);
        columns = Prefer(columns, column =>
            !OtherQuantityHeader().IsMatch(table.Header[column]) && !HoldsIdentifiers(table, column)
        );
        columns = Prefer(columns, column => ColumnUnits.HoldsAmounts(table, column) == wantsPrices);
        columns = Prefer(columns, HasWantedUnit);
        columns = Prefer(columns, HasLikeliestMarketUnit);
        if (columns is [var only])
            return only;

        var haveOneName =
            columns.Count > 0 && columns.TrueForAll(column => table.Header[column] == table.Header[columns[0]]);
        if (haveOneName && ColumnNames.FullestOfOneQuantity(table, columns) is { } fullest)
            return fullest;
        throw CannotChoose(table, profile, columns, content: "numbers", HowToChooseValues(table, format, columns));
    }

    /// <summary>Whether a column's numbers name something, such as a meter.</summary>
    public static bool HoldsIdentifiers(Table table, int column)
    {
        var isOneLongNumber =
            table.Rows.SampleOf(column).Distinct().ToList() is [{ Length: >= MinIdentifierDigits } only]
            && only.All(char.IsAsciiDigit);
        return isOneLongNumber || IdentifierHeader().IsMatch(table.Header[column]);
    }

    private static string HowToChooseValues(Table table, TableFormat format, List<int> columns)
    {
        var mayBeDayRows =
            columns.Count >= MinColumnsOfDay
            && table.TimeColumns().TrueForAll(column => SplitTimestamps.HoldsDates(table, column));
        var option = format.HowToState("column", "NAME");
        if (mayBeDayRows)
        {
            return "If the columns are the intervals of a day, give each row its date and name the columns 00:00, "
                + "00:15 and so on. "
                + $"Only if each column is a series of its own, add {option}";
        }

        var mayBeParts = columns.Count > 0 && !columns.Exists(column => new ColumnUnits(table, column).HoldsPrices);
        return mayBeParts
            ? $"The parts of one quantity, such as day and night, are added up if you name each. Add {option}"
            : $"Add {option}";
    }

    private static int[]? FindSerialTimes(Table table)
    {
        // Without a header, a number of the size of a spreadsheet's day could as well be a value.
        bool MayHoldTimes(int column) =>
            table.HasHeader
                ? SerialTime.IsUsualName(table.Header[column]) || SplitTimestamps.HoldsDates(table, column)
                : column == 0
                    && table.Header.Cells.Length > 1
                    && table.MostCellsMatch(column, cell =>
                        cell.Length >= SerialTime.CompactDateDigits && cell.All(char.IsAsciiDigit)
                    );

        var columns = table.Columns(column => MayHoldTimes(column) && SerialTime.Fills(table, column));
        return Prefer(columns, column => NamesAStart(table.Header[column])) is [var only] ? [only] : null;
    }

    /// <summary>The columns that match, or all of them if none does.</summary>
    private static List<int> Prefer(List<int> columns, Predicate<int> isPreferred)
    {
        var preferred = columns.FindAll(isPreferred);
        return preferred.Count > 0 ? preferred : columns;
    }

    private static InputException CannotChoose(
        Table table,
        Field profile,
        List<int> columns,
        string content,
        string fixStart
    )
    {
        var names = columns.Count > 0 ? columns.Select(table.NameOf) : table.Header.Cells;
        var choices = string.Join(", ", names.Take(MaxColumnsListed).Select(Spelling.Quote));
        return new InputException(
            profile.Place,
            $"{table.File.Name} has {Text.Count(columns.Count, "column")} of {content}.",
            $"{fixStart}, with one of: {choices}."
        );
    }

    [GeneratedRegex(
        "start|begin|from|von|anfang|(?<![a-z])(?:van|vanaf|d[eé]but|inicio)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StartHeader();

    [GeneratedRegex(
        "(?<![a-z])(?i:end|until|bis|fin(?![a-z]))|(?<=[a-z])End|ENDTIME|(?i:ending)",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex EndHeader();

    [GeneratedRegex("reactive|blind|kvar", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherQuantityHeader();

    [GeneratedRegex(
        "(?<![a-z])(id|index|ean|nmi|mpan|number)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IdentifierHeader();
}
