using System.Globalization;

namespace GridTwin.Reporting;

/// <summary>Times on the site's clock, as short as the live page needs them.</summary>
internal static class LiveClock
{
    /// <summary>The time of day, with the date before it unless that is today's.</summary>
    public static string Short(Instant time, Instant now, DateTimeZone zone)
    {
        var isToday = time.InZone(zone).Date == now.InZone(zone).Date;
        return isToday ? Format(time, zone, "HH:mm") : Format(time, zone, "d MMM HH:mm");
    }

    public static string Format(Instant time, DateTimeZone zone, string pattern) =>
        Text.ToSecond(time).InZone(zone).ToString(pattern, CultureInfo.InvariantCulture);
}
