using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

/// <summary>
/// Parses the spellings of dates and times that exports use. One regular expression covers them all. Those that have
/// only digits also go to <see cref="NumericTimestamp"/>, which is about ten times faster.
/// </summary>
internal static partial class TimestampParser
{
    private const int MinLength = 6;
    private const int MaxLength = 120;
    private const int CenturyOfShortYears = 2000;

    private static readonly string[] MonthAbbreviations = "jan feb mar apr may jun jul aug sep oct nov dec".Split(' ');

    public static WrittenTimestamp? Parse(string text)
    {
        if (text.Length is < MinLength or > MaxLength)
            return null;
        return NumericTimestamp.Parse(text) ?? ParseAnySpelling(text);
    }

    /// <summary>Whether the text gives both ends of an interval.</summary>
    public static bool IsRange(string text) => AnySpelling().Match(text).Groups["rangeEnd"].Success;

    public static WrittenTimestamp? ParseAnySpelling(string text)
    {
        var match = AnySpelling().Match(text);
        if (!match.Success)
            return null;

        var groups = match.Groups;
        var timeOfDay = groups["hour"].Success ? ReadTimeOfDay(groups) : null;
        if (groups["hour"].Success && timeOfDay is null)
            return null;

        var zoneOffset = groups["zone"].Success ? Zones.OffsetOf(groups["zone"].Value) : null;
        if (groups["zone"].Success && zoneOffset is null)
            return null;

        var offset = groups["sign"].Success ? ClockDigits.ReadOffset(groups) : zoneOffset;
        return ReadDate(groups) with { TimeOfDay = timeOfDay, Offset = offset };
    }

    private static WrittenTimestamp ReadDate(GroupCollection groups)
    {
        var year = ClockDigits.Read(groups["year"]);
        if (groups["year"].Length == 2)
            year += CenturyOfShortYears;

        if (groups["first"].Success)
        {
            var first = ClockDigits.Read(groups["first"]);
            var second = ClockDigits.Read(groups["second"]);
            return new WrittenTimestamp(year, first, second, IsOrderAmbiguous: true, TimeOfDay: null, Offset: null);
        }

        var month = groups["monthName"].Success
            ? Array.IndexOf(MonthAbbreviations, groups["monthName"].Value.ToLowerInvariant()) + 1
            : ClockDigits.Read(groups["month"]);
        return WrittenTimestamp.Of(year, month, ClockDigits.Read(groups["day"]), timeOfDay: null, offset: null);
    }

    private static Duration? ReadTimeOfDay(GroupCollection groups)
    {
        var hour = ClockDigits.Read(groups["hour"]);
        if (groups["amPm"].Success)
        {
            if (hour > 12)
                return null;
            var isPm = groups["amPm"].ValueSpan[0] is 'p' or 'P';
            hour = (hour % 12) + (isPm ? 12 : 0);
        }

        var seconds = ClockDigits.ToSeconds(hour, ClockDigits.Read(groups["minute"]), ClockDigits.Read(groups["sec"]));
        var time = Duration.FromSeconds(seconds) + Duration.FromMilliseconds(ReadMilliseconds(groups["fraction"]));
        return time <= Duration.FromDays(1) ? time : null;
    }

    private static int ReadMilliseconds(Group fraction) =>
        fraction.Success ? int.Parse(fraction.Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            ^(?:
                # 20260615:0830
                (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) [:T\s]
                (?<hour>[0-9]{2}) :? (?<minute>[0-5][0-9]) (?: :? (?<sec>[0-5][0-9]) )? (?<zone>Z)?
              | (?:
                    # 2026-06-15
                    (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
                    # 15.06.2026
                  | (?<day>[0-9]{1,2}) \. (?<month>[0-9]{1,2}) \. (?<year>[0-9]{4}|[0-9]{2})
                    # 6/15/2026 or 15/6/2026
                  | (?<first>[0-9]{1,2}) [-/] (?<second>[0-9]{1,2}) [-/] (?<year>[0-9]{4}|[0-9]{2})
                    # Mon, 15 Jun 2026
                  | (?: [a-z]+ ,? \s+ )? (?<day>[0-9]{1,2}) [-\s] (?<monthName>[a-z]{3}) [a-z]* [-\s]
                    (?<year>[0-9]{4}|[0-9]{2})
                    # Monday, June 15, 2026
                  | (?: [a-z]+ ,? \s+ )? (?<monthName>[a-z]{3}) [a-z]* \.? \s (?<day>[0-9]{1,2}) ,? \s (?<year>[0-9]{4})
                )
                (?:
                    # 8:30:00.5 pm
                    (?: T | ,? \s+ ) (?<hour>[0-9]{1,2}) : (?<minute>[0-5][0-9])
                    (?: : (?<sec>[0-5][0-9]) (?: [.,] (?<fraction>[0-9]+) )? )?
                    \s* (?<amPm>[ap]m)? \s*
                    # CEST, +02:00 or both
                    (?: \(? (?<zone>Z|[a-z]{3,4}) \)? )?
                    (?: (?<sign>[+-]) (?<offsetHours>0[0-9]|1[0-4]) (?: :? (?<offsetMinutes>[0-5][0-9]) )?
                        # JavaScript adds the zone's name in the user's language
                        (?: \s+ \( [^()]+ \) )? )?
                    # The end of a range
                    (?<rangeEnd> \s+ (?: [-–] | to | until | bis | tot | à ) \s+ \w .* | / [0-9]{4} - .* )?
                )?
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AnySpelling();
}
