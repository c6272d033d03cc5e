namespace GridTwin.Model;

/// <summary>Arithmetic on local days and clock times, and between instants and hours.</summary>
internal static class LocalDays
{
    /// <summary>How many days of data before the run are kept, for controllers that forecast from the past.</summary>
    public const int HistoryDays = 14;

    private const int MaxSimilarDays = 4;

    // A longer wait, of over a century, counts as never.
    private const double MaxHours = 1e6;

    public static bool IsWeekend(this LocalDate date) => date.DayOfWeek >= IsoDayOfWeek.Saturday;

    /// <summary>
    /// The latest few days before <paramref name="today"/> that are of the same kind as <paramref name="date"/>:
    /// weekdays or weekend days.
    /// </summary>
    public static IEnumerable<LocalDate> SimilarDays(LocalDate date, LocalDate today) =>
        Enumerable
            .Range(1, HistoryDays)
            .Select(back => today.PlusDays(-back))
            .Where(day => day.IsWeekend() == date.IsWeekend())
            .Take(MaxSimilarDays);

    /// <summary>When the local clock shows this time of the day.</summary>
    public static Instant AtLocalTime(this LocalDate day, Duration timeOfDay, DateTimeZone zone) =>
        day.AtMidnight().PlusTicks(timeOfDay.BclCompatibleTicks).InZoneLeniently(zone).ToInstant();

    /// <summary>The same time on the local clock, some days later.</summary>
    public static Instant PlusLocalDays(this Instant time, int days, DateTimeZone zone) =>
        time.InZone(zone).LocalDateTime.PlusDays(days).InZoneLeniently(zone).ToInstant();

    /// <summary>
    /// Rounds up to the clock's resolution of 100 ns, so that a limit is really reached and time always moves on.
    /// </summary>
    public static Instant PlusHours(this Instant time, double hours)
    {
        if (double.IsNaN(hours) || hours >= MaxHours)
            return Instant.MaxValue;

        var ticks = (long)Math.Ceiling(hours * NodaConstants.TicksPerHour);
        return time + Duration.FromTicks(Math.Max(1, ticks));
    }

    public static double HoursUntil(this Instant from, Instant to) => (to - from).TotalHours;
}
