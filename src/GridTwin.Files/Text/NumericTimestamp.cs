namespace GridTwin.Files;

/// <summary>
/// Reads the usual timestamps of large files without a regular expression: a date in digits, and perhaps a time
/// and an offset. Null means only that <see cref="TimestampParser"/> must decide.
/// </summary>
internal static class NumericTimestamp
{
    private const int YearDigits = 4;
    private const int MillisecondDigits = 3;
    private const int MaxOffsetHours = 14;

    public static WrittenTimestamp? Parse(ReadOnlySpan<char> text)
    {
        if (TakeDate(ref text) is not { } date)
            return null;
        if (text.IsEmpty)
            return date;
        return Take(ref text, ' ') || Take(ref text, 'T') ? ParseTime(text, date) : null;
    }

    /// <summary>Reads what follows the date.</summary>
    public static WrittenTimestamp? ParseTime(ReadOnlySpan<char> text, WrittenTimestamp date)
    {
        if (TakeTimeOfDay(ref text) is not { } timeOfDay)
            return null;
        if (text.IsEmpty)
            return date with { TimeOfDay = timeOfDay };
        return ReadOffset(text) is { } offset ? date with { TimeOfDay = timeOfDay, Offset = offset } : null;
    }

    /// <summary>Takes <c>2026-06-15</c>, <c>15.06.2026</c> or <c>6/15/2026</c>.</summary>
    private static WrittenTimestamp? TakeDate(ref ReadOnlySpan<char> text)
    {
        var firstDigits = text.IndexOfAnyExceptInRange('0', '9');
        if (
            firstDigits is not (1 or 2 or YearDigits)
            || text[firstDigits] is not (('-' or '/' or '.') and var separator)
        )
        {
            return null;
        }

        var isYearFirst = firstDigits == YearDigits;
        var first = TakeNumber(ref text, firstDigits, firstDigits);
        var second = Take(ref text, separator) ? TakeNumber(ref text, 1, 2) : -1;
        if (second < 0 || !Take(ref text, separator))
            return null;
        var third = isYearFirst ? TakeNumber(ref text, 1, 2) : TakeNumber(ref text, YearDigits, YearDigits);
        if (third < 0)
            return null;

        if (isYearFirst)
            return WrittenTimestamp.Of(year: first, month: second, day: third, timeOfDay: null, offset: null);
        return separator == '.'
            ? WrittenTimestamp.Of(year: third, month: second, day: first, timeOfDay: null, offset: null)
            : new WrittenTimestamp(Year: third, first, second, IsOrderAmbiguous: true, TimeOfDay: null, Offset: null);
    }

    private static Duration? TakeTimeOfDay(ref ReadOnlySpan<char> text)
    {
        var hour = TakeNumber(ref text, 1, 2);
        var minute = Take(ref text, ':') ? TakeNumber(ref text, 2, 2) : -1;
        var hasSeconds = Take(ref text, ':');
        var second = hasSeconds ? TakeNumber(ref text, 2, 2) : 0;
        var millisecond =
            hasSeconds && Take(ref text, '.') ? TakeNumber(ref text, MillisecondDigits, MillisecondDigits) : 0;
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 59 || millisecond < 0)
            return null;

        if (text is " AM" or " PM" && hour <= 12)
        {
            hour = (hour % 12) + (text is " PM" ? 12 : 0);
            text = [];
        }

        long seconds = ClockDigits.ToSeconds(hour, minute, second);
        return Duration.FromMilliseconds((seconds * NodaConstants.MillisecondsPerSecond) + millisecond);
    }

    /// <summary>Reads <c>Z</c>, <c>+01:00</c> or <c> +0100</c>.</summary>
    private static Offset? ReadOffset(ReadOnlySpan<char> text)
    {
        if (text is "Z")
            return Offset.Zero;

        Take(ref text, ' ');
        var isBehind = Take(ref text, '-');
        var hours = isBehind || Take(ref text, '+') ? TakeNumber(ref text, 2, 2) : -1;
        Take(ref text, ':');
        var minutes = TakeNumber(ref text, 2, 2);
        if (hours is < 0 or > MaxOffsetHours || minutes is < 0 or > 59 || !text.IsEmpty)
            return null;

        var seconds = ClockDigits.ToSeconds(hours, minutes, seconds: 0);
        return Offset.FromSeconds(isBehind ? -seconds : seconds);
    }

    private static bool Take(ref ReadOnlySpan<char> text, char expected)
    {
        if (text.IsEmpty || text[0] != expected)
            return false;
        text = text[1..];
        return true;
    }

    /// <summary>Gives -1 if there are too few digits.</summary>
    private static int TakeNumber(ref ReadOnlySpan<char> text, int minDigits, int maxDigits)
    {
        var number = 0;
        var digits = 0;
        while (digits < maxDigits && digits < text.Length && char.IsAsciiDigit(text[digits]))
            number = (number * 10) + (text[digits++] - '0');
        text = text[digits..];
        return digits >= minDigits ? number : -1;
    }
}
