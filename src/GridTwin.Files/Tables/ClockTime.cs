using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A local time and its zone. At a clock change it can stand for two instants, or for none.</summary>
internal readonly record struct ClockTime(LocalDateTime Local, DateTimeZone Zone)
{
    public ZoneLocalMapping Mapping => Zone.MapLocal(Local);
}
