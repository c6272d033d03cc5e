using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// The intervals of a day when they are numbered from 1, as markets and meters number them. They count the time since
/// local midnight, so a day on which the clocks change has more or fewer of them.
/// </summary>
internal static partial class NumberedPeriods
{
    private static readonly int[] UsualMinutes = [60, 30, 15, 10, 5];

    /// <summary>The length of which a day of 23, 24 or 25 hours has this many. Null if there is no usual one.</summary>
    public static Duration? LengthIfDayHas(int count)
    {
        bool Fits(int minutes) => (count * minutes / 60.0) is 23 or 24 or 25;
        return Array.Find(UsualMinutes, Fits) is var found and > 0 ? Duration.FromMinutes(found) : null;
    }

    /// <summary>
    /// The length of the periods that a column numbers, or null. Hours that never go beyond 24 may be those of the
    /// clock, and are left to be read as such.
    /// </summary>
    public static Duration? LengthIn(Table table, int column)
    {
        var header = table.Header[column];
        if (!PeriodHeader().IsMatch(header) || SplitTimestamps.RangeOfCounts(table, column) is not (1, var last))
            return null;
        var mayBeClockHours = last <= NodaConstants.HoursPerDay && SplitTimestamps.NamesHours(header);
        return mayBeClockHours ? null : LengthIfDayHas(last);
    }

    public static bool Fill(Table table, int column) => LengthIn(table, column) is not null;

    /// <summary>The end of a period, with the offset from UTC that holds then.</summary>
    public static ClockTime EndOf(int number, Duration length, LocalDate day, DateTimeZone zone)
    {
        var end = (day.AtStartOfDayInZone(zone).ToInstant() + (length * number)).InZone(zone);
        return new ClockTime(end.LocalDateTime, DateTimeZone.ForOffset(end.Offset));
    }

    [GeneratedRegex(
        "p[eé]riod|^interval|hour|stunde|uur|heure|^(?:h[re]|h?ora|ptu|isp|mtu|slot)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PeriodHeader();
}
