using System.Globalization;
using System.Text.RegularExpressions;

namespace GridTwin.Files;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>Dates that start with the year are as they are written.</summary>
    YearFirst,

    /// <summary>Some tool has swapped day and month wherever the day is 12 or less.</summary>
    Swapped,
}

/// <summary>A date and time as it was written, before the order of day and month or the zone is settled.</summary>
internal readonly partial record struct WrittenTimestamp(
    int Year,
    int First,
    int Second,
    bool OrderIsOpen,
    Duration? TimeOfDay,
    Offset? Offset
)
{
    private static readonly string[] Months =
    [
        "jan",
        "feb",
        "mar",
        "apr",
        "may",
        "jun",
        "jul",
        "aug",
        "sep",
        "oct",
        "nov",
        "dec",
    ];

    /// <summary>Of a range, such as <c>01.01.2024 00:00 - 01.01.2024 01:00</c>, this is its start.</summary>
    public static WrittenTimestamp? Parse(string text)
    {
        if (text.Length is < 6 or > 120)
            return null;
        if ((ParsePlain(text) ?? ParseSlashed(text)) is { } plain)
            return plain;
        if (Pattern().Match(text) is not { Success: true, Groups: var parts })
            return null;

        Duration? timeOfDay = null;
        if (parts["hour"].Success && (timeOfDay = ReadTime(parts)) is null)
            return null;
        Offset? offset = null;
        if (parts["zone"].Success && (offset = Zones.OffsetOf(parts["zone"].Value)) is null)
            return null;
        if (parts["sign"].Success)
        {
            offset = NodaTime.Offset.FromSeconds(
                ((Whole(parts["oh"]) * 3600) + (Whole(parts["om"]) * 60)) * (parts["sign"].Value == "-" ? -1 : 1)
            );
        }

        var year = Whole(parts["year"]) + (parts["year"].Length == 2 ? 2000 : 0);
        if (parts["name"].Success)
        {
            return new(
                year,
                Array.IndexOf(Months, parts["name"].Value.ToLowerInvariant()) + 1,
                Whole(parts["day"]),
                false,
                timeOfDay,
                offset
            );
        }

        return parts["month"].Success
            ? new(year, Whole(parts["month"]), Whole(parts["day"]), false, timeOfDay, offset)
            : new(year, Whole(parts["first"]), Whole(parts["second"]), true, timeOfDay, offset);
    }

    /// <summary>Reads a time with no date, such as <c>08:30</c>.</summary>
    public static Duration? ParseTimeOfDay(string text) => Parse("2000-01-01 " + text)?.TimeOfDay;

    /// <summary>Null for a date that does not exist.</summary>
    public LocalDateTime? ToLocal(DateOrder order)
    {
        var isDaySecond = OrderIsOpen ? order == DateOrder.MonthFirst : order != DateOrder.Swapped || Second > 12;
        var (month, day) = isDaySecond ? (First, Second) : (Second, First);
        if (Year is < 1900 or > 2200 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(Year, month))
            return null;
        return new LocalDateTime(Year, month, day, 0, 0).PlusTicks(TimeOfDay?.BclCompatibleTicks ?? 0);
    }

    /// <summary>Most files have just this spelling, and it is read ten times faster without the pattern.</summary>
    private static WrittenTimestamp? ParsePlain(ReadOnlySpan<char> text)
    {
        if (
            text is not [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, ':', _, _, .. var rest]
            || rest is not ("" or "Z" or "+00:00")
        )
        {
            return null;
        }

        static int Digits(ReadOnlySpan<char> digits) =>
            int.TryParse(digits, NumberStyles.None, null, out var number) ? number : -1;
        var (year, month, day, hour, minute, second) = (
            Digits(text[..4]),
            Digits(text[5..7]),
            Digits(text[8..10]),
            Digits(text[11..13]),
            Digits(text[14..16]),
            Digits(text[17..19])
        );
        return (year | month | day | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59
            ? null
            : new(
                year,
                month,
                day,
                false,
                Duration.FromSeconds((hour * 3600) + (minute * 60) + second),
                rest.IsEmpty ? null : NodaTime.Offset.Zero
            );
    }

    /// <summary>The other common spelling, as in <c>6/15/2026 8:30</c>.</summary>
    private static WrittenTimestamp? ParseSlashed(ReadOnlySpan<char> text)
    {
        Span<int> numbers = stackalloc int[5];
        for (var part = 0; part < numbers.Length; part++)
        {
            var length = part < 4 ? text.IndexOf("// :"[part]) : text.Length;
            if (
                length
                    < (
                        part == 2 ? 4
                        : part == 4 ? 2
                        : 1
                    )
                || length > (part == 2 ? 4 : 2)
                || !int.TryParse(text[..length], NumberStyles.None, null, out numbers[part])
            )
            {
                return null;
            }

            text = text[Math.Min(text.Length, length + 1)..];
        }

        return numbers[3] > 23 || numbers[4] > 59
            ? null
            : new(numbers[2], numbers[0], numbers[1], true, Duration.FromMinutes((numbers[3] * 60) + numbers[4]), null);
    }

    private static Duration? ReadTime(GroupCollection parts)
    {
        var hour = Whole(parts["hour"]);
        if (parts["half"].Success)
        {
            if (hour > 12)
                return null;
            hour = (hour % 12) + (parts["half"].ValueSpan[0] is 'p' or 'P' ? 12 : 0);
        }

        var milliseconds = parts["fraction"].Success
            ? int.Parse(parts["fraction"].Value.PadRight(3, '0').AsSpan(0, 3), CultureInfo.InvariantCulture)
            : 0;
        var time =
            Duration.FromSeconds((hour * 3600) + (Whole(parts["minute"]) * 60) + Whole(parts["sec"]))
            + Duration.FromMilliseconds(milliseconds);
        return time <= Duration.FromDays(1) ? time : null;
    }

    private static int Whole(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
            ^(?: (?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})[:T\s](?<hour>[0-9]{2}):?(?<minute>[0-5][0-9])(?::?(?<sec>[0-5][0-9]))?(?<zone>Z)?
               | (?: (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})
                   | (?<day>[0-9]{1,2})\.(?<month>[0-9]{1,2})\.(?<year>[0-9]{4}|[0-9]{2})
                   | (?<first>[0-9]{1,2})[-/](?<second>[0-9]{1,2})[-/](?<year>[0-9]{4}|[0-9]{2})
                   | (?:[a-z]+,?\s+)?(?<day>[0-9]{1,2})[-\s](?<name>[a-z]{3})[a-z]*[-\s](?<year>[0-9]{4}|[0-9]{2})
                   | (?:[a-z]+,\s+)?(?<name>[a-z]{3})[a-z]*\.?\s(?<day>[0-9]{1,2}),?\s(?<year>[0-9]{4}) )
                 (?: (?:T|,?\s+)(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<sec>[0-5][0-9])(?:[.,](?<fraction>[0-9]+))?)?
                     \s*(?<half>[ap]m)?\s*(?:\(?(?<zone>Z|[a-z]{3,4})\)?)?(?:(?<sign>[+-])(?<oh>0[0-9]|1[0-4])(?::?(?<om>[0-5][0-9]))?)?
                     (?<until>\s+[-–]\s+[0-9].*|/[0-9]{4}-.*)? )? )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
