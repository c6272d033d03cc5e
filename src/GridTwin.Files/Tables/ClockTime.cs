using NodaTime.TimeZones;

namespace GridTwin.Files;

/// <summary>A local time and its zone. At a clock change it can stand for two instants, or for none.</summary>
internal readonly record struct ClockTime(LocalDateTime Local, DateTimeZone Zone)
{
    // No offset from UTC, and no clock change, is larger than this.
    private static readonly Duration MaxOffset = Duration.FromDays(2);

    public ZoneLocalMapping Mapping => Zone.MapLocal(Local);

    /// <summary>The time on a clock that never changes.</summary>
    public Instant AsUtc => Local.WithOffset(Offset.Zero).ToInstant();

    /// <summary>The instant, or null near a clock change. It is much quicker than <see cref="Mapping"/>.</summary>
    public Instant? InstantIfSteady
    {
        get
        {
            var asUtc = AsUtc;
            var interval = Zone.GetZoneInterval(asUtc);
            var isSteady = interval.Contains(asUtc - MaxOffset) && interval.Contains(asUtc + MaxOffset);
            return isSteady ? asUtc - Duration.FromTicks(interval.WallOffset.Ticks) : null;
        }
    }

    /// <summary>The same instant on another zone's clock.</summary>
    public ClockTime On(DateTimeZone zone) => new(Local.InZoneLeniently(Zone).WithZone(zone).LocalDateTime, zone);
}
