namespace GridTwin.Control;

/// <summary>
/// What a controller may know before the run: the expected site, less what is seen only as it happens.
/// </summary>
internal sealed class PriorKnowledge
{
    public PriorKnowledge(Site expected, IReadOnlyDictionary<ProfileKey, ProfileReality> profiles)
    {
        PastOnly = profiles.Where(profile => profile.Value.OnlyPastKnown).ToDictionary();
        Network = new Network(expected.Assets);
        History = expected
            .Assets.OfType<CarPark>()
            .ToDictionary(park => park.Id, park => HistoryOf(park, expected.Time.Start));
        Site = expected.MapAssets<CarPark>(park => WithBookingsOnly(park, expected.Time)).MapProfiles(HideIfUnknown);
    }

    /// <summary>Its car parks hold only the sessions that are known ahead.</summary>
    public Site Site { get; }

    public Network Network { get; }

    /// <summary>Profiles that must be forecast from their measured past.</summary>
    public IReadOnlyDictionary<ProfileKey, ProfileReality> PastOnly { get; }

    /// <summary>By car park: the cars that came unannounced before the run.</summary>
    public IReadOnlyDictionary<string, SessionHistory> History { get; }

    private static SessionHistory HistoryOf(CarPark park, Instant runStart)
    {
        if (park.KnownAhead)
            return new SessionHistory(CompleteFrom: runStart, Sessions: []);

        var pastSessions = park.Sessions.Where(session => session.Arrival < runStart).ToList();
        return new SessionHistory(Instant.Min(runStart, park.HistoryStart), pastSessions);
    }

    private static CarPark WithBookingsOnly(CarPark park, TimeGrid run)
    {
        var bookings = park.KnownAhead ? park.ArrivingIn(run) : [];
        return park with { Sessions = [.. bookings.Select(session => session.AsStated())] };
    }

    /// <summary>
    /// Without separate actual values, the twin's profile is the truth, and its future must not leak.
    /// </summary>
    private Profile HideIfUnknown(ProfileKey key, Profile profile) =>
        PastOnly.GetValueOrDefault(key) is { HasActual: false } ? Profile.Constant(0, profile.Floor) : profile;
}
