using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>Turns the digits of times and offsets, as regular expressions capture them, into numbers.</summary>
internal static class ClockDigits
{
    /// <summary>A group that did not match reads as 0.</summary>
    public static int Read(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>Reads the groups <c>sign</c>, <c>offsetHours</c> and <c>offsetMinutes</c>.</summary>
    public static Offset ReadOffset(GroupCollection groups)
    {
        var seconds = ToSeconds(Read(groups["offsetHours"]), Read(groups["offsetMinutes"]), seconds: 0);
        return Offset.FromSeconds(groups["sign"].Value == "-" ? -seconds : seconds);
    }

    public static int ToSeconds(int hours, int minutes, int seconds) =>
        (hours * NodaConstants.SecondsPerHour) + (minutes * NodaConstants.SecondsPerMinute) + seconds;
}
