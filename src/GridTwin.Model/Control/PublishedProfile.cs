namespace GridTwin.Model;

/// <summary>A profile whose true values for each local day become known at a time on the day before.</summary>
internal sealed class PublishedProfile(Profile truth, Duration timeOfDay, DateTimeZone zone)
{
    /// <summary>What has been published by now, from an instant on, and until when that holds.</summary>
    public (Profile Values, Instant Until) KnownAt(Instant now, Instant since)
    {
        var until = KnownUntil(now, timeOfDay, zone);
        return (truth.Between(since, until - Duration.Epsilon), until);
    }

    /// <summary>The end of the last day that has been published by now.</summary>
    public static Instant KnownUntil(Instant now, Duration timeOfDay, DateTimeZone zone)
    {
        var today = now.InZone(zone).Date;
        var knownDays = now >= today.AtLocalTime(timeOfDay, zone) ? 2 : 1;
        return today.PlusDays(knownDays).AtStartOfDayInZone(zone).ToInstant();
    }
}
