namespace GridTwin.Control;

/// <summary>
/// What a controller may know before the run: the expected site, less what is seen only as it happens.
/// </summary>
internal sealed class PriorKnowledge
{
    /// <param name="expected">The site as the twin expects it.</param>
    /// <param name="profiles">How each uncertain profile departs from that.</param>
    /// <param name="habits">The statistics of the drivers' habits, by the id of their car park or vehicle.</param>
    /// <param name="pastUnannounced">
    /// By car park, the cars that those habits brought on the days before the run.
    /// </param>
    public PriorKnowledge(
        Site expected,
        IReadOnlyDictionary<ProfileKey, ProfileReality> profiles,
        IReadOnlyDictionary<string, DriverBehaviour> habits,
        ILookup<string, Session> pastUnannounced
    )
    {
        Habits = habits;
        Drivers = expected
            .Assets.OfType<CarPark>()
            .ToDictionary(park => park.Id, park => DriversOf(park, expected.Time.Start));
        PastOnly = profiles.Where(profile => profile.Value.OnlyPastKnown).ToDictionary();
        Network = new Network(expected.Assets);
        History = expected
            .Assets.OfType<CarPark>()
            .ToDictionary(park => park.Id, park => HistoryOf(park, expected.Time, pastUnannounced[park.Id]));
        Site = expected.MapAssets<CarPark>(park => WithBookingsOnly(park, expected.Time)).MapProfiles(HideIfUnknown);
    }

    /// <summary>Its car parks hold only the sessions that are known ahead.</summary>
    public Site Site { get; }

    public Network Network { get; }

    /// <summary>One of the <see cref="Plays"/>.</summary>
    public string Play { get; init; } = Plays.Main;

    /// <summary>Profiles that must be forecast from their measured past.</summary>
    public IReadOnlyDictionary<ProfileKey, ProfileReality> PastOnly { get; }

    /// <summary>By car park: the cars that came unannounced before the run.</summary>
    public IReadOnlyDictionary<string, SessionHistory> History { get; }

    /// <summary>By the id of a car park or a vehicle.</summary>
    public IReadOnlyDictionary<string, DriverBehaviour> Habits { get; }

    /// <summary>By the id of the car park.</summary>
    public IReadOnlyDictionary<string, DriverKnowledge> Drivers { get; }

    private static SessionHistory HistoryOf(CarPark park, TimeGrid run, IEnumerable<Session> unannounced)
    {
        // What a car took is known once it has left. Its departure stays the stated one, which is what gets planned
        // for.
        Session AsKnown(Session session) =>
            session.Departure <= run.Start
                ? session with
                {
                    Departure = session.AsStated().Departure,
                }
                : session.AsStated();

        var logged = park.KnownAhead ? [] : park.Sessions;
        var past = logged.Concat(unannounced).Where(session => session.Arrival < run.Start).Select(AsKnown).ToList();
        var hasOnlyUnannounced = unannounced.Any() && (park.KnownAhead || park.HistoryStart > run.Start);
        if (hasOnlyUnannounced)
            return new SessionHistory(run.Start - Duration.FromDays(LocalDays.HistoryDays), past);
        return new SessionHistory(park.KnownAhead ? run.Start : Instant.Min(run.Start, park.HistoryStart), past);
    }

    private DriverKnowledge DriversOf(CarPark park, Instant runStart)
    {
        var past = park.Sessions.Where(session => session.Departure <= runStart).ToList();
        var stateTheirPlans = park.Sessions.Any(session => session.StatedDeparture is not null);
        return new DriverKnowledge(past, stateTheirPlans, Habits.GetValueOrDefault(park.Id));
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
