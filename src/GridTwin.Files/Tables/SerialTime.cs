using System.Globalization;

namespace GridTwin.Files;

/// <summary>
/// Reads a time that is written as a number: Unix seconds, Unix milliseconds or a spreadsheet's serial day. The size
/// of the number tells them apart, since only the years 1990 to 2099 are accepted.
/// </summary>
internal static class SerialTime
{
    private const double SerialDayOf1970 = 25_569;
    private const double SerialDayOf1990 = 32_874;
    private const double SerialDayOf2100 = 73_051;
    private const double UnixSecondsOf1990 = 631_152_000;
    private const double UnixSecondsOf2100 = 4_102_444_800;
    private const double MillisecondsAbove = 1e11;

    public static bool Fills(Table table, int column) => table.MostCellsMatch(column, cell => Parse(cell) is not null);

    /// <summary>Unix times are in UTC. A serial day is a local time, and has no offset.</summary>
    public static WrittenTimestamp? Parse(string cell)
    {
        var text = cell.Replace(',', '.');
        if (!double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return null;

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
}
