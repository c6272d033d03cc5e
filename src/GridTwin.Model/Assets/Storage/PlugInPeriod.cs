namespace GridTwin.Model;

/// <summary>A period in which a battery is either plugged in or away, and any trip that starts as it ends.</summary>
internal sealed record PlugInPeriod(Instant From, Instant To, bool IsPluggedIn, Trip? TripAtEnd)
{
    public double PluggedInHours => IsPluggedIn ? From.HoursUntil(To) : 0;
}
