namespace GridTwin.Model;

internal static class LocalDays
{
    /// <summary>How far before the run's start data is kept, for controllers that forecast from the past.</summary>
    public const int OfHistory = 14;

    private const int MostSimilarDays = 4;

    public static bool IsWeekend(this LocalDate date) => date.DayOfWeek >= IsoDayOfWeek.Saturday;

    /// <summary>The latest few days before <paramref name="today"/> that are, like <paramref name="date"/>, weekdays or weekend days.</summary>
    public static IEnumerable<LocalDate> Like(LocalDate date, LocalDate today) =>
        Enumerable
            .Range(1, OfHistory)
            .Select(back => today.PlusDays(-back))
            .Where(day => day.IsWeekend() == date.IsWeekend())
            .Take(MostSimilarDays);

    /// <summary>When the local clock shows this time of the day.</summary>
    public static Instant OnClock(this LocalDate day, Duration timeOfDay, DateTimeZone zone) =>
        day.AtMidnight().PlusTicks(timeOfDay.BclCompatibleTicks).InZoneLeniently(zone).ToInstant();

    /// <summary>The same time on the local clock, some days later.</summary>
    public static Instant PlusLocalDays(this Instant time, int days, DateTimeZone zone) =>
        time.InZone(zone).LocalDateTime.PlusDays(days).InZoneLeniently(zone).ToInstant();

    /// <summary>Rounded up to the clock's resolution of 100 ns, so that a limit is reached and time always moves on.</summary>
    public static Instant PlusHours(this Instant time, double hours) =>
        hours < 1e6
            ? time + Duration.FromTicks(Math.Max(1, (long)Math.Ceiling(hours * NodaConstants.TicksPerHour)))
            : Instant.MaxValue;

    public static double HoursUntil(this Instant from, Instant to) => (to - from).TotalHours;
}
