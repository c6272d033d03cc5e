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
        return [column];
    }

    /// <summary>The time may also be a bare hour, or a range like <c>08 - 09</c>, which reads as its start.</summary>
    public static WrittenTimestamp? FromDateAndTime(string dateCell, string timeCell)
    {
        var range = HourRange().Match(timeCell);
        var timeText = range.Success ? range.Groups["from"].Value : timeCell;
        if (!timeText.Contains(':', StringComparison.Ordinal))
            timeText += ":00";

        if (WrittenTimestamp.Parse(dateCell) is not { } date)
            return null;
        if (WrittenTimestamp.ParseWithoutDate(timeText) is not { } time)
            return null;
        return date with { TimeOfDay = time.TimeOfDay, Offset = time.Offset };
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
        var hours = table.Rows.Select(row => ParseCount(row[hourColumn])).TakeWhile(hour => hour is not null).ToList();
        return hours.Min() >= 1 && hours.Max() >= 24;
    }

    private static bool HoldsTimesOfDay(Table table, int column)
    {
        if (table.MostCellsMatch(column, cell => WrittenTimestamp.IsTimeOfDay(cell) || HourRange().IsMatch(cell)))
            return true;
        return HourHeader().IsMatch(table.Header[column])
            && table.MostCellsMatch(column, cell => ParseCount(cell) <= MaxHourNumber);
    }

    /// <summary>A date may come with the time 00:00, which some exports add and which means nothing.</summary>
    private static bool HoldsDates(Table table, int column)
    {
        bool IsAfterMidnight(TableRow row) => WrittenTimestamp.Parse(row[column])?.TimeOfDay > Duration.Zero;

        return table.MostCellsMatch(column, WrittenTimestamp.IsTimestamp)
            && !table.Rows.Take(Table.SampleRows).Any(IsAfterMidnight);
    }

    /// <summary>Null unless the cell is a whole number of 0 or more.</summary>
    private static int? ParseCount(string cell) =>
        int.TryParse(cell, CultureInfo.InvariantCulture, out var number) && number >= 0 ? number : null;

    [GeneratedRegex(@"^(?<from>[0-9]{1,2}(?::[0-9]{2})?)\s*[-–]\s*[0-9]{1,2}(?::[0-9]{2})?$")]
    private static partial Regex HourRange();

    [GeneratedRegex(
        "hour|stunde|uur|heure|(?<![a-z])h[re](?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex HourHeader();
}
