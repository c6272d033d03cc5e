using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Reads a time that is written as a number: Unix seconds, Unix milliseconds, a spreadsheet's serial day or a date
/// such as 20260615. The size of the number tells them apart, since only the years 1990 to 2099 are accepted.
/// </summary>
internal static partial class SerialTime
{
    private const double SerialDayOf1970 = 25_569;
    private const double SerialDayOf1990 = 32_874;
    private const double SerialDayOf2100 = 73_051;
    private const double UnixSecondsOf1990 = 631_152_000;
    private const double UnixSecondsOf2100 = 4_102_444_800;
    private const double MillisecondsAbove = 1e11;
    public const int CompactDateDigits = 8;

    public static bool Fills(Table table, int column) => table.MostCellsMatch(column, IsTime);

    public static bool IsTime(string cell) => Parse(cell) is not null;

    /// <summary>Whether a column's name says that its numbers may be times.</summary>
    public static bool IsUsualName(string header) => UsualName().IsMatch(header);

    /// <summary>Unix times are in UTC. A serial day is a local time, and has no offset.</summary>
    public static WrittenTimestamp? Parse(string cell)
    {
        var text = cell.Replace(',', '.');
        if (!double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return null;

        if (cell.Length == CompactDateDigits && number >= SerialDayOf2100)
            return CompactDate((int)number);

        var isSerialDay = number is >= SerialDayOf1990 and < SerialDayOf2100;
        var seconds = number;
        if (isSerialDay)
            seconds = (number - SerialDayOf1970) * NodaConstants.SecondsPerDay;
        else if (number > MillisecondsAbove)
            seconds = number / NodaConstants.MillisecondsPerSecond;
        if (seconds is not (>= UnixSecondsOf1990 and < UnixSecondsOf2100))
            return null;

        var time = Instant.FromUnixTimeSeconds((long)Math.Round(seconds)).InUtc();
        Offset? offset = isSerialDay ? null : Offset.Zero;
        return WrittenTimestamp.Of(time.Year, time.Month, time.Day, Duration.FromTicks(time.TickOfDay), offset);
    }

    private static WrittenTimestamp? CompactDate(int digits)
    {
        var date = WrittenTimestamp.Of(
            digits / 10_000,
            digits / 100 % 100,
            digits % 100,
            timeOfDay: null,
            offset: null
        );
        return date.Year is >= 1990 and < 2100 && date.ToLocal(DateOrder.YearFirst) is not null ? date : null;
    }

    [GeneratedRegex(
        "time|date|epoch|unix|zeit|datum|^(ts|start)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UsualName();
}
