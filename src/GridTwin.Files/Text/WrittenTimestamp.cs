namespace GridTwin.Files;

/// <summary>A date and time as it was written, before the order of day and month or the zone is settled.</summary>
/// <param name="Year">The year, with its century.</param>
/// <param name="First">The month or, if the order is ambiguous, the number that is written first.</param>
/// <param name="Second">The day or, if the order is ambiguous, the number that is written second.</param>
/// <param name="IsOrderAmbiguous">Whether either number could be the day, as in <c>6/7/2026</c>.</param>
/// <param name="TimeOfDay">The time since midnight, up to 24 hours. Null for a date alone.</param>
/// <param name="Offset">The offset from UTC, if one is written.</param>
internal readonly record struct WrittenTimestamp(
    int Year,
    int First,
    int Second,
    bool IsOrderAmbiguous,
    Duration? TimeOfDay,
    Offset? Offset
)
{
    public const int MinYear = 1900;
    public const int MaxYear = 2200;

    /// <summary>Whether the first number is too large to be a month.</summary>
    public bool FirstMustBeDay => First > 12;

    /// <summary>Whether the second number is too large to be a month.</summary>
    public bool SecondMustBeDay => Second > 12;

    /// <summary>A timestamp whose month and day are known.</summary>
    public static WrittenTimestamp Of(int year, int month, int day, Duration? timeOfDay, Offset? offset) =>
        new(year, month, day, IsOrderAmbiguous: false, timeOfDay, offset);

    /// <summary>A range, such as <c>01.01.2024 00:00 - 01.01.2024 01:00</c>, reads as its start.</summary>
    public static WrittenTimestamp? Parse(string text) => TimestampParser.Parse(text);

    /// <summary>Reads a time with no date, such as <c>08:30</c>.</summary>
    public static Duration? ParseTimeOfDay(string text) => ParseWithoutDate(text)?.TimeOfDay;

    /// <summary>Reads a time and its offset, if it has one. The date of the result means nothing.</summary>
    public static WrittenTimestamp? ParseWithoutDate(string text) =>
        NumericTimestamp.ParseTime(text, date: default) ?? Parse("2000-01-01 " + text);

    public static bool IsTimestamp(string text) => Parse(text) is not null;

    public static bool IsTimeOfDay(string text) => ParseTimeOfDay(text) is not null;

    /// <summary>Null for a date that does not exist.</summary>
    public LocalDateTime? ToLocal(DateOrder order)
    {
        var (month, day) = IsDaySecond(order) ? (First, Second) : (Second, First);
        if (Year is < MinYear or > MaxYear || month is < 1 or > 12)
            return null;
        if (day < 1 || day > DateTime.DaysInMonth(Year, month))
            return null;

        var midnight = new LocalDate(Year, month, day).AtMidnight();
        return midnight.PlusTicks(TimeOfDay?.BclCompatibleTicks ?? 0);
    }

    private bool IsDaySecond(DateOrder order)
    {
        if (IsOrderAmbiguous)
            return order == DateOrder.MonthFirst;
        return order != DateOrder.Swapped || SecondMustBeDay;
    }
}
