using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Times on the site's clock, for sentences and for axes.</summary>
internal static class ClockText
{
    private const int MaxTicks = 5;
    private const string DayFormat = "d MMM";
    private const string TimeFormat = "HH:mm";

    private static readonly int[] SpacingsMin = [1, 5, 15, 30, 60, 120, 180, 360, 720];

    /// <summary>Such as "on 5 Jan at 08:00" or "on 5 Jan from 08:00 to 09:30".</summary>
    public static string When(Instant start, Instant end, DateTimeZone zone)
    {
        var (from, to) = (Text.ToSecond(start).InZone(zone), Text.ToSecond(end).InZone(zone));
        var day = $"on {Format(from.LocalDateTime, DayFormat)}";
        var (fromTime, toTime) = (Format(from.LocalDateTime, TimeFormat), Format(to.LocalDateTime, TimeFormat));
        if (from.Date != to.Date)
            return $"{day} from {fromTime} to {toTime} on {Format(to.LocalDateTime, DayFormat)}";
        return fromTime == toTime ? $"{day} at {fromTime}" : $"{day} from {fromTime} to {toTime}";
    }

    /// <summary>
    /// A few round times within a period, as hours from its start. Midnight is labelled with its date.
    /// </summary>
    public static List<(double Hours, string Label)> Ticks(TimeGrid time)
    {
        var leastMin = (time.End - time.Start).TotalMinutes / MaxTicks;
        var wholeDaysMin = (int)Math.Ceiling(leastMin / NodaConstants.MinutesPerDay) * NodaConstants.MinutesPerDay;
        var spacingMin = SpacingsMin.FirstOrDefault(spacing => spacing >= leastMin, wholeDaysMin);

        var ticks = new List<(double Hours, string Label)>();
        for (var local = time.DateOf(0).AtMidnight(); ; local = local.PlusMinutes(spacingMin))
        {
            var instant = local.InZoneLeniently(time.Zone).ToInstant();
            if (instant > time.End)
                return ticks;

            // An hour that the clock skips has no place on the axis.
            if (instant >= time.Start && time.Zone.MapLocal(local).Count > 0)
            {
                ticks.Add(
                    (
                        time.Start.HoursUntil(instant),
                        Format(local, local.TimeOfDay == LocalTime.Midnight ? DayFormat : TimeFormat)
                    )
                );
            }
        }
    }

    private static string Format(LocalDateTime time, string format) =>
        time.ToString(format, CultureInfo.InvariantCulture);
}
