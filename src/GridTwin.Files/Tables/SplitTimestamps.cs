using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Finds and reads timestamps that are spread over several columns: a date and a time of day, or year, month, day and
/// so on.
/// </summary>
internal static partial class SplitTimestamps
{
    private const int DatePartCount = 3;

    // The day on which the clocks go back has 25 hours.
    private const int MaxHourNumber = 25;

    private static readonly string[] PartNames = ["year", "month", "day", "hour", "minute", "second"];

    /// <summary>The columns named year, month, day and so on, as far as they go. Null without a whole date.</summary>
    public static int[]? FindParts(Table table)
    {
        var parts = new List<int>();
        foreach (var name in PartNames)
        {
            var matches = table.Columns(column =>
                table.Header[column].Equals(name, StringComparison.OrdinalIgnoreCase)
            );
            if (matches is not [var only])
                break;
            parts.Add(only);
        }

        return parts.Count >= DatePartCount ? [.. parts] : null;
    }

    /// <summary>Pairs dates with the times of day to their right, or times with the dates to their left.</summary>
    public static int[] WithNeighbour(Table table, int column)
    {
        if (HoldsDates(table, column) && HoldsTimesOfDay(table, column + 1))
            return [column, column + 1];
        if (column > 0 && HoldsTimesOfDay(table, column) && HoldsDates(table, column - 1))
            return [column - 1, column];
        if (HoldsDates(table, column) && column > 0 && NumberedPeriods.Fill(table, column - 1))
            return [column, column - 1];
        return [column];
    }

    /// <summary>Joins a date and a time that <see cref="ParseTime"/> reads.</summary>
    public static WrittenTimestamp? FromDateAndTime(string dateCell, string timeCell)
    {
        if (ParseDate(dateCell) is not { } date || ParseTime(timeCell) is not { } time)
            return null;
        return date with { TimeOfDay = time.TimeOfDay, Offset = time.Offset };
    }

    /// <summary>A time, a bare hour or the start of a range. The date of the result means nothing.</summary>
    public static WrittenTimestamp? ParseTime(string cell)
    {
        var range = cell.AsSpan().ContainsAny('-', '–') ? HourRange().Match(cell) : Match.Empty;
        var text = range.Success ? range.Groups["from"].Value : cell;
        return WrittenTimestamp.ParseWithoutDate(text.Contains(':', StringComparison.Ordinal) ? text : text + ":00");
    }

    /// <summary>The hour, minute and second are 0 where they have no column.</summary>
    public static WrittenTimestamp? FromParts(TableRow row, int[] columns)
    {
        Span<int> parts = stackalloc int[PartNames.Length];
        for (var index = 0; index < columns.Length; index++)
        {
            if (ParseCount(row[columns[index]]) is not { } part)
                return null;
            parts[index] = part;
        }

        var (year, month, day) = (parts[0], parts[1], parts[2]);
        var (hour, minute, second) = (parts[3], parts[4], parts[5]);
        if (hour > 24 || minute > 59 || second > 59)
            return null;
        var timeOfDay = Duration.FromSeconds(ClockDigits.ToSeconds(hour, minute, second));
        return WrittenTimestamp.Of(year, month, day, timeOfDay, offset: null);
    }

    /// <summary>Whether the hours are numbered from 1 to 24, rather than from 0 to 23.</summary>
    public static bool CountsHoursFromOne(Table table, int[] columns)
    {
        if (columns.Length < 2)
            return false;

        var hourColumn = columns.Length > DatePartCount ? columns[DatePartCount] : columns[1];
        return RangeOfCounts(table, hourColumn) is { Min: >= 1, Max: >= NodaConstants.HoursPerDay };
    }

    /// <summary>
    /// The least and greatest of the whole numbers at the top of a column. Null if it starts with none.
    /// </summary>
    public static (int Min, int Max)? RangeOfCounts(Table table, int column)
    {
        var counts = table.Rows.Select(row => ParseCount(row[column])).TakeWhile(count => count is not null);
        var distinct = counts.OfType<int>().ToHashSet();
        return distinct.Count == 0 ? null : (distinct.Min(), distinct.Max());
    }

    /// <summary>Whether a cell is a time such as <c>08:30</c>, or a range such as <c>08 - 09</c>.</summary>
    public static bool IsTimeOrRange(string cell) => WrittenTimestamp.IsTimeOfDay(cell) || IsHourRange(cell);

    public static bool NamesHours(string header) => HourHeader().IsMatch(header);

    public static bool IsHourRange(string cell) => HourRange().IsMatch(cell);

    private static bool HoldsTimesOfDay(Table table, int column)
    {
        if (table.MostCellsMatch(column, IsTimeOrRange) || NumberedPeriods.Fill(table, column))
            return true;
        return NamesHours(table.Header[column])
            && table.MostCellsMatch(column, cell => ParseCount(cell) <= MaxHourNumber);
    }

    /// <summary>Whether a column holds dates, and no neighbour holds their times of day.</summary>
    public static bool HoldsOnlyDates(Table table, int column) =>
        HoldsDates(table, column) && WithNeighbour(table, column).Length == 1;

    /// <summary>A date may come with the time 00:00, which some exports add and which means nothing.</summary>
    public static bool HoldsDates(Table table, int column)
    {
        bool IsAfterMidnight(TableRow row) => WrittenTimestamp.Parse(row[column])?.TimeOfDay > Duration.Zero;

        var holdsCompactDates =
            DateHeader().IsMatch(table.Header[column]) && table.MostCellsMatch(column, IsCompactDate);
        return (holdsCompactDates || table.MostCellsMatch(column, WrittenTimestamp.IsTimestamp))
            && !table.Rows.Take(Table.SampleRows).Any(IsAfterMidnight);
    }

    public static WrittenTimestamp? ParseDate(string cell) =>
        WrittenTimestamp.Parse(cell) ?? (IsCompactDate(cell) ? SerialTime.Parse(cell) : null);

    private static bool IsCompactDate(string cell) => SerialTime.Parse(cell) is { TimeOfDay: null };

    /// <summary>Null unless the cell is a whole number of 0 or more.</summary>
    public static int? ParseCount(string cell) =>
        int.TryParse(cell, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number : null;

    [GeneratedRegex(@"^(?<from>[0-9]{1,2}(?::[0-9]{2})?)\s*[-–]\s*[0-9]{1,2}(?::[0-9]{2})?$")]
    private static partial Regex HourRange();

    [GeneratedRegex("dat[aeu]|day|dag|tag|fecha|giorno|jour", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DateHeader();

    [GeneratedRegex(
        "hour|stunde|uur|heure|(?<![a-z])(?:h[re]|h?ora)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HourHeader();
}
